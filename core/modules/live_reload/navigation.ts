// Tells a browser's navigation from a fetch(), and an answer that is a page from one that isn't.
import type { RequestHead } from '../../http/exchange.ts';
import { isRedirect } from '../../http/status.ts';
import type { Request } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';

/**
 * Browsers send Sec-Fetch-Dest only to localhost and over HTTPS. Elsewhere a frame can't be told from a tab, and Accept
 * alone won't do, since libraries such as Turbo fetch() with `text/html`.
 */
function destinationOf({ headers }: RequestHead): Bytes | undefined {
  const named = headers.get('sec-fetch-dest');
  if (named !== undefined || headers.get('upgrade-insecure-requests') !== '1') return named;
  return headers.get('accept')?.startsWith('text/html') ? 'document' : undefined;
}

export const navigatesTab = (head: RequestHead): boolean => destinationOf(head) === 'document';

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
