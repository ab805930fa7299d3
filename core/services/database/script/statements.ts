// The statements of SQL that a user has typed, and which of them can lose data.
import { toBytes, toText } from '../../../text/bytes.ts';
import { Splitter } from '../dump/sql/splitter.ts';
import { keyAt, keysAt, tokenize } from '../dump/sql/tokens.ts';

export interface Statement {
  /** Where it starts, counted from 1. */
  readonly line: number;
  readonly sql: string;
}

/** Cuts as the mysql client does, so `DELIMITER` works. One that lacks a quote or a bracket comes last, with no SQL. */
export function statementsOf(script: string): Statement[] {
  const splitter = new Splitter(true);
  return [...splitter.read(toBytes(script)), ...splitter.read()].flatMap((piece): Statement[] => {
    if (piece.kind === 'rows') return [{ line: piece.headLine, sql: toText(piece.head + piece.text) }];
    if (piece.kind === 'fault') return [{ line: piece.line, sql: '' }];
    return piece.kind === 'statement' && piece.text.trim() !== ''
      ? [{ line: piece.line, sql: toText(piece.text) }]
      : [];
  });
}

/** By its own words: what a procedure or a trigger goes on to do is not looked into. */
export function losesData({ sql }: Statement): boolean {
  const tokens = tokenize(toBytes(sql), { sqlMode: '', runs: () => true });
  const verb = keyAt(tokens, 0);
  if (verb === 'CREATE') return keysAt(tokens, 1, 'OR', 'REPLACE');
  if (/^(SELECT|SHOW|EXPLAIN|DESC|DESCRIBE)$/.test(verb) && keyAt(tokens, 1) !== 'ANALYZE') return false;
  return tokens.some(({ key }, at) => {
    // As in FOR UPDATE, ON DELETE CASCADE, and a column such as t.update.
    if (/^(FOR|ON|\.)$/.test(keyAt(tokens, at - 1))) return false;
    // These two are also functions.
    if (/^(REPLACE|TRUNCATE)$/.test(key)) return keyAt(tokens, at + 1) !== '(';
    return /^(DROP|DELETE|UPDATE)$/.test(key);
  });
}
