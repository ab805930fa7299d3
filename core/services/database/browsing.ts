// Looking into a database: its tables, their rows, and the answers to SQL.
import { isUtf8 } from 'node:buffer';
import type { Connection, ConnectionOptions, FieldPacket, RowDataPacket } from 'mysql2/promise';
import { DatabaseError } from './error.ts';

/** Numbers that a double can't hold are text, and so are dates. Bytes that aren't UTF-8 are `0x` and hexadecimal. */
export type Cell = string | number | null;

export interface Rows {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
}

/** Of one statement. One that gives no rows has no columns. */
export interface SqlResult extends Rows {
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

export interface RowsPage extends Rows {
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

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

const isField = (value: unknown): value is FieldPacket => value instanceof Object && 'name' in value;

function toResult(answer: unknown, fields: unknown, limit: number): SqlResult {
  const all = listOf(answer);
  return {
    columns: listOf(fields).flatMap((field) => (isField(field) ? field.name : [])),
    rows: all.slice(0, limit).map((row) => listOf(row).map(toCell)),
    affectedRows: answer instanceof Object && 'affectedRows' in answer ? Number(answer.affectedRows) : 0,
    isCut: all.length > limit,
  };
}

/** The server commits each statement as it comes, and stops at the first that fails. */
export async function runSql(connection: Connection, sql: string, limit = Infinity): Promise<SqlResult[]> {
  // The same collation as a column has that names none.
  await connection.query('SET NAMES utf8mb4');
  if (limit < Infinity) await connection.query('SET sql_select_limit = ?', [limit + 1]);
  const [answer, fields] = await connection.query({ sql, rowsAsArray: true });
  const several = listOf(fields);
  if (several.length === 0 || isField(several[0])) return [toResult(answer, fields, limit)];
  return listOf(answer).map((one, at) => toResult(one, several[at], limit));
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
  const quoted = (name: string): string => `\`${name.replaceAll('`', '``')}\``;
  const table = quoted(query.table);
  const [keys] = await connection.query<RowDataPacket[]>(`SHOW KEYS FROM ${table} WHERE Key_name = 'PRIMARY'`);
  // The key comes last in any order, so that no row is on two pages.
  const order = [...(query.orderBy === undefined ? [] : [query.orderBy]), ...keys.map((key) => String(key.Column_name))]
    .map((column) => quoted(column) + (query.descending ? ' DESC' : ''))
    .join(', ');
  const [count, page] = await runSql(
    connection,
    `SELECT COUNT(*) FROM ${table};
     SELECT * FROM ${table} ${order === '' ? '' : `ORDER BY ${order}`} LIMIT ${query.limit} OFFSET ${query.offset}`,
  );
  if (!count || !page) throw new DatabaseError('system', `The server gave no rows of ${query.table}.`);
  return { columns: page.columns, rows: page.rows, total: Number(count.rows[0]?.[0]) };
}
