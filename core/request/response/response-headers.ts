// Gathers what a request has collected into the headers that are sent.
import { findBadField, listMembers } from '../../http/syntax.ts';
import type { Bytes } from '../../text/bytes.ts';
import { Table } from '../../text/table.ts';
import { NO_ETAG_NOTE } from '../conventions.ts';
import type { Request } from '../request.ts';
import { directorySettings, serverSettings } from '../settings/core-settings.ts';

/** With the charset of AddDefaultCharset, where that applies. */
export function fullContentType(request: Request): Bytes | undefined {
  const type = request.typed.contentType;
  if (!type) return undefined;
  const charset = request.config.get(directorySettings).defaultCharset;
  if (charset === undefined || !/text\/(?:html|plain)/i.test(type) || /charset=/i.test(type)) return type;
  return `${type}; charset=${charset}`;
}

function joinVary(headers: Table): void {
  const names = new Map<string, Bytes>();
  for (const name of listMembers(headers.getAll('vary').join())) {
    if (!names.has(name.toLowerCase())) names.set(name.toLowerCase(), name);
  }
  if (names.size > 0) headers.set('Vary', [...names.values()].join());
}

function addLanguages(headers: Table, languages: readonly Bytes[]): void {
  const given = headers.get('content-language')?.split(/, */) ?? [];
  const others = given.filter((own) => !languages.some((language) => own.toLowerCase() === language.toLowerCase()));
  if (languages.length > 0) headers.set('Content-Language', [...languages, ...others].join());
}

/** Logs the header that can't be sent, if there is one. */
export function headersAreSound(request: Request): boolean {
  const bad = findBadField(request.response.headersOut);
  if (!bad) return true;
  const { name, value } = bad.field;
  const nameCode = name === '' ? 'AH02428' : 'AH02429';
  if (bad.part === 'name') request.log('http', 'error', nameCode, `"${name}" can't be the name of a response header.`);
  else request.log('http', 'error', 'AH02430', `The response header ${name} holds a control character: "${value}"`);
  return false;
}

export function responseHeaders(request: Request): Table {
  const { headersOut, status } = request.response;
  const headers = new Table();
  if (!request.mapped.isProxied || !headersOut.has('server')) {
    headers.add('Server', request.config.get(serverSettings).software);
    headersOut.unset('server');
  }
  headers.addAll(request.response.alwaysHeaders);
  headers.addAll(headersOut);
  if (request.env.has('force-no-vary')) headers.unset('vary');
  else if (headers.has('vary')) joinVary(headers);
  if (request.notes.has(NO_ETAG_NOTE)) headers.unset('etag');
  if (status === 204 || status === 304) return headers;
  const type = fullContentType(request);
  if (type) headers.set('Content-Type', type);
  if (request.typed.contentEncoding) headers.set('Content-Encoding', request.typed.contentEncoding);
  if (request.typed.contentLanguages) addLanguages(headers, request.typed.contentLanguages);
  return headers;
}
