// Tells a browser's navigation from a fetch().
import type { Bytes } from '../text/bytes.ts';
import type { RequestHead } from './exchange.ts';

/**
 * Browsers send Sec-Fetch-Dest only to localhost and over HTTPS. Elsewhere a frame can't be told from a tab, and Accept
 * alone won't do, since libraries such as Turbo fetch() with `text/html`.
 */
export function destinationOf({ headers }: RequestHead): Bytes | undefined {
  const named = headers.get('sec-fetch-dest');
  if (named !== undefined || headers.get('upgrade-insecure-requests') !== '1') return named;
  return headers.get('accept')?.startsWith('text/html') ? 'document' : undefined;
}

export const navigatesTab = (head: RequestHead): boolean => destinationOf(head) === 'document';
