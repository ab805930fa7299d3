// Appends the script to a page. Browsers run a script that follows </html>, so a page can stream and needs no parsing.
import { decoded } from '../../compression/decode.ts';
import { bytesBody, transformBody, type Body } from '../../http/body.ts';
import type { Request } from '../../request/request.ts';
import { addOutputFilter, RANK, type OutputFilter } from '../../request/response/filters.ts';
import type { Bytes } from '../../text/bytes.ts';
import { scriptTag } from './client.ts';
import { isHtml, isPost, varyOf } from './navigation.ts';

const isPage = (request: Request): boolean => isHtml(request) && !/utf-16/i.test(request.typed.contentType ?? '');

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
