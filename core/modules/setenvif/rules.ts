import type { Line } from '../../config/line.ts';
import type { Origin } from '../../config/problems.ts';
import { untilEmpty } from '../../config/words.ts';
import { substitute } from '../../regex/substitute.ts';
import { parseCondition, type Captures } from '../../request/expressions/expression.ts';
import { REQUEST_VARIABLES, type Variable } from '../../request/expressions/variables.ts';
import type { Waitable } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';

interface Assignment {
  readonly name: Bytes;
  /** Undefined to remove the variable. */
  readonly value: Bytes | undefined;
}

export interface Rule {
  /** What it tests, in lower case. */
  readonly attribute?: Bytes;
  /** Missing when the rule before it tests the same attribute: Apache then doesn't look again. */
  readonly read?: Variable;
  /** The groups to fill into values, `true` for values that stay as written, or `false`. */
  readonly match: (request: Waitable, subject: Bytes) => Captures | boolean;
  readonly assignments: readonly Assignment[];
  readonly title: Bytes;
  readonly origin: Origin;
}

const ASPECTS = new Map<Bytes, Variable | undefined>([
  ['remote_host', REQUEST_VARIABLES.get('REMOTE_HOST')],
  ['remote_addr', ({ clientAddress }) => clientAddress],
  ['server_addr', ({ connection }) => connection.localAddress],
  ['request_method', ({ method }) => method],
  ['request_protocol', ({ exchange }) => exchange.head.protocol],
  ['request_uri', ({ uri }) => uri],
]);

/** Apache looks for such a pattern as plain text, and then has no groups to fill in, not even $0. */
const PLAIN_TEXT = /^(?:[^\\^.$|()[\]*+?{}]|\\[\\^.$|()[\]*+?{}])*$/;

function reader(line: Line, attribute: Bytes, ignoreCase: boolean): Variable {
  const aspect = ASPECTS.get(attribute.toLowerCase());
  if (aspect) return aspect;
  if (/^[\w-]*$/.test(attribute)) return ({ headersIn, env }) => headersIn.get(attribute) ?? env.get(attribute);
  const names = line.pattern(attribute, { ignoreCase });
  return ({ headersIn }) => headersIn.entries.findLast(({ name }) => names.test(name))?.value;
}

function parseAssignment(line: Line, word: Bytes): Assignment {
  const [, name = '', value = ''] = /^([^=]*)=*(.*)$/s.exec(word) ?? [];
  if (value !== '') return { name, value: value.startsWith('!') ? undefined : line.localized(value) };
  return name.startsWith('!') ? { name: name.slice(1), value: undefined } : { name, value: '1' };
}

/** What the arguments from `first` on set. */
function outcome(line: Line, first: number): Pick<Rule, 'assignments' | 'title' | 'origin'> {
  const words = untilEmpty(line.args).slice(first);
  const title = [line.name, ...line.args.slice(0, first)].join(' ');
  return { assignments: words.map((word) => parseAssignment(line, word)), title, origin: line.origin };
}

/** `header` stands in for the first argument, which BrowserMatch lacks. */
export function patternRule(line: Line, previous: Rule | undefined, ignoreCase: boolean, header?: Bytes): Rule {
  const written = header ?? line.arg();
  const at = header === undefined ? 1 : 0;
  const attribute = written.toLowerCase();
  const pattern = line.pattern(line.arg(at), { ignoreCase });
  return {
    attribute,
    read: previous?.attribute === attribute ? undefined : reader(line, written, ignoreCase),
    match: PLAIN_TEXT.test(pattern.source)
      ? (_, subject) => pattern.test(subject)
      : (_, subject) => pattern.exec(subject)?.groups ?? false,
    ...outcome(line, at + 1),
  };
}

export function expressionRule(line: Line): Rule {
  const condition = parseCondition(line, line.arg(), { module: 'setenvif' });
  const match: Rule['match'] = (request) => {
    const { value, captures } = condition.evaluate(request);
    return value === true && captures;
  };
  return { match, ...outcome(line, 1) };
}

export function applyRules(request: Waitable, rules: readonly Rule[]): undefined {
  const { env, trace } = request;
  let subject = '';
  for (const { read, match, assignments, title, origin } of rules) {
    if (read) subject = read(request) ?? '';
    const groups = match(request, subject);
    if (groups === false) {
      trace?.add('skip', `${title} doesn't match`, origin);
      continue;
    }
    for (const { name, value } of assignments) {
      const filled = value === undefined || groups === true ? value : substitute(value, groups);
      if (filled === undefined) env.unset(name);
      else env.set(name, filled);
      trace?.add('change', `${title} ${filled === undefined ? `removes ${name}` : `sets ${name}=${filled}`}`, origin);
    }
  }
}
