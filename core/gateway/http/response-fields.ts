// Makes a backend's headers the response's own.
import { listTokens } from '../../http/syntax.ts';
import type { Bytes } from '../../text/bytes.ts';
import { Table } from '../../text/table.ts';
import { selfUrl } from '../../request/hosts/self-url.ts';
import type { Request } from '../../request/request.ts';
import { backendSettings, interpolated, type Reversal } from '../backend/settings.ts';
import { viaEntry } from './request-head.ts';
import type { ResponseHead } from './response-head.ts';

const NOT_PASSED: ReadonlySet<Bytes> = new Set([
  ...['connection', 'proxy-connection', 'keep-alive', 'proxy-authenticate', 'te', 'trailer', 'upgrade'],
  ...['transfer-encoding', 'date'],
]);

const URL_FIELDS: ReadonlySet<Bytes> = new Set(['location', 'content-location', 'uri', 'destination']);

const sidesOf = (request: Request, { backend, front, interpolate }: Reversal): [backend: Bytes, front: Bytes] => [
  interpolated(request, backend, interpolate),
  interpolated(request, front, interpolate),
];

function reverseUrl(request: Request, url: Bytes, reversals: readonly Reversal[]): Bytes {
  for (const reversal of reversals) {
    const [backend, front] = sidesOf(request, reversal);
    // A rule that names only a path fits that path on any host.
    const subject = backend.startsWith('/') ? url.replace(/^[^/]*:\/\/[^/]*(?=\/)/, '') : url;
    if (subject.slice(0, backend.length).toLowerCase() !== backend.toLowerCase()) continue;
    const mapped = front + subject.slice(backend.length);
    return /^[a-z][a-z0-9+.-]*:/i.test(mapped) ? mapped : selfUrl(request, mapped);
  }
  return url;
}

function reverseCookie(request: Request, cookie: Bytes): Bytes {
  const { cookiePaths, cookieDomains } = request.config.get(backendSettings);
  const swap =
    (reversals: readonly Reversal[], fold: (text: Bytes) => Bytes) => (all: Bytes, name: Bytes, value: Bytes) => {
      const sides = reversals.map((reversal) => sidesOf(request, reversal));
      const found = sides.find(([backend]) => fold(value).startsWith(fold(backend)));
      return found ? name + found[1] : all;
    };
  return cookie.replace(/(path=)([^;]*)/i, swap(cookiePaths, String)).replace(
    /(domain=)([^;]*)/i,
    swap(cookieDomains, (text) => text.toLowerCase()),
  );
}

/** Without those that concern only the connection to the backend, and with its addresses made public. */
export function passedFields(request: Request, { fields }: ResponseHead): Table {
  const { locations, via } = request.config.get(backendSettings);
  const connection = fields.get('connection');
  const named = connection === undefined || connection === 'keep-alive' ? [] : listTokens(connection);
  const chunked = fields.has('transfer-encoding');
  const passed = new Table();
  for (const { key, name, value } of fields.entries) {
    if (NOT_PASSED.has(key) || named.includes(key) || (chunked && key === 'content-length')) continue;
    if (key === 'set-cookie') passed.add(name, reverseCookie(request, value));
    else passed.add(name, URL_FIELDS.has(key) ? reverseUrl(request, value, locations) : value);
  }
  if (via === 'on' || via === 'full') passed.add('Via', viaEntry(request));
  return passed;
}

export function adoptHead(request: Request, head: ResponseHead): void {
  const passed = passedFields(request, head);
  for (const cookie of request.response.headersOut.getAll('set-cookie')) passed.add('Set-Cookie', cookie);
  request.response.headersOut = passed;
  request.response.status = head.status;
  request.response.reason = head.reason;
  request.typed.contentType = passed.get('content-type') ?? request.typed.contentType;
  request.notes.set('proxy-status', String(head.status));
}
