// Tells an answer that is a page from one that isn't.
import type { RequestHead } from '../../http/exchange.ts';
import { destinationOf } from '../../http/navigation.ts';
import { isRedirect } from '../../http/status.ts';
import type { Request } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';

/** The headers that `navigatesTab` has gone by. */
export const varyOf = ({ headers }: RequestHead): Bytes =>
  headers.has('sec-fetch-dest') ? 'Sec-Fetch-Dest' : 'Sec-Fetch-Dest, Accept, Upgrade-Insecure-Requests';

/** Whether it may change something, and so must be neither repeated nor cut off. */
export const isPost = ({ method }: RequestHead): boolean => method !== 'GET' && method !== 'HEAD';

export function isHtml({ response, typed }: Request): boolean {
  if (response.status === 204 || response.status === 205 || response.status === 206 || isRedirect(response.status))
    return false;
  return (
    /^text\/html\b/i.test(typed.contentType ?? '') &&
    !/^attachment/i.test(response.headersOut.get('content-disposition') ?? '')
  );
}

/** A download or a 204 leaves the old page in place, and the browser gives that page no sign of it. */
export const endsWithoutPage = (request: Request): boolean =>
  /^(?:document|i?frame)$/.test(destinationOf(request.exchange.head) ?? '') &&
  !isRedirect(request.response.status) &&
  !isHtml(request);
