// Going out, the live origin becomes the local one in text bodies.
import { buffer } from 'node:stream/consumers';
import { LRUCache } from 'lru-cache';
import { decoded } from '../../compression/decode.ts';
import { bytesBody, chunksOf, transformBody, type Body, type BytesBody } from '../../http/body.ts';
import type { MaybePromise } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { addOutputFilter, RANK, type OutputFilter } from '../../request/response/filters.ts';
import type { Runtime } from '../../request/runtime.ts';
import type { State } from '../../request/store.ts';
import type { Translation } from './stand-in.ts';

const TEXT = /^(?:text\/|[^;]*[/+-](?:(?:nd)?json|xml|javascript|ecmascript|form-urlencoded)\s*(?:;|$))/i;

/** A larger file is translated as it is sent, and so has neither a length nor ranges. */
const LARGEST_WHOLE = 8 << 20;

/** By the identity of a file's content. False where it has no live URL, as most scripts and stylesheets haven't. */
const translatedFiles: State<LRUCache<string, BytesBody | false>, Runtime> = {
  create: () => new LRUCache({ maxSize: 32 << 20, sizeCalculation: (body) => 1024 + (body ? body.length : 0) }),
};

const isText = ({ typed }: Request): boolean => TEXT.test(typed.contentType ?? '');

function isToBeTranslated(request: Request): boolean {
  const { status, headersOut, alwaysHeaders } = request.response;
  const disposition = alwaysHeaders.get('content-disposition') ?? headersOut.get('content-disposition') ?? '';
  return isText(request) && status !== 206 && !/^\s*attachment/i.test(disposition);
}

function translated({ runtime }: Request, body: Body, { outward, tag }: Translation): MaybePromise<Body> {
  if (body.kind === 'stream' || body.length > LARGEST_WHOLE)
    return transformBody(body, (chunks) => outward.inChunks(chunks));
  const identity = body.identity && `${tag}:${body.identity}`;
  const files = runtime.services.get(translatedFiles);
  const known = identity === undefined ? undefined : files.get(identity);
  if (known !== undefined) return known || body;
  const translate = (bytes: Buffer): Body => {
    const text = bytes.toString('latin1');
    const swapped = outward.inText(text);
    const result = swapped !== text && { ...body, ...bytesBody(swapped, identity) };
    if (identity !== undefined) files.set(identity, result);
    return result || body;
  };
  return body.kind === 'bytes' ? translate(body.bytes) : buffer(chunksOf(body)).then(translate);
}

/** A copy that the browser got under another translation, or none, is out of date though the file is the same. */
function takeOwnTags({ headersIn }: Request, suffix: string): void {
  for (const name of ['If-Match', 'If-None-Match']) {
    const tags = headersIn.get(name);
    if (tags?.includes(suffix)) headersIn.set(name, tags.replaceAll(suffix, ''));
    else if (tags?.includes('"')) headersIn.set(name, `"${suffix}"`);
  }
}

export function translateResponseBody(request: Request, translation: Translation): void {
  const suffix = `-live${translation.tag}`;
  const isFile = request.mapped.file !== undefined && isText(request);
  if (isFile) takeOwnTags(request, suffix);
  const translate: OutputFilter['run'] = (_, body) => {
    const plain = body.length !== 0 && isToBeTranslated(request) ? decoded(request, body) : undefined;
    if (!plain) return body;
    for (const name of ['content-length', 'content-md5']) request.response.headersOut.unset(name);
    return translated(request, plain, translation);
  };
  addOutputFilter(request, {
    name: 'LIVE_URL',
    // After includes and substitutions, and ahead of live reload and compression.
    rank: RANK.contentSet - 2,
    run(_, body) {
      const { headersOut, outputFilters } = request.response;
      const tag = isFile ? headersOut.get('etag') : undefined;
      if (tag !== undefined) headersOut.set('ETag', tag.replace(/"$/, `${suffix}"`));
      if (!outputFilters.some(({ maySet }) => maySet?.(request, 'content-disposition')))
        return translate(request, body);
      // Whether it is a download shows only later. If it isn't, it then goes uncompressed.
      addOutputFilter(request, { name: 'LIVE_URL', rank: RANK.protocol, run: translate });
      return body;
    },
  });
}
