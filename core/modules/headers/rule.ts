import type { Line } from '../../config/line.ts';
import type { Origin } from '../../config/problems.ts';
import { parseEnvTest } from '../../request/expressions/env-test.ts';
import { parseCondition } from '../../request/expressions/expression.ts';
import type { Waitable } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';
import { ACTIONS, type Action, type Change } from './actions.ts';

export type TableName = 'headersIn' | 'alwaysHeaders' | 'headersOut';

export interface Rule {
  readonly table: TableName;
  /** In lower case. */
  readonly header: Bytes;
  readonly early: boolean;
  readonly applies: ((request: Waitable) => boolean) | undefined;
  readonly change: Change;
  /** The line as written. */
  readonly title: Bytes;
  readonly origin: Origin;
}

const QUOTE_ADVICE = 'Put quotes around a value or a condition that has spaces.';

function parseClause(line: Line, clause: Bytes): Rule['applies'] {
  if (/^expr=/i.test(clause)) {
    const condition = parseCondition(line, clause.slice(5), { module: 'headers', failureCode: 'AH01501' });
    // Apache ignores a condition that fails to evaluate.
    return (request) => condition.evaluate(request).value ?? true;
  }
  if (/^env=!?$/i.test(clause)) line.fail(`${line.name} needs the name of a variable after ${clause}`);
  return (
    parseEnvTest(clause) ??
    line.fail(`${line.name} expects early, env=NAME or expr=... where it has "${clause}". ${QUOTE_ADVICE}`)
  );
}

/** `first` is the index of the argument that names the action. */
export function parseRule(line: Line, table: TableName, first: number): Rule {
  const action = line.choice<Action>(ACTIONS, first);
  const [verb = '', header = '', ...rest] = line.args.slice(first);
  if (action.responseOnly && table === 'headersIn') line.fail(`${verb} is an action of Header only.`);
  const usage = `${line.name} ${[verb, 'header', ...action.operands].join(' ')} [condition]`;
  if (rest.length < action.operands.length) line.fail(`${line.name} lacks an argument: ${usage}`);
  const [clause, extra] = rest.slice(action.operands.length);
  if (extra !== undefined) line.fail(`${line.name} has too many arguments for ${usage}. ${QUOTE_ADVICE}`);
  if (table !== 'headersIn' && /^transfer-encoding:?$/i.test(header) && /^(?:set|add|append|merge)/i.test(verb))
    line.warn('Roost leaves this header out. Apache sends it over a body that it does not fit, and clients then fail.');
  const early = clause?.toLowerCase() === 'early';
  return {
    table,
    header: header.replace(/:.*/s, '').toLowerCase(),
    early,
    applies: clause === undefined || early ? undefined : parseClause(line, clause),
    change: action.parse(line, action === ACTIONS.echo ? header : header.replace(/:.*/s, ''), rest),
    title: `${line.name} ${line.text}`,
    origin: line.origin,
  };
}

export function applyRule(request: Waitable, { table, applies, change, title, origin }: Rule): void {
  if (applies && !applies(request)) {
    request.trace?.add('skip', `${title}: its condition is false`, origin);
    return;
  }
  change(request, table === 'headersIn' ? request.headersIn : request.response[table]);
  request.trace?.add('change', title, origin);
}
