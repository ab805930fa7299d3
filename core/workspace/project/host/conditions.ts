// Judges rules for an imagined request, of which only the address is known. The site isn't served yet, so the
// pipeline can't be asked.
import { authorityOf, type Address } from '../../../live/url.ts';
import { compilePattern } from '../../../regex/pattern.ts';
import type { Bytes } from '../../../text/bytes.ts';
import { orNothing } from '../../files/or-nothing.ts';
import { hasFlag, type AccessLine } from './access-file.ts';

export type Groups = readonly (Bytes | undefined)[];

export interface Probe extends Address {
  /** The path that the document root is served under. */
  readonly base: Bytes;
  /** Below that: nothing for the front page, or else a name that no file has. */
  readonly page: Bytes;
  readonly environment: Map<string, Bytes>;
}

/** Nothing for what depends on the visitor, such as the referrer. */
function variable(probe: Probe, written: string): Bytes | undefined {
  const name = written.toUpperCase();
  const isSecure = probe.scheme === 'https';
  const uri = probe.base + probe.page;
  const known = new Map([
    ...['HTTPS', 'ENV:HTTPS', 'HTTP:X-FORWARDED-SSL'].map((one) => [one, isSecure ? 'on' : 'off'] as const),
    ...['REQUEST_SCHEME', 'HTTP:X-FORWARDED-PROTO'].map((one) => [one, probe.scheme] as const),
    ...['HTTP_HOST', 'HTTP:HOST'].map((one) => [one, authorityOf(probe)] as const),
    ...['REQUEST_URI', 'REQUEST_FILENAME', 'SCRIPT_FILENAME'].map((one) => [one, uri] as const),
    ['SERVER_NAME', probe.name],
    ['SERVER_PORT', String(probe.port)],
    ['SERVER_ADDR', '127.0.0.1'],
    ['REMOTE_ADDR', '127.0.0.1'],
    ['REQUEST_METHOD', 'GET'],
    ['THE_REQUEST', `GET ${uri} HTTP/1.1`],
    ['QUERY_STRING', ''],
    ['HTTP:CF-VISITOR', ''],
  ]);
  return known.get(name) ?? (name.startsWith('ENV:') ? (probe.environment.get(name.slice(4)) ?? '') : undefined);
}

export function expand(text: Bytes, probe: Probe, ofRule: Groups = [], ofCondition: Groups = []): Bytes | undefined {
  const parts = text.split(/(\\.|%\{[^}]*\}|[$%]\d)/).map((part, at) => {
    if (at % 2 === 0) return part;
    if (part.startsWith('\\')) return part.slice(1);
    if (part.startsWith('%{')) return variable(probe, part.slice(2, -1));
    return (part.startsWith('$') ? ofRule : ofCondition)[Number(part.slice(1))] ?? '';
  });
  return parts.includes(undefined) ? undefined : parts.join('');
}

/** Takes a leading `!`. Nothing unless it matches. */
export function matches(pattern: Bytes, subject: Bytes, ignoreCase: boolean): Groups | undefined {
  const compiled = orNothing(() => compilePattern(pattern.replace(/^!/, ''), { ignoreCase }));
  const groups = compiled?.exec(subject)?.groups;
  if (!compiled || !pattern.startsWith('!')) return groups;
  return groups ? undefined : [];
}

export const NO_CASE = /^(?:nc|nocase)$/i;

function meets(
  { words: [test = '', pattern = '', flags] }: AccessLine,
  probe: Probe,
  ofRule: Groups,
): Groups | undefined {
  const subject = expand(test, probe, ofRule);
  if (subject === undefined) return undefined;
  if (test === 'expr') return holds(pattern, probe) ? [] : undefined;
  const [, not, kind, rest = ''] = /^(!?)(=|-[fdsl]$)(.*)/.exec(pattern) ?? [];
  if (kind === undefined) return matches(pattern, subject, hasFlag(flags, NO_CASE));
  const isSo = kind === '=' ? subject.toLowerCase() === rest.replace(/^""$/, '').toLowerCase() : probe.page === '';
  return isSo === (not === '') ? [] : undefined;
}

/** The groups of the last `RewriteCond` that matched, if together they hold. */
export function meetsAll(conditions: readonly AccessLine[], probe: Probe, ofRule: Groups): Groups | undefined {
  let groups: Groups = [];
  let isMet = false;
  for (const condition of conditions) {
    const found: Groups | undefined = isMet ? [] : meets(condition, probe, ofRule);
    if (found?.length) groups = found;
    const goesOn = hasFlag(condition.words[2], /^(?:or|ornext)$/i);
    if (!found && !goesOn) return undefined;
    isMet = goesOn && found !== undefined;
  }
  return groups;
}

function compares(comparison: Bytes, probe: Probe): boolean {
  const parts = /^\s*(%\{[^}]*\})\s*(?:([!=])=\s*['"]?([^'"\s]*)['"]?|([!=])~\s*m?([/#])(.*)\5(i?))\s*$/.exec(
    comparison,
  );
  const [, name = '', equals, text, like, , pattern = '', ignoreCase] = parts ?? [];
  const subject = parts ? expand(name, probe) : undefined;
  if (subject === undefined) return false;
  if (equals) return (subject === text) === (equals === '=');
  return matches((like === '!' ? '!' : '') + pattern, subject, ignoreCase === 'i') !== undefined;
}

/** An expression that only compares variables. Any other counts as false. */
export const holds = (expression: Bytes, probe: Probe): boolean =>
  expression
    .replace(/^"(.*)"$/, '$1')
    .split('||')
    .some((either) => either.split('&&').every((comparison) => compares(comparison, probe)));
