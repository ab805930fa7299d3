// Whether a response may be compressed, and what its headers say once it is.
import { listMembers } from '../http/syntax.ts';
import type { Bytes } from '../text/bytes.ts';
import type { Request } from '../request/request.ts';
import type { CompressionSettings } from './settings.ts';

export const isIdentity = (coding: Bytes): boolean => /^(?:identity|7bit|8bit|binary|)$/i.test(coding);

/** Why the response stays as it is, whatever the client accepts. */
export function obstacle(request: Request, offSwitch: string): Bytes | undefined {
  const { headersOut, alwaysHeaders } = request.response;
  const { contentEncoding } = request.typed;
  if (request.parent) return 'this is a subrequest';
  if (request.response.status === 204) return 'there is no content';
  if (request.env.has(offSwitch)) return `the variable ${offSwitch} is set`;
  if (headersOut.has('content-range')) return 'the response is a range';
  for (const header of [contentEncoding, headersOut.get('content-encoding'), alwaysHeaders.get('content-encoding')])
    if (header !== undefined && !listMembers(header).every(isIdentity)) return `it is already encoded as ${header}`;
  return undefined;
}

/** A test of Accept-Encoding. As in Apache, `*` doesn't count, and only a plain `q=0` right after the name refuses. */
export function acceptance(coding: string): (request: Request) => boolean {
  const listed = new RegExp(`(?:^|[\\s,])${coding}(?:\\s*;\\s*([^\\s,;]*)|[\\s,]|$)`, 'i');
  return ({ headersIn }) => {
    const match = listed.exec(headersIn.get('accept-encoding') ?? '');
    return match !== null && (match[1] === undefined || !/^q=0(?:\.0{0,3})?$/.test(match[1]));
  };
}

/** Mends the headers that describe the bytes as they were. */
export function markRecoded({ response }: Request, suffix: string, etag: CompressionSettings['etag']): void {
  response.headersOut.unset('content-length');
  response.headersOut.unset('content-md5');
  if (etag === 'remove') response.headersOut.unset('etag');
  const tag = etag === 'suffix' ? response.headersOut.get('etag') : undefined;
  if (tag !== undefined && tag.length > 2 && tag.endsWith('"'))
    response.headersOut.set('ETag', `${tag.slice(0, -1)}-${suffix}"`);
}
