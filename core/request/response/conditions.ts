// Conditional requests: If-Match, If-None-Match and their dated counterparts.
import { parseHttpDate } from '../../http/date.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { Request } from '../request.ts';

/** Sets Last-Modified, which never lies in the future. */
export function setLastModified({ response, runtime, exchange }: Request, time: number): void {
  response.modifiedAt = time;
  response.headersOut.set('Last-Modified', runtime.dates.format(Math.min(time, exchange.receivedAt)));
}

function listsTag(list: Bytes, tag: Bytes | undefined, strong: boolean): boolean {
  if (list.startsWith('*')) return true;
  if (tag === undefined || (strong && tag.startsWith('W/'))) return false;
  const opaque = tag.replace(/^W\//, '');
  return list.split(/\s*,\s*/).some((listed) => listed === opaque || (!strong && listed === `W/${opaque}`));
}

function secondsIn(header: Bytes | undefined): number | undefined {
  const time = header === undefined ? undefined : parseHttpDate(header);
  return time === undefined ? undefined : time / 1000;
}

/** 304 or 412 if the request's conditions call for it, going by the ETag header and `modifiedAt`. */
export function checkConditions(request: Request): 304 | 412 | undefined {
  const { headersIn } = request;
  const { status, headersOut, modifiedAt, ignoresConditions } = request.response;
  if (status < 200 || status > 299 || !headersIn.entries.some(({ key }) => key.startsWith('if-'))) return undefined;
  const tag = headersOut.get('etag');
  const now = Math.floor(request.exchange.receivedAt / 1000);
  const modified = modifiedAt === undefined ? now : Math.floor(modifiedAt / 1000);

  const match = headersIn.get('if-match');
  if (match !== undefined && !listsTag(match, tag, true)) return 412;
  const unmodifiedSince = secondsIn(headersIn.get('if-unmodified-since'));
  if (match === undefined && unmodifiedSince !== undefined && modified > unmodifiedSince) return 412;
  // Apache never answers 304 to a request with this header.
  const mayBeCurrent = request.isGet && !ignoresConditions && (match !== undefined || unmodifiedSince === undefined);

  const noneMatch = headersIn.get('if-none-match');
  if (noneMatch !== undefined) {
    if (!listsTag(noneMatch, tag, !request.isGet || headersIn.has('range'))) return undefined;
    return request.isGet ? (mayBeCurrent ? 304 : undefined) : 412;
  }
  const since = secondsIn(headersIn.get('if-modified-since'));
  return mayBeCurrent && since !== undefined && since >= modified && since <= now ? 304 : undefined;
}
