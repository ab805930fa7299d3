// A name such as `shop`.`orders` ties a statement to a database that has another name here.
import type { Bytes } from '../../../../text/bytes.ts';
import { isName, keyAt, replace, valueOf, type Token } from './tokens.ts';

const BEFORE_OBJECT =
  /^(FROM|JOIN|STRAIGHT_JOIN|INTO|UPDATE|TABLE|TRUNCATE|EXISTS|CALL|REFERENCES|VIEW|TRIGGER|PROCEDURE|FUNCTION|EVENT)$/;

/** The places of the names that come first in a dotted name. */
export const qualifiersIn = (tokens: Token[]): number[] =>
  [...tokens.keys()].filter(
    (at) =>
      isName(tokens[at]) &&
      keyAt(tokens, at + 1) === '.' &&
      isName(tokens[at + 2]) &&
      !/^[.@]$/.test(keyAt(tokens, at - 1)),
  );

/** Whether the qualifier here can only be a database, and not a table before its column. */
export function namesDatabase(tokens: Token[], at: number): boolean {
  if (/^(\.|\(|FOR)$/.test(keyAt(tokens, at + 3))) return true;
  let before = at - 1;
  while (keyAt(tokens, before) === '(') before--;
  // As in ON DUPLICATE KEY UPDATE t.a = 1, and EXTRACT(YEAR FROM t.a).
  if (
    keyAt(tokens, before - 1) === 'KEY' ||
    (keyAt(tokens, before) === 'FROM' && keyAt(tokens, at + 3) === ')' && keyAt(tokens, before - 2) === '(')
  ) {
    return false;
  }
  return BEFORE_OBJECT.test(keyAt(tokens, before));
}

export function unqualify(tokens: Token[], database: Bytes, isTable: (name: Bytes) => boolean = () => false): void {
  const qualifiers = qualifiersIn(tokens).filter((at) => valueOf(tokens[at]) === database);
  if (qualifiers.length === 0) return;
  // A table or an alias may have the database's name.
  const ambiguous = tokens.some(
    (token, at) => isName(token) && valueOf(token) === database && keyAt(tokens, at + 1) !== '.',
  );
  for (const at of qualifiers) {
    const inList = keyAt(tokens, at - 1) === ',' && isTable(valueOf(tokens[at + 2]));
    if (!ambiguous || inList || namesDatabase(tokens, at)) replace(tokens, at, at + 2);
  }
}
