// For a filter that must read a response which its source has compressed.
import { constants, createBrotliDecompress, createUnzip } from 'node:zlib';
import { transformBody, type Body } from '../http/body.ts';
import { listMembers } from '../http/syntax.ts';
import type { Request } from '../request/request.ts';
import { throughEngine, type Engine } from './engine.ts';
import { isIdentity } from './headers.ts';

const unzip = (): Engine => createUnzip({ finishFlush: constants.Z_SYNC_FLUSH });

const DECODERS = new Map<string, () => Engine>([
  ['gzip', unzip],
  ['x-gzip', unzip],
  ['deflate', unzip],
  ['br', () => createBrotliDecompress()],
]);

/** Gives nothing for a coding that can't be undone. */
export function decoded(request: Request, body: Body): Body | undefined {
  const { headersOut, alwaysHeaders } = request.response;
  const header =
    request.typed.contentEncoding ?? headersOut.get('content-encoding') ?? alwaysHeaders.get('content-encoding');
  const codings = listMembers(header).filter((coding) => !isIdentity(coding));
  if (codings.length === 0) return body;
  const decoder = DECODERS.get(codings.join().toLowerCase());
  if (!decoder) return undefined;
  request.typed.contentEncoding = undefined;
  for (const headers of [headersOut, alwaysHeaders]) headers.unset('content-encoding');
  return transformBody(body, (chunks) => throughEngine(chunks, decoder()));
}
