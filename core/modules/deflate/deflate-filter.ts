// The output filter DEFLATE.
import { constants, createGzip, gzipSync } from 'node:zlib';
import type { Body } from '../../http/body.ts';
import { codecsFor, compress, leaveAlone } from '../../compression/compress.ts';
import { acceptance, obstacle } from '../../compression/headers.ts';
import type { MaybePromise } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { RANK, type OutputFilter } from '../../request/response/filters.ts';
import { lookAhead } from '../../request/response/look-ahead.ts';
import { deflateSettings } from './settings.ts';

const name = 'DEFLATE';

/** Apache sends anything shorter as it is, and without Vary. */
const MIN_SIZE = 69;
/** How long a script may take to show that it has more to say than that. */
const PATIENCE_MS = 200;

const codecOf = codecsFor(({ level, memLevel, windowBits, bufferSize }: typeof deflateSettings.defaults) => {
  // zlib has no smaller window.
  const options = { level, memLevel, windowBits: Math.max(windowBits, 9) };
  return {
    name,
    coding: 'gzip',
    key: ['gzip', level, memLevel, windowBits, ''].join(':'),
    framing: 18,
    flush: constants.Z_SYNC_FLUSH,
    quickSize: 32 << 10,
    compressNow: (bytes) => gzipSync(bytes, options),
    createEngine: () => createGzip({ ...options, chunkSize: Math.max(bufferSize, constants.Z_MIN_CHUNK) }),
  };
});

const acceptsGzip = acceptance('gzip');

function negotiate(request: Request, body: Body): MaybePromise<Body> {
  request.response.headersOut.merge('Vary', 'Accept-Encoding');
  if (!acceptsGzip(request) && !request.env.has('force-gzip'))
    return leaveAlone(request, body, name, "the client doesn't accept gzip");
  const settings = request.host.config.get(deflateSettings);
  return compress(request, body, codecOf(request, settings), settings);
}

const tooShort = (request: Request, body: Body): Body => leaveAlone(request, body, name, 'it is too short to gain');

export const deflateFilter: OutputFilter = {
  name,
  rank: RANK.contentSet,
  run(request, body) {
    const { env } = request;
    const { contentType } = request.typed;
    const reason = obstacle(request, 'no-gzip');
    if (reason) return leaveAlone(request, body, name, reason);
    if (env.get('gzip-only-text/html') === '1' && !contentType?.startsWith('text/html'))
      return leaveAlone(request, body, name, 'the variable gzip-only-text/html is set');
    const least = body.kind !== 'file' && body.inPieces ? 1 : MIN_SIZE;
    if (body.kind !== 'stream') return body.length < least ? tooShort(request, body) : negotiate(request, body);
    if (contentType?.startsWith('text/event-stream')) return negotiate(request, body);
    return lookAhead(body, least, PATIENCE_MS).then((preview) =>
      (preview.complete ? tooShort : negotiate)(request, preview.body),
    );
  },
};
