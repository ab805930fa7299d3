// The start of a CREATE, ALTER or DROP statement: what it is about.
import type { Bytes } from '../../../../text/bytes.ts';
import { keyAt, keysAt, replace, valueOf, type Token } from './tokens.ts';

const KINDS = ['TABLE', 'SEQUENCE', 'VIEW', 'TRIGGER', 'PROCEDURE', 'FUNCTION', 'EVENT', 'DATABASE'] as const;
export type Kind = (typeof KINDS)[number];

export interface Definition {
  verb: string;
  kind: Kind;
  /** Empty in an ALTER DATABASE that names none. */
  name: Bytes;
  /** It has IF EXISTS or IF NOT EXISTS. */
  conditional: boolean;
  temporary: boolean;
  kindAt: number;
  nameAt: number;
  /** Where the DEFINER clause starts and ends. Both are the place for one if it has none. */
  definer: [number, number];
}

function afterAccount(tokens: Token[], start: number): number {
  if (keysAt(tokens, start + 1, '(', ')')) return start + 3;
  let at = start + 1;
  // Without quotes, a user or a host such as db-1.example.com is several tokens with no space between them.
  while (tokens[at] && (keyAt(tokens, at) === '@' || keyAt(tokens, at - 1) === '@' || continues(tokens, at))) at++;
  return at;
}

const continues = (tokens: Token[], at: number): boolean => tokens[at]?.gap === '' && keyAt(tokens, at - 1) !== '';

export function readDefinition(tokens: Token[]): Definition | undefined {
  const verb = keyAt(tokens, 0);
  if (!/^(CREATE|ALTER|DROP)$/.test(verb)) return undefined;
  let at = keysAt(tokens, 1, 'OR', 'REPLACE') ? 3 : 1;
  if (keyAt(tokens, at) === 'ALGORITHM') at += 3;
  const definer: [number, number] = [at, keysAt(tokens, at, 'DEFINER', '=') ? afterAccount(tokens, at + 2) : at];
  at = definer[1];
  if (keysAt(tokens, at, 'SQL', 'SECURITY')) at += 3;
  const temporary = keyAt(tokens, at) === 'TEMPORARY';
  if (/^(TEMPORARY|AGGREGATE|IGNORE|ONLINE)$/.test(keyAt(tokens, at))) at++;
  const kindAt = at++;
  const word = keyAt(tokens, kindAt).replace('SCHEMA', 'DATABASE').replace('TABLES', 'TABLE');
  const kind = KINDS.find((candidate) => candidate === word);
  if (!kind) return undefined;
  const conditional = keyAt(tokens, at) === 'IF';
  if (conditional) at += keyAt(tokens, at + 1) === 'NOT' ? 3 : 2;
  if (keyAt(tokens, at + 1) === '.') at += 2;
  const nameless = kind === 'DATABASE' && /^(DEFAULT|CHARACTER|CHARSET|COLLATE)$/.test(keyAt(tokens, at));
  return { verb, kind, name: nameless ? '' : valueOf(tokens[at]), conditional, temporary, kindAt, nameAt: at, definer };
}

/** Without an account, the clause is taken out. */
export function setDefiner(tokens: Token[], account?: Bytes): void {
  const [start, end] = readDefinition(tokens)?.definer ?? [0, 0];
  replace(tokens, start, end);
  const next = tokens[end];
  if (account && next) next.edit = ` DEFINER=${account} ${next.text}`;
}

/** The table of a CREATE TRIGGER or CREATE INDEX, or of a DROP INDEX. */
export function tableAfterOn(tokens: Token[]): Bytes {
  const at = tokens.findIndex((token) => token.key === 'ON') + 1;
  return valueOf(tokens[keyAt(tokens, at + 1) === '.' ? at + 2 : at]);
}

/** The table of an INSERT or a REPLACE. */
export function insertTarget(tokens: Token[]): Bytes {
  const at = tokens.findIndex((token) => !/^(INSERT|REPLACE|DELAYED|(LOW|HIGH)_PRIORITY|IGNORE|INTO)$/.test(token.key));
  return valueOf(tokens[keyAt(tokens, at + 1) === '.' ? at + 2 : at]);
}
