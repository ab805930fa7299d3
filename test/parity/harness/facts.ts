// Reduces a response to what both servers must agree on, in a form that is the same on every run.
import { createHash } from 'node:crypto';
import zlib from 'node:zlib';
import type { RawResponse } from '../../support/responses.ts';

/** Who wrote the body. The wording of the server's own pages is free, and of a listing only the links count. */
export type Page = 'content' | 'own' | 'listing';

export interface ResponseFacts {
  status: number;
  /** Compared only where a PHP script may have chosen it. */
  reason?: string;
  page?: Page;
  headers: Record<string, string>;
  body?: string;
  links?: string;
  announcesClose?: boolean;
  truncated?: boolean;
}

interface Occasion {
  askedAt: number;
  /** Apache's answer, when another server is being held to it. */
  known?: ResponseFacts;
}

const IGNORED = ['date', 'server', 'upgrade', 'keep-alive', 'connection', 'transfer-encoding', 'content-length'];
const HTTP_DATE = /\w{3}, \d\d[ -]\w{3}[ -]\d{4} \d\d:\d\d:\d\d GMT/g;
export const LONGEST_TEXT = 4000;
const HOUR = 3600;

const seconds = (date?: string) => Date.parse(date ?? '') / 1000;

function decodedBody({ headers, body }: RawResponse): string {
  const encoding = headers['content-encoding'];
  if (encoding !== 'gzip' && encoding !== 'br') return body;
  try {
    return (encoding === 'br' ? zlib.brotliDecompressSync : zlib.gunzipSync)(Buffer.from(body, 'latin1')).toString(
      'latin1',
    );
  } catch {
    // A case may label plain text as compressed.
    return body;
  }
}

/** Meaningful for Apache's responses only. */
export function pageOf(response: RawResponse): Page {
  const opening = /^<!DOCTYPE HTML PUBLIC[^>]*>\s*<html>\s*<head>\s*<title>(Index of )?/.exec(decodedBody(response));
  if (opening) return opening[1] ? 'listing' : 'own';
  const { head, headers } = response;
  return head && headers['content-type']?.startsWith('text/html') && !('content-length' in headers) ? 'own' : 'content';
}

/** Of Expires and max-age, one follows the clock. It is replaced by how it relates to the other. */
function steadyExpiry(headers: Record<string, string>, { askedAt, known }: Occasion): void {
  const maxAge = Number(/max-age=(\d+)/.exec(headers['cache-control'] ?? '')?.[1]);
  const expires = seconds(headers.expires);
  const countedFrom = expires - maxAge;
  if (!(countedFrom >= Math.floor(askedAt / 1000) - 1 && countedFrom <= seconds(headers.date) + 1)) return;
  // The guess is wrong for one second of each hour, so it is made only while recording.
  const fromModification = known
    ? known.headers['cache-control']?.includes('@LEFT@')
    : (expires - seconds(headers['last-modified'])) % HOUR === 0 && maxAge % HOUR !== 0;
  if (fromModification) headers['cache-control'] = headers['cache-control'].replace(/max-age=\d+/, 'max-age=@LEFT@');
  else headers.expires = '@NOW@ + max-age';
}

function maskNow(text: string): string {
  return text.replace(HTTP_DATE, (date) => (Math.abs(seconds(date) - Date.now() / 1000) < 300 ? '@NOW@' : date));
}

function shorten(text: string): string {
  if (text.length <= LONGEST_TEXT) return text;
  return `${text.slice(0, 200)}... (${text.length} bytes, sha256 ${createHash('sha256').update(text).digest('hex')})`;
}

function relativeLinks(html: string): string {
  const targets = [...html.matchAll(/<a [^>]*href="([^"]*)"/g)].map(([, href]) => href.replace(/^\.\//, ''));
  const entries = targets.filter((href) => /^([^?/#.]|\.[^./])/.test(href));
  return [...new Set(entries.map((href) => href.toLowerCase()))].join(' ');
}

function comparedHeaders(response: RawResponse, page: Page, occasion: Occasion): Record<string, string> {
  const headers = { ...response.headers };
  steadyExpiry(headers, occasion);
  for (const name of ['allow', 'vary'].filter((list) => list in headers)) {
    headers[name] = [...new Set(headers[name].toLowerCase().split(/ *, */))].sort().join(', ');
  }
  if ('www-authenticate' in headers) {
    headers['www-authenticate'] = headers['www-authenticate'].replace(/(nonce|opaque)="[^"]*"/g, '$1=@RANDOM@');
  }
  const ignored = new Set(page === 'content' ? IGNORED : [...IGNORED, 'content-type', 'content-encoding']);
  // With no body to compare, the length stands in for it.
  if (page === 'content' && response.head && !headers['content-encoding']) ignored.delete('content-length');
  const names = Object.keys(headers).filter((name) => !ignored.has(name));
  return Object.fromEntries(names.sort().map((name) => [name, headers[name]]));
}

export function factsOf(
  response: RawResponse,
  page: Page,
  mask: (text: string) => string,
  occasion: Occasion,
): ResponseFacts {
  const steady = (text: string) => shorten(maskNow(mask(text)));
  const headers = comparedHeaders(response, page, occasion);
  let body = decodedBody(response);
  const boundary = /byteranges; *boundary=(\S+)/.exec(headers['content-type'] ?? '')?.[1];
  if (boundary) {
    headers['content-type'] = 'multipart/byteranges';
    body = body.replaceAll(boundary, '@BOUNDARY@').replace(/^content-(type|range):/gim, (name) => name.toLowerCase());
  }
  return {
    status: response.status,
    ...(page !== 'content' && { page }),
    headers: Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, steady(value)])),
    ...(page === 'content' && { body: steady(body) }),
    ...(page === 'listing' && { links: steady(relativeLinks(body)) }),
    ...(response.truncated && { truncated: true }),
  };
}
