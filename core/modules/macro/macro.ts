import type { Line } from '../../config/line.ts';
import type { Origin } from '../../config/problems.ts';
import { eachLine } from '../../config/syntax.ts';
import type { Bytes } from '../../text/bytes.ts';

export interface Macro {
  readonly name: Bytes;
  readonly parameters: readonly Bytes[];
  /** Its lines, without blanks and comments, unless they are read to be written out again. */
  readonly body: Bytes;
  readonly origin: Origin;
}

export const placeOf = ({ file, line }: Origin): Bytes => `line ${String(line)} of "${file}"`;

export const describeMacro = ({ name, origin }: Macro): Bytes => `macro ${name} (defined on ${placeOf(origin)})`;

const SIGIL = /^[$%@]/;

function checkParameter(line: Line, parameter: Bytes, earlier: readonly Bytes[], body: Bytes): void {
  if (parameter === '') line.fail('A parameter of a macro needs a name.');
  if (earlier.includes(parameter)) line.fail(`The macro has two parameters named ${parameter}.`);
  if (!SIGIL.test(parameter))
    line.warn(`${parameter} is replaced even inside other words. Start it with $, % or @.`, 'AH02796');
  if (/^\$\{.*\}$/.test(parameter))
    line.warn(`${parameter} looks like a variable of Define. Write it with round brackets.`, 'AH02805');
  const similar = earlier.find((other) => other.startsWith(parameter) || parameter.startsWith(other));
  if (similar) line.warn(`${similar} and ${parameter} start alike; the longer one wins where both fit.`, 'AH02797');
  if (body !== '' && !body.includes(parameter)) line.warn(`The macro never uses ${parameter}.`, 'AH02800');
}

export function defineMacro(line: Line): Macro {
  const [name = '', ...parameters] = line.args;
  const lines = [...eachLine(line.inner.nodes)].filter(({ kind }) => kind !== 'trivia' || line.reading.tolerance);
  const body = lines.map(({ text }) => `${text}\n`).join('');
  if (SIGIL.test(name)) line.warn(`The macro's name, ${name}, looks like a parameter.`, 'AH02803');
  if (body === '') line.warn(`The macro ${name} is empty.`, 'AH02799');
  for (const [index, parameter] of parameters.entries())
    checkParameter(line, parameter, parameters.slice(0, index), body);
  return { name, parameters, body, origin: line.origin };
}

/** Replaces in one pass, so that a value is never taken for a parameter. */
export function expandMacro({ parameters, body }: Macro, values: readonly Bytes[]): Bytes {
  if (parameters.length === 0) return body;
  const longestFirst = [...parameters].sort((a, b) => b.length - a.length);
  const anyParameter = new RegExp(longestFirst.map((name) => name.replace(/\W/g, '\\$&')).join('|'), 'g');
  return body.replace(anyParameter, (parameter) => {
    const value = values[parameters.indexOf(parameter)] ?? '';
    return parameter.startsWith('@') ? `"${value.replaceAll('"', '\\"')}"` : value;
  });
}
