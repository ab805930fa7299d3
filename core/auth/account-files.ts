// The lines of password and group files.
import type { Origin } from '../config/problems.ts';
import { trimSpace } from '../config/syntax.ts';
import type { Bytes } from '../text/bytes.ts';
import { dataReader, type DataReader } from '../request/files/data-files.ts';

/** A line `name:rest`. */
export interface AccountLine {
  readonly name: Bytes;
  readonly rest: Bytes;
  readonly origin: Origin;
}

function linesOf(text: Bytes, file: Bytes): AccountLine[] {
  const lines: AccountLine[] = [];
  let carried = '';
  for (const [index, piece] of text.split(/\r?\n/).entries()) {
    if (piece.endsWith('\\')) {
      carried += piece.slice(0, -1);
      continue;
    }
    const [, name, rest = ''] = /^(?!#|$)([^:]*):*(.*)$/s.exec(trimSpace(carried + piece)) ?? [];
    if (name !== undefined) lines.push({ name, rest, origin: { file, line: index + 1 } });
    carried = '';
  }
  return lines;
}

export const accountFiles = <T>(module: string, index: (lines: readonly AccountLine[]) => T): DataReader<T> =>
  dataReader(module, (text, path) => index(linesOf(text, path)));
