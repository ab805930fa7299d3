import { brotliCompressSync, constants, createBrotliCompress } from 'node:zlib';
import { defineUnmergedSettings } from '../../config/settings.ts';
import { codecsFor, compress, leaveAlone } from '../../compression/compress.ts';
import { acceptance, obstacle } from '../../compression/headers.ts';
import { COMPRESSION_DEFAULTS, compressionDirectives, tuning } from '../../compression/settings.ts';
import { defineModule } from '../../request/module.ts';
import { outputFilters, RANK, type OutputFilter } from '../../request/response/filters.ts';

const name = 'BROTLI_COMPRESS';

const settings = defineUnmergedSettings({ ...COMPRESSION_DEFAULTS, quality: 5, window: 18, block: 0 });

const codecOf = codecsFor(({ quality, window, block }: typeof settings.defaults) => {
  const params = {
    [constants.BROTLI_PARAM_QUALITY]: quality,
    [constants.BROTLI_PARAM_LGWIN]: window,
    [constants.BROTLI_PARAM_LGBLOCK]: block,
  };
  return {
    name,
    coding: 'br',
    key: ['br', quality, window, block, ''].join(':'),
    framing: 0,
    flush: constants.BROTLI_OPERATION_FLUSH,
    quickSize: quality < 10 ? 32 << 10 : 0,
    compressNow: (bytes) => brotliCompressSync(bytes, { params }),
    createEngine: () => createBrotliCompress({ params }),
  };
});

const acceptsBrotli = acceptance('br');

const filter: OutputFilter = {
  name,
  rank: RANK.contentSet,
  run(request, body) {
    const reason = obstacle(request, 'no-brotli');
    if (reason) return leaveAlone(request, body, name, reason);
    request.response.headersOut.merge('Vary', 'Accept-Encoding');
    if (!acceptsBrotli(request)) return leaveAlone(request, body, name, "the client doesn't accept br");
    const own = request.host.config.get(settings);
    return compress(request, body, codecOf(request, own), own);
  },
};

export const brotliModule = defineModule({
  name: 'brotli',
  summary: 'Compresses responses with Brotli.',
  provides: [outputFilters.offer(name, filter)],
  directives: {
    ...compressionDirectives('Brotli', settings),
    BrotliCompressionQuality: tuning(settings, 'quality', [0, 11], 'From 0, the fastest, to 11, the smallest.'),
    BrotliCompressionWindow: tuning(
      settings,
      'window',
      [10, 24],
      'How far back repeats are found: 2^10 to 2^24 bytes.',
    ),
    BrotliCompressionMaxInputBlock: {
      ...tuning(settings, 'block', [16, 24], 'How much is compressed at a time: 2^16 to 2^24 bytes.'),
      default: 'by quality',
    },
  },
});
