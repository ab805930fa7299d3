// Words the server's error about a statement as one about a line of the dump.
import { DumpError } from '../dump-error.ts';
import { DENIED, SYNTAX, WRONG_TEXT } from '../server/errors.ts';
import type { ServerError } from '../server/session.ts';
import { countLines, type Piece } from '../sql/splitter.ts';
import { listItems, render, tokenize, type Syntax } from '../sql/tokens.ts';

export const faultAt = (file: string, line: number, problem: string): DumpError =>
  new DumpError(`Error on line ${line} of ${file}: ${problem}`, line);

const firstLine = (piece: Piece): number => (piece.kind === 'rows' ? piece.headLine : piece.line);

/** The line that the server points to, by its number in the statement or by the number of a row. */
function exactLine(error: ServerError, piece: Piece, syntax: Syntax): number | undefined {
  const [, unit, number] = /at (line|row) (\d+)$/.exec(error.message) ?? [];
  const before = Number(number) - 1;
  if (piece.kind !== 'rows') return unit === 'line' ? piece.line + before : undefined;
  if (unit === 'line')
    return before < countLines(piece.head) ? piece.headLine + before : piece.line + before - countLines(piece.head);
  if (unit !== 'row') return undefined;
  const tokens = tokenize(piece.text, syntax);
  const start = listItems(tokens)[before]?.[0];
  return start && piece.line + countLines(render(tokens.slice(0, tokens.indexOf(start) + 1)));
}

function explain(error: ServerError): string {
  if (error.errno === 0) return `The connection to the database server was lost (${error.message}).`;
  const message = error.message
    .replace(/; check the manual .*? to use near/, ' near')
    .replace(/ at (line|row) \d+$/, '')
    .replace(/ (to|for) user '[^']*'@'[^']*'/, '')
    .replace(/`?roost_import_[0-9a-f]{16}`?\./g, '')
    .replace(/[\0-\x1f]+/g, ' ')
    .replace(/\.?$/, '.');
  if (DENIED.includes(error.errno)) return `${message} A dump may use only the site's own database.`;
  if (WRONG_TEXT.includes(error.errno) && message.includes('string')) {
    return `${message} The text is not in the character set that the dump names, or the column can't hold it.`;
  }
  return message;
}

export function describeFailure(
  error: ServerError,
  file: string,
  piece: Piece,
  syntax: Syntax,
  isFirst: boolean,
): DumpError {
  const start = firstLine(piece);
  const line = exactLine(error, piece, syntax);
  const last = piece.line + countLines(piece.text.trimEnd());
  let where = line === undefined && last > start ? ` The statement runs to line ${last}.` : '';
  if (line !== undefined && line !== start) where = ` The statement starts on line ${start}.`;
  const doubt = isFirst && SYNTAX.includes(error.errno) ? ' This may not be a SQL dump of MySQL or MariaDB.' : '';
  return faultAt(file, line ?? start, explain(error) + where + doubt);
}
