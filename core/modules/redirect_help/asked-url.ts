import type { Request } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';

/** As the browser's address bar has it, whatever the rules were told. */
export const askedUrl = ({ connection, exchange: { head } }: Request, target: Bytes): Bytes =>
  `${connection.tls ? 'https' : 'http'}://${head.headers.get('host') ?? ''}${target}`;
