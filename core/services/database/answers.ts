// The driver gives one answer bare, and several as a list.
import type { FieldPacket, ResultSetHeader } from 'mysql2/promise';

export interface Answer {
  /** Of a statement that gives no rows. */
  readonly header?: ResultSetHeader;
  readonly fields: readonly FieldPacket[];
  readonly rows: readonly (readonly unknown[])[];
}

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

const isField = (value: unknown): value is FieldPacket => value instanceof Object && 'name' in value;

const isHeader = (value: unknown): value is ResultSetHeader => value instanceof Object && 'affectedRows' in value;

const toAnswer = (result: unknown, fields: unknown): Answer => ({
  header: isHeader(result) ? result : undefined,
  fields: listOf(fields).filter(isField),
  rows: listOf(result).map(listOf),
});

/** Takes the result of a query with `rowsAsArray`. */
export function answersOf([result, fields]: readonly [unknown, unknown]): Answer[] {
  const several = listOf(fields);
  if (several.length === 0 || isField(several[0])) return [toAnswer(result, fields)];
  return listOf(result).map((one, at) => toAnswer(one, several[at]));
}
