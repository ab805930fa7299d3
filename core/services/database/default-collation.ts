// On MySQL 8, `utf8mb4` alone means a collation that MariaDB lacks. Where an import has put another in its place, a
// table that is made later must get that one too, or it wouldn't join with the imported ones as it does on the host.
import type { Connection, RowDataPacket } from 'mysql2/promise';
import type { Bytes } from '../../text/bytes.ts';
import type { ImportReport } from './dump/import/report.ts';

export const MYSQL_DEFAULT = 'utf8mb4_0900_ai_ci';
const MARK = `Stands in for ${MYSQL_DEFAULT}: `;

/** Keeps it as the database's comment, which only MariaDB has. */
export async function noteStandIn(admin: Connection, database: string, report: ImportReport): Promise<void> {
  const [[row]] = await admin.query<RowDataPacket[]>(
    'SELECT default_collation_name AS name FROM information_schema.schemata WHERE schema_name = ?',
    [database],
  );
  const swap = report.swappedCollations.find(({ from, to }) => from === MYSQL_DEFAULT && to === row?.name);
  if (swap) await admin.query(`/*M!100500 ALTER DATABASE ?? COMMENT '${MARK}${swap.to}' */`, [database]);
}

/** Nothing once the database has another default. */
export async function readStandIn(admin: Connection, database: string): Promise<string | undefined> {
  const [[row]] = await admin.query<RowDataPacket[]>('SHOW CREATE DATABASE ??', [database]);
  return new RegExp(String.raw`COLLATE (\w+) .*COMMENT '${MARK}\1'`).exec(String(row?.['Create Database']))?.[1];
}

const QUOTED = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|`[^`]*`|\/\*(?!!).*?\*\/|(?:#|-- )[^\n]*/gs;
const NAMING = new RegExp(
  String.raw`\b(COLLATE\s*=?\s*)(['"]?)${MYSQL_DEFAULT}\b\2|\b(?:CHARSET|CHARACTER\s+SET)\s*=?\s*(['"]?)utf8mb4\b\3`,
  'gi',
);

/** Whether what names the character set at this place is part of a table's definition, and names no collation. */
function lacksCollation(code: Bytes, at: number): boolean {
  const before = code.slice(code.lastIndexOf(';', at) + 1, at);
  return (
    /^\s*(?:CREATE|ALTER)\s+(?:TEMPORARY\s+)?TABLE\b/i.test(before) &&
    !/\b(?:COLLATE|BINARY)\b[^,()]*$/i.test(before) &&
    !/^[^,;()]*(?:,\s*(?:DEFAULT\s+)?)?\b(?:COLLATE|BINARY)\b/i.test(code.slice(at))
  );
}

/** Strings and comments stay as they are. */
export function withStandIn(sql: Bytes, standIn: string | undefined): Bytes {
  if (standIn === undefined || !/utf8mb4/i.test(sql)) return sql;
  const code = sql.replace(QUOTED, (text) => (/^['"]utf8mb4\w*['"]$/i.test(text) ? text : ' '.repeat(text.length)));
  let result = '';
  let done = 0;
  for (const { 0: found, 1: collate, index } of code.matchAll(NAMING)) {
    if (collate === undefined && !lacksCollation(code, index)) continue;
    result += sql.slice(done, index) + (collate ?? `${found} COLLATE `) + standIn;
    done = index + found.length;
  }
  return result + sql.slice(done);
}
