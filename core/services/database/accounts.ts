// The databases in the server. Each has one account, with every right to it and none to any other.
import { createHash, createHmac } from 'node:crypto';
import type { Connection, RowDataPacket } from 'mysql2/promise';
import { isDatabaseName } from '../../request/local-services.ts';
import { importOf } from './dump/import/names.ts';

export interface Account {
  readonly database: string;
  readonly user: string;
  readonly password: string;
}

/** MySQL allows 32 characters. The ending keeps it apart from the server's own accounts, and from a similar name. */
const userOf = (database: string): string =>
  `${database.slice(0, 25)}_${createHash('sha256').update(database).digest('hex').slice(0, 6)}`;

/** `secret` is the workspace's. */
export const accountOf = (database: string, secret: string): Account => ({
  database,
  user: userOf(database),
  password: createHmac('sha256', secret).update(database).digest('hex').slice(0, 32),
});

/** Makes whichever of the database and its account is missing. */
export async function provide(admin: Connection, { database, user, password }: Account): Promise<void> {
  await admin.query('CREATE DATABASE IF NOT EXISTS ??', [database]);
  await admin.query("CREATE USER IF NOT EXISTS ?@'localhost' IDENTIFIED BY ?", [user, password]);
  await admin.query("ALTER USER ?@'localhost' IDENTIFIED BY ?", [user, password]);
  // In a grant, an underscore stands for any character.
  await admin.query("GRANT ALL ON ??.* TO ?@'localhost'", [database.replaceAll('_', '\\_'), user]);
}

export async function drop(admin: Connection, database: string): Promise<void> {
  const user = userOf(database);
  // An open transaction would hold it up for good.
  const [sessions] = await admin.query<RowDataPacket[]>(
    'SELECT id AS id FROM information_schema.processlist WHERE user = ?',
    [user],
  );
  for (const { id } of sessions) await admin.query('KILL ?', [id]).catch(() => undefined);
  await admin.query('DROP DATABASE IF EXISTS ??', [database]);
  await admin.query("DROP USER IF EXISTS ?@'localhost'", [user]);
}

export interface StoredDatabase {
  readonly name: string;
  readonly tables: number;
  readonly bytes: number;
}

export async function listStored(admin: Connection): Promise<StoredDatabase[]> {
  const [rows] = await admin.query<RowDataPacket[]>(
    `SELECT s.schema_name AS name, COUNT(t.table_name) AS tables, SUM(t.data_length + t.index_length) AS bytes
     FROM information_schema.schemata s LEFT JOIN information_schema.tables t ON t.table_schema = s.schema_name
     GROUP BY s.schema_name ORDER BY s.schema_name`,
  );
  return rows
    .map((row) => ({ name: String(row.name), tables: Number(row.tables), bytes: Number(row.bytes) }))
    .filter(({ name }) => isDatabaseName(name) && !importOf(name));
}
