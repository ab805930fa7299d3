// The directives that mod_deflate and mod_brotli have in common.
import { serverOrHost, type Directive, type Directives } from '../config/directive.ts';
import type { Line } from '../config/line.ts';
import { leadingInteger } from '../config/numbers.ts';
import type { Settings } from '../config/settings.ts';
import type { Bytes } from '../text/bytes.ts';

export interface CompressionSettings {
  etag: 'suffix' | 'keep' | 'remove';
  inputNote: Bytes | undefined;
  outputNote: Bytes | undefined;
  ratioNote: Bytes | undefined;
}

export const COMPRESSION_DEFAULTS: CompressionSettings = {
  etag: 'suffix',
  inputNote: undefined,
  outputNote: undefined,
  ratioNote: undefined,
};

function numberWithin(line: Line, least: number, most = Infinity): number {
  const value = leadingInteger(line, least);
  return value <= most
    ? value
    : line.fail(`${line.name} takes a number from ${least} to ${most}, not "${line.arg()}".`);
}

export function tuning<Field extends string>(
  settings: Settings<Record<Field, number>>,
  field: Field,
  [least, most]: readonly [number, number?],
  help: string,
): Directive {
  return {
    syntax: 'value',
    contexts: serverOrHost,
    default: String(settings.defaults[field]),
    help,
    takes: 1,
    apply: (line) => (line.serverSettings(settings)[field] = numberWithin(line, least, most)),
  };
}

export const compressionDirectives = (prefix: string, settings: Settings<CompressionSettings>): Directives => ({
  [`${prefix}AlterETag`]: {
    syntax: 'AddSuffix|NoChange|Remove',
    contexts: serverOrHost,
    default: 'AddSuffix',
    help: 'What becomes of the ETag of a compressed response. With a suffix, If-None-Match no longer gives 304.',
    takes: 1,
    apply: (line) =>
      (line.serverSettings(settings).etag = line.choice({ AddSuffix: 'suffix', NoChange: 'keep', Remove: 'remove' })),
  },
  [`${prefix}FilterNote`]: {
    syntax: '[Input|Output|Ratio] notename',
    contexts: serverOrHost,
    help: 'Leaves the size before or after compression, or their ratio, in a note for the access log.',
    takes: [1, 2],
    apply: (line) => {
      const fields = { Input: 'inputNote', Output: 'outputNote', Ratio: 'ratioNote' } as const;
      line.serverSettings(settings)[line.args.length > 1 ? line.choice(fields) : 'ratioNote'] = line.args.at(-1);
    },
  },
});
