// Looking into a database: its tables, their rows, and the answers to SQL.
import { isUtf8 } from 'node:buffer';
import type { Connection, ConnectionOptions, RowDataPacket } from 'mysql2/promise';
import { quoteName } from './dump/sql/quote.ts';
import { answersOf, type Answer } from './answers.ts';
import { AS_BYTES, toGrid, type Grid } from './grid.ts';

/** Numbers that a double can't hold are text, and so are dates. Bytes that aren't UTF-8 are `0x` and hexadecimal. */
export type Cell = string | number | null;

/** Of one statement. One that gives no rows has no columns. */
export interface SqlResult {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
  readonly affectedRows: number;
  /** There are more rows than the limit. */
  readonly isCut: boolean;
}

export interface TableInfo {
  readonly name: string;
  readonly isView: boolean;
  /** The server's estimate. */
  readonly rows: number;
  readonly bytes: number;
}

export interface RowsQuery {
  readonly table: string;
  readonly offset: number;
  readonly limit: number;
  /** A column. The default is the primary key. */
  readonly orderBy?: string;
  readonly descending?: boolean;
}

export interface RowsPage extends Grid {
  readonly total: number;
}

/** What a connection needs for the functions here. */
export const BROWSING: ConnectionOptions = {
  charset: 'utf8mb4',
  multipleStatements: true,
  dateStrings: true,
  jsonStrings: true,
  supportBigNumbers: true,
  typeCast: (field, next) => {
    if (field.type !== 'BIT' && field.type !== 'GEOMETRY' && field.type !== 'VECTOR') return next();
    const bytes = field.buffer();
    if (bytes === null) return null;
    return field.type === 'BIT' && bytes.length <= 6 ? bytes.readUIntBE(0, bytes.length) : inHex(bytes);
  },
};

const inHex = (bytes: Buffer): string => `0x${bytes.toString('hex')}`;

function toCell(value: unknown): Cell {
  if (Buffer.isBuffer(value)) return isUtf8(value) ? value.toString() : inHex(value);
  return value === null || typeof value === 'string' || typeof value === 'number' ? value : JSON.stringify(value);
}

const toResult = ({ header, fields, rows }: Answer, limit: number): SqlResult => ({
  columns: fields.map(({ name }) => name),
  rows: rows.slice(0, limit).map((row) => row.map(toCell)),
  affectedRows: header?.affectedRows ?? 0,
  isCut: rows.length > limit,
});

/** The server commits each statement as it comes, and stops at the first that fails. */
export async function runSql(connection: Connection, sql: string, limit = Infinity): Promise<SqlResult[]> {
  // The same collation as a column has that names none.
  await connection.query('SET NAMES utf8mb4');
  if (limit < Infinity) await connection.query('SET sql_select_limit = ?', [limit + 1]);
  return answersOf(await connection.query({ sql, rowsAsArray: true })).map((answer) => toResult(answer, limit));
}

export async function listTables(connection: Connection): Promise<TableInfo[]> {
  // MySQL otherwise gives sizes that are up to a day old. MariaDB has no such setting.
  await connection.query('SET information_schema_stats_expiry = 0').catch(() => undefined);
  const [tables] = await connection.query<RowDataPacket[]>(
    `SELECT table_name AS name, table_type AS type, table_rows AS count, data_length + index_length AS bytes
     FROM information_schema.tables WHERE table_schema = DATABASE() ORDER BY table_name`,
  );
  return tables.map(({ name, type, count, bytes }) => ({
    name: String(name),
    isView: type === 'VIEW',
    rows: Number(count),
    bytes: Number(bytes),
  }));
}

export async function readRows(connection: Connection, query: RowsQuery): Promise<RowsPage> {
  const table = quoteName(query.table);
  const [keys] = await connection.query<RowDataPacket[]>(`SHOW KEYS FROM ${table} WHERE Key_name = 'PRIMARY'`);
  // The key comes last in any order, so that no row is on two pages.
  const order = [...(query.orderBy === undefined ? [] : [query.orderBy]), ...keys.map((key) => String(key.Column_name))]
    .map((column) => quoteName(column) + (query.descending ? ' DESC' : ''))
    .join(', ');
  await connection.query('SET NAMES utf8mb4');
  const [[counted]] = await connection.query<RowDataPacket[]>(`SELECT COUNT(*) AS total FROM ${table}`);
  const [rows, fields] = await connection.query<RowDataPacket[]>({
    sql: `SELECT * FROM ${table} ${order === '' ? '' : `ORDER BY ${order}`} LIMIT ${query.limit} OFFSET ${query.offset}`,
    ...AS_BYTES,
  });
  return { ...toGrid(rows, fields), total: Number(counted?.total) };
}
