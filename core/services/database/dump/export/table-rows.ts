// A table's rows as INSERT statements that give back exactly the same values.
import { isAscii, type Bytes } from '../../../../text/bytes.ts';
import { listColumns, type Column } from '../server/catalog.ts';
import type { Session } from '../server/session.ts';
import { quoteBinary, quoteName, quoteText } from '../sql/quote.ts';

/** Well under the 1 MB that the oldest servers take in a statement. */
const STATEMENT_SIZE = 2 ** 19;

const EXACT_NUMBER = /^((tiny|small|medium|big)?int|decimal)$/;
const BINARY = /(binary|blob|^bit|^vector|^geom\w+|point|linestring|polygon)$/;

interface Format {
  select: Bytes;
  write: (value: Bytes) => Bytes;
}

function formatOf({ name, type, charset }: Column): Format {
  const select = quoteName(name);
  if (EXACT_NUMBER.test(type)) return { select, write: (value) => value };
  // The server prints a float to six digits, and a double to as many as it needs.
  if (type === 'float' || type === 'double') {
    return { select: `${select} * 1e0`, write: (value) => (value === '-0' ? '-0e0' : value) };
  }
  if (BINARY.test(type)) return { select, write: quoteBinary };
  if (charset === 'latin1') return { select: `CONVERT(${select} USING utf8mb4)`, write: quoteText };
  if (charset === '' || charset.startsWith('utf8')) return { select, write: quoteText };
  // Not every character of the others survives the way through Unicode.
  const wide = /^(ucs2|utf16|utf32|swe7)/.test(charset);
  return {
    select,
    write: (value) => (!wide && isAscii(value) ? quoteText(value) : `_${charset} ${quoteBinary(value)}`),
  };
}

export async function* tableRows(session: Session, database: Bytes, table: Bytes): AsyncIterable<Bytes> {
  const columns = (await listColumns(session, database, table)).filter((column) => !column.generated);
  const formats = columns.map(formatOf);
  const head = `INSERT INTO ${quoteName(table)} (${columns.map(({ name }) => quoteName(name)).join(', ')}) VALUES\n`;
  const selected = formats.map(({ select }) => select).join(', ') || '1';
  let statement = '';
  for await (const row of session.stream(`SELECT ${selected} FROM ${quoteName(database, table)}`)) {
    const values = formats.map(({ write }, place) => {
      const value = row[place];
      return typeof value === 'string' ? write(value) : 'NULL';
    });
    const text = `(${values.join(',')})`;
    if (statement && statement.length + text.length > STATEMENT_SIZE) {
      yield `${statement};\n`;
      statement = '';
    }
    statement += (statement ? ',\n' : head) + text;
  }
  if (statement) yield `${statement};\n`;
}
