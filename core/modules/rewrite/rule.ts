// RewriteRule, as it is read.
import type { Line } from '../../config/line.ts';
import type { MovedPaths } from '../../config/moved-paths.ts';
import type { Origin } from '../../config/problems.ts';
import type { Pattern } from '../../regex/pattern.ts';
import { localizerAt, type Localizer } from '../../request/files/moved-files.ts';
import type { Bytes } from '../../text/bytes.ts';
import { percentEncode } from '../../text/escape.ts';
import { splitArguments } from './arguments.ts';
import type { RewriteCondition } from './condition.ts';
import { parseRuleFlags, type RuleFlags } from './flags.ts';
import { parseTemplate, type Escape, type Template } from './template.ts';
import { schemeOf } from './urls.ts';

export interface Rule {
  readonly pattern: Pattern;
  readonly isNegated: boolean;
  readonly conditions: readonly RewriteCondition[];
  /** The substitution as written. */
  readonly output: Bytes;
  /** Undefined if the rule leaves the URL alone. */
  readonly substitution: Template | undefined;
  /** Whether the query is dropped, and a `?` in the result is part of the path. */
  readonly hasNoQuery: boolean;
  readonly flags: RuleFlags;
  /** Set for a rule that was written for another machine: for its substitution, and for the values of its flag E. */
  readonly localizeTarget: Localizer | undefined;
  readonly localizeValue: Localizer | undefined;
  readonly origin: Origin;
}

function captureEscape({ escapes, escapeOnly, escapeExcept, spaceAsPlus }: RuleFlags): Escape | undefined {
  if (!escapes) return undefined;
  const isChosen = (byte: Bytes): boolean =>
    escapeOnly?.includes(byte) === true ||
    (escapes === 'controls' ? byte <= ' ' || byte === '\x7f' : escapeOnly === undefined && /\W/.test(byte));
  const escapeByte = (byte: Bytes): Bytes => {
    if (!isChosen(byte) || escapeExcept.includes(byte)) return byte;
    return byte === ' ' && spaceAsPlus ? '+' : percentEncode(byte);
  };
  return (capture) => capture.replace(/./gs, escapeByte);
}

function findTarget(moved: MovedPaths, target: Bytes): Bytes | undefined {
  const [path = ''] = target.split('?', 1);
  return moved.findInFolder(path)?.concat(target.slice(path.length));
}

/** Apache puts the folder in front of a relative substitution first, and looks for the query afterwards. */
function warnIfFolderHasMark(line: Line, { output, substitution, hasNoQuery }: Rule): void {
  const { path, overrides } = line.place;
  if (!overrides || !path?.includes('?') || !substitution || hasNoQuery) return;
  if (/^(?:\/|%\{(?!DOCUMENT_ROOT|REQUEST_FILENAME))/.test(output) || schemeOf(output)) return;
  line.warn(
    `The path ${path} has a question mark, which this rule takes for the start of a query, as it would in Apache. Rename the folder, or start "${output}" with a slash.`,
  );
}

export function parseRule(line: Line, conditions: readonly RewriteCondition[]): Rule {
  const [source, output, written] = splitArguments(line, 'a pattern and a substitution');
  const flags = parseRuleFlags(line, written);
  const isNegated = source.startsWith('!');
  const endsInMark = output.endsWith('?');
  const erasesQuery = endsInMark && !flags.appendQuery;
  flags.lastQuestionMark ||= endsInMark;
  const substitutes = output !== '-' && flags.status === undefined;
  const rule = {
    pattern: line.pattern(isNegated ? source.slice(1) : source, { ignoreCase: flags.ignoreCase }),
    isNegated,
    conditions,
    output,
    substitution: substitutes
      ? parseTemplate(erasesQuery ? output.slice(0, -1) : output, captureEscape(flags))
      : undefined,
    hasNoQuery: erasesQuery || (flags.discardQuery && !output.includes('?')),
    flags,
    localizeTarget: flags.redirect === undefined && !flags.proxy ? localizerAt(line, findTarget) : undefined,
    localizeValue: localizerAt(line, (moved, value) => moved.replaceIn(value)),
    origin: line.origin,
  };
  warnIfFolderHasMark(line, rule);
  return rule;
}
