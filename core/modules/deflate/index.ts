import { underAnyOverride } from '../../config/directive.ts';
import { leadingInteger } from '../../config/numbers.ts';
import { compressionDirectives, tuning } from '../../compression/settings.ts';
import { defineModule } from '../../request/module.ts';
import { inputFilters, outputFilters } from '../../request/response/filters.ts';
import { deflateFilter } from './deflate-filter.ts';
import { inflateFilter } from './inflate-filter.ts';
import { inputFilter } from './input-filter.ts';
import { deflateSettings, inflateLimits } from './settings.ts';

const limit = { syntax: 'value', ...underAnyOverride, takes: 1 } as const;

export const deflateModule = defineModule({
  name: 'deflate',
  summary: 'Compresses responses with gzip, and unpacks gzipped requests and responses.',
  provides: [
    outputFilters.offer('DEFLATE', deflateFilter),
    outputFilters.offer('INFLATE', inflateFilter),
    inputFilters.offer('DEFLATE', inputFilter),
  ],
  directives: {
    ...compressionDirectives('Deflate', deflateSettings),
    DeflateCompressionLevel: tuning(deflateSettings, 'level', [1, 9], 'From 1, the fastest, to 9, the smallest.'),
    DeflateMemLevel: tuning(deflateSettings, 'memLevel', [1, 9], 'How much memory compression may use, from 1 to 9.'),
    DeflateWindowSize: tuning(
      deflateSettings,
      'windowBits',
      [1, 15],
      'How far back repeats are found: up to 2^15 bytes.',
    ),
    DeflateBufferSize: tuning(deflateSettings, 'bufferSize', [1], 'How many bytes zlib gives out at a time.'),
    DeflateInflateLimitRequestBody: {
      ...limit,
      help: "The most bytes that a request's body may unpack to. Without it, LimitRequestBody counts.",
      apply: (line) => (line.settings(inflateLimits).size = line.integer()),
    },
    DeflateInflateRatioLimit: {
      ...limit,
      default: '200',
      help: "How many times larger a request's body may become when it is unpacked.",
      apply: (line) => (line.settings(inflateLimits).ratio = leadingInteger(line, 1)),
    },
    DeflateInflateRatioBurst: {
      ...limit,
      default: '3',
      help: 'For how many buffers in a row DeflateInflateRatioLimit may be exceeded.',
      apply: (line) => (line.settings(inflateLimits).burst = leadingInteger(line, 1)),
    },
  },
});
