// TRACE and `OPTIONS *` ask about the server, not a resource. No section, access rule or filter applies to them.
import { bytesBody, EMPTY_BODY, type Body } from '../../http/body.ts';
import type { MaybePromise } from '../module.ts';
import { readBody } from '../request-body.ts';
import type { Request } from '../request.ts';
import { connectionSettings } from '../settings/connection-settings.ts';

const LARGEST_TRACED_BODY = 65_536;

export const asksAboutServer = ({ method, uri, mapped }: Request): boolean =>
  method === 'TRACE' ? !mapped.isProxied : method === 'OPTIONS' && uri === '*';

export function answerAboutServer(request: Request): MaybePromise<Body | number> {
  if (request.method === 'OPTIONS') return EMPTY_BODY;
  const { traceMethod } = request.config.get(connectionSettings);
  if (traceMethod === 'off') {
    request.because('TraceEnable is off.');
    return 405;
  }
  if (traceMethod === 'on' && request.exchange.hasBody) {
    request.because('A TRACE request may have a body only under TraceEnable extended.');
    return 413;
  }
  return echo(request);
}

async function echo(request: Request): Promise<Body | number> {
  let body = '';
  for await (const piece of readBody(request)) {
    body += piece.toString('latin1');
    if (body.length <= LARGEST_TRACED_BODY) continue;
    request.because('The body of a TRACE request may be 64 KB at most.');
    return 413;
  }
  const fields = request.headersIn.entries.map(({ name, value }) => `${name}: ${value}\r\n`);
  request.typed.contentType = 'message/http';
  request.headersIn.unset('range');
  return bytesBody(`${request.exchange.head.line}\r\n${fields.join('')}\r\n${body}`);
}
