// RewriteCond.
import type { Line } from '../../config/line.ts';
import { describeOrigin, type Origin } from '../../config/problems.ts';
import { isNetworkPath } from '../../platform/disk-paths.ts';
import type { Pattern } from '../../regex/pattern.ts';
import type { RequiredText } from '../../regex/required-text.ts';
import { parseCondition } from '../../request/expressions/expression.ts';
import { ACCESS_TESTS, FILE_TESTS } from '../../request/expressions/file-tests.ts';
import { isPathVariable, localizerAt, viewFromThere } from '../../request/files/moved-files.ts';
import type { Request } from '../../request/request.ts';
import { compareBytes, lowerCase, type Bytes } from '../../text/bytes.ts';
import { numberAtStart } from '../../text/numbers.ts';
import { splitArguments, type Flag } from './arguments.ts';
import { describeCaptures, type Pass } from './pass.ts';
import { expand, parseTemplate, type Template } from './template.ts';

type Test = (input: Bytes, pass: Pass) => boolean;

export interface RewriteCondition {
  /** As written, for explanations. */
  readonly text: Bytes;
  readonly writtenInput: Bytes;
  readonly input: Template;
  readonly test: Test;
  /** What the input holds if the condition does. Undefined unless the test is a pattern. */
  readonly requiredText: RequiredText | undefined;
  readonly isNegated: boolean;
  readonly orNext: boolean;
  readonly varies: boolean;
  readonly origin: Origin;
}

const RELATIONS = new Map(
  Object.entries<(order: number) => boolean>({
    '< -lt': (order) => order < 0,
    '<= -le': (order) => order <= 0,
    '= -eq': (order) => order === 0,
    '>= -ge': (order) => order >= 0,
    '> -gt': (order) => order > 0,
    '-ne': (order) => order !== 0,
  }).flatMap(([names, holds]) => names.split(' ').map((name) => [name, holds] as const)),
);

function comparison(pattern: Bytes, ignoreCase: boolean): Test | undefined {
  const [, operator = '', operand = ''] = /^(-[a-z]{2}(?=.)|[<>]=|[<>=](?=.))(.*)$/s.exec(pattern) ?? [];
  const holds = RELATIONS.get(operator);
  if (!holds) return undefined;
  if (operator.startsWith('-')) return (input) => holds(numberAtStart(input) - numberAtStart(operand));
  const text = pattern === '=""' ? '' : operand;
  if (ignoreCase) return (input) => holds(compareBytes(lowerCase(input), lowerCase(text)));
  // Unless case is ignored, Apache puts the shorter text first.
  return (input) => holds(input.length - text.length || compareBytes(input, text));
}

const isExecutable = ({ disk }: Request, path: Bytes): boolean => ((disk.stat(path)?.mode ?? 0) & 0o111) !== 0;

function fileTest(pattern: Bytes): Test | undefined {
  if (!/^-[dfsxlLhFU]$/.test(pattern)) return undefined;
  const letter = pattern.charAt(1);
  const access = ACCESS_TESTS.get(letter);
  if (access) return (input, { request }) => input !== '' && access(request, input);
  const test = letter === 'x' ? isExecutable : FILE_TESTS.get(letter === 'l' ? 'L' : letter);
  return test && ((input, { request }) => !isNetworkPath(input) && test(request, input));
}

function patternTest(pattern: Pattern, isNegated: boolean): Test {
  if (isNegated) return (input) => pattern.test(input);
  return (input, pass) => {
    const match = pattern.exec(input);
    if (match) pass.conditionCaptures = match.groups;
    return match !== undefined;
  };
}

function expressionTest(line: Line, source: Bytes, vary: boolean, isNegated: boolean): Test {
  const expression = parseCondition(line, source, { vary, module: 'rewrite' });
  return (_, pass) => {
    const { value = false, captures } = expression.evaluate(pass.request);
    if (value && !isNegated && captures.length > 0) pass.conditionCaptures = captures;
    return value;
  };
}

function parseFlags(line: Line, flags: readonly Flag[]): Record<'ignoreCase' | 'orNext' | 'varies', boolean> {
  const unknown = flags.find(({ name }) => !/^(?:nc|nocase|or|ornext|nv|novary)$/i.test(name));
  if (unknown) line.fail(`RewriteCond takes the flags NC, OR and NV, not "${unknown.name}".`);
  const has = (names: RegExp): boolean => flags.some(({ name }) => names.test(name));
  return { ignoreCase: has(/^no?c/i), orNext: has(/^or/i), varies: !has(/^no?v/i) };
}

/** Has a test of a file, or of a file's name, allow for the line having been written for another machine. */
function withMovedPaths(line: Line, input: Bytes, pattern: Bytes, test: Test): Test {
  const [, variable = ''] = /^%\{(\w+)\}/.exec(input) ?? [];
  const view = isPathVariable(variable) ? viewFromThere(line, pattern) : undefined;
  const turn = fileTest(pattern) && pattern !== '-U' ? localizerAt(line) : view;
  return turn ? (value, pass) => test(turn(pass.request, value), pass) : test;
}

export function parseRewriteCondition(line: Line): RewriteCondition {
  const [input, written, flags] = splitArguments(line, 'a text to test and a pattern');
  const { ignoreCase, orNext, varies } = parseFlags(line, flags);
  const isNegated = written.startsWith('!');
  const pattern = isNegated ? written.slice(1) : written;
  const isExpression = input.toLowerCase() === 'expr';
  const special = isExpression ? expressionTest(line, pattern, varies, isNegated) : fileTest(pattern);
  if (special && ignoreCase) line.warn(`The flag NC has no effect on the test ${pattern}.`, 'AH00665');
  let test = special ?? comparison(pattern, ignoreCase);
  let requiredText: RequiredText | undefined;
  if (!test) {
    const compiled = line.pattern(pattern, { ignoreCase });
    test = patternTest(compiled, isNegated);
    requiredText = isNegated ? [] : compiled.requiredText;
  }
  const asWritten = test;
  test = withMovedPaths(line, input, pattern, asWritten);
  if (test !== asWritten) requiredText = undefined;
  const { text, origin } = line;
  const template = isExpression ? [] : parseTemplate(input);
  return { text, writtenInput: input, input: template, test, requiredText, isNegated, orNext, varies, origin };
}

function holds(condition: RewriteCondition, pass: Pass): boolean {
  const { headersRead, conditionCaptures } = pass;
  const known = headersRead.length;
  const input = expand(condition.input, pass);
  const result = condition.test(input, pass) !== condition.isNegated;
  if (headersRead.length > known && !(result && condition.varies)) headersRead.length = known;
  if (result) pass.held.push(condition);
  if (pass.isWatched) {
    const value = condition.input.length > 0 ? ` for "${input}"` : '';
    const captures = pass.conditionCaptures === conditionCaptures ? '' : describeCaptures('%', pass.conditionCaptures);
    const text = `RewriteCond ${condition.text} is ${String(result)}${value}${captures}`;
    pass.tell(4, result ? 'pass' : 'skip', text, condition.origin);
  }
  return result;
}

/** [OR] binds tighter than the AND between lines. An [OR] on the last line makes its whole group true. */
export function allHold(conditions: readonly RewriteCondition[], pass: Pass): boolean {
  let groupHolds = false;
  if (pass.held.length > 0) pass.held = [];
  for (const condition of conditions) {
    groupHolds ||= holds(condition, pass);
    if (condition.orNext) continue;
    if (!groupHolds) return false;
    groupHolds = false;
  }
  return true;
}

/** The end of a sentence on what a rule did, or nothing for a rule without conditions. */
export function describeHeld(held: readonly RewriteCondition[], rule: Origin): Bytes {
  const each = held.map(({ text, origin }) => {
    const place = origin.file === rule.file ? `line ${String(origin.line)}` : describeOrigin(origin);
    return `RewriteCond ${text} on ${place}`;
  });
  return each.length === 0 ? '' : `, because ${each.join(' and ')} ${each.length === 1 ? 'holds' : 'hold'}`;
}
