// Appends the script to a page. Browsers run a script that follows </html>, so a page can stream and needs no parsing.
import { constants, createBrotliDecompress, createUnzip } from 'node:zlib';
import { bytesBody, transformBody, type Body } from '../../http/body.ts';
import { listMembers } from '../../http/syntax.ts';
import { throughEngine, type Engine } from '../../compression/engine.ts';
import { isIdentity } from '../../compression/headers.ts';
import type { Request } from '../../request/request.ts';
import { addOutputFilter, RANK, type OutputFilter } from '../../request/response/filters.ts';
import type { Bytes } from '../../text/bytes.ts';
import { scriptTag } from './client.ts';
import { isHtml, isPost, varyOf } from './navigation.ts';

const unzip = (): Engine => createUnzip({ finishFlush: constants.Z_SYNC_FLUSH });

const DECODERS = new Map<string, () => Engine>([
  ['gzip', unzip],
  ['x-gzip', unzip],
  ['deflate', unzip],
  ['br', () => createBrotliDecompress()],
]);

const isPage = (request: Request): boolean => isHtml(request) && !/utf-16/i.test(request.typed.contentType ?? '');

/** A script may have compressed its own output. Gives nothing for a coding that can't be undone. */
function decoded(request: Request, body: Body): Body | undefined {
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

/** Nothing can be appended in ASCII to a page that starts with the byte-order mark of UTF-16. */
const isWide = ([first = 0]: Buffer): boolean => first >= 0xfe;

function withScript(body: Body, tag: Bytes): Body {
  const ending = (start: Buffer | undefined): Buffer => Buffer.from(start && isWide(start) ? '' : tag);
  if (body.kind === 'bytes') return bytesBody(Buffer.concat([body.bytes, ending(body.bytes)]));
  return transformBody(body, async function* (chunks) {
    let start: Buffer | undefined;
    for await (const chunk of chunks) {
      start ??= chunk;
      yield chunk;
    }
    yield ending(start);
  });
}

const scriptFilter: OutputFilter = {
  name: 'LIVE_RELOAD',
  // After includes and substitutions, and ahead of compression.
  rank: RANK.contentSet - 1,
  run(request, body) {
    const plain = isPage(request) ? decoded(request, body) : undefined;
    if (!plain) return body;
    request.trace?.add('change', 'LiveReload adds its script to the page');
    // The page is no longer the file, and a cache must not give it to a fetch() of the same URL.
    for (const name of ['etag', 'last-modified', 'content-length', 'content-md5'])
      request.response.headersOut.unset(name);
    // The client's own method, since an error document is served by GET whatever was asked.
    const { head, receivedAt } = request.exchange;
    request.response.headersOut.add('Vary', varyOf(head));
    return withScript(plain, scriptTag(receivedAt, isPost(head)));
  },
};

export function addScriptFilter(request: Request): void {
  if (request.parent || request.method === 'HEAD') return;
  // The copy that the browser has may be one without the script.
  request.response.ignoresConditions = true;
  addOutputFilter(request, scriptFilter);
}
