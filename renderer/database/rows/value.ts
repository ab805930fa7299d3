import type { GridValue } from '../../../core/control/api.ts';

/** As it is copied. Bytes are written as SQL takes them. */
export function textOf(value: GridValue): string {
  if (value === null) return 'NULL';
  if (typeof value === 'string') return value;
  return value.isBinary ? `0x${value.start}` : value.start;
}

const MARKS: Readonly<Record<string, string>> = { '\r\n': '↵', '\n': '↵', '\t': '→' };

/** The start of a value on one line, with a mark for each character that would not show. */
export const previewOf = (value: GridValue): string =>
  textOf(value)
    .slice(0, 200)
    .replace(/\r\n|[\0-\x1f]/g, (control) => MARKS[control] ?? String.fromCharCode(0x2400 + control.charCodeAt(0)));
