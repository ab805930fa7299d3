// Rows as a screen shows them: bytes are told from text, and long values are cut so that the whole fits one message.
import { isUtf8 } from 'node:buffer';
import type { FieldPacket, QueryOptions } from 'mysql2/promise';

/** A value that is binary, or that was cut. */
export interface Excerpt {
  /** In hexadecimal, if it is binary. */
  readonly start: string;
  readonly isBinary: boolean;
  readonly isCut: boolean;
  /** Of the whole value. */
  readonly bytes: number;
}

/** Numbers are text, as the server writes them. */
export type GridValue = string | null | Excerpt;

export interface Grid {
  readonly columns: readonly { readonly name: string; readonly isNumber: boolean }[];
  readonly rows: readonly (readonly GridValue[])[];
}

export const GRID_BYTES = 8 * 2 ** 20;
/** More than a cell has room for. */
const NEVER_CUT = 256;

// The protocol's numbers for the types of columns, and for the character set of bytes.
const BIT = 16;
const NUMBERS = [0, 1, 2, 3, 4, 5, 8, 9, 13, BIT, 246];
const NEVER_TEXT = [242, 255];
const JSON_TYPE = 245;
const BINARY = 63;

/** What a query needs for `toGrid`. */
export const AS_BYTES: Omit<QueryOptions, 'sql'> = { rowsAsArray: true, typeCast: (field) => field.buffer() };

function isBinary(bytes: Buffer, { columnType = 0, characterSet }: FieldPacket): boolean {
  if (NEVER_TEXT.includes(columnType)) return true;
  if (characterSet !== BINARY || columnType === JSON_TYPE) return false;
  return !isUtf8(bytes) || /[\0-\x08\x0b\x0c\x0e-\x1f\x7f]/.test(bytes.toString('latin1'));
}

function toValue(bytes: unknown, field: FieldPacket, longest: number): GridValue {
  if (!Buffer.isBuffer(bytes)) return null;
  if (field.columnType === BIT) return BigInt(`0x0${bytes.toString('hex')}`).toString();
  const facts = { isBinary: isBinary(bytes, field), isCut: bytes.length > longest, bytes: bytes.length };
  if (facts.isBinary) return { ...facts, start: bytes.toString('hex', 0, longest) };
  // The cut may fall inside a character.
  return facts.isCut
    ? { ...facts, start: bytes.toString('utf8', 0, longest).replace(/\ufffd$/, '') }
    : bytes.toString();
}

/** `room` is in bytes. The longest values are cut, and only as far as it takes. */
export function toGrid(rows: readonly unknown[], fields: readonly FieldPacket[], room = GRID_BYTES): Grid {
  const values = rows.map((row): unknown[] => (Array.isArray(row) ? row : []));
  const lengths = values.flat().map((value) => (Buffer.isBuffer(value) ? value.length : 0));
  const sizeAt = (longest: number): number => lengths.reduce((sum, length) => sum + Math.min(length, longest), 0);
  let longest = GRID_BYTES;
  while (longest > NEVER_CUT && sizeAt(longest) > room) longest /= 2;
  return {
    columns: fields.map(({ name, columnType = -1 }) => ({ name, isNumber: NUMBERS.includes(columnType) })),
    rows: values.map((row) => fields.map((field, at) => toValue(row[at], field, longest))),
  };
}
