import { Readable } from 'node:stream';
import { toBuffer, toBytes, type Bytes } from '../../../text/bytes.ts';
import { syntaxOf, type Dialect } from './dialect/dialect.ts';
import { DumpError } from './dump-error.ts';
import { writeCode } from './export/code.ts';
import { portable } from './export/portable.ts';
import { tableRows } from './export/table-rows.ts';
import { importNames } from './import/names.ts';
import { collationOf, holdsRows, listEntries, takeLock, type Entry } from './server/catalog.ts';
import { describeServer } from './server/facts.ts';
import { Session, type Connect } from './server/session.ts';
import { unqualify } from './sql/qualifiers.ts';
import { quoteName, quoteText } from './sql/quote.ts';
import { tokenize } from './sql/tokens.ts';

// The collation is only a comment, so that loading the dump on a host leaves that database's default alone.
const header = (database: Bytes, collation: string): Bytes => `-- Roost SQL dump
-- Database: ${database.replace(/[\r\n]/g, ' ')}
-- Default collation: ${collation}

SET @OLD_COLLATION_CONNECTION = @@collation_connection, @OLD_CHARACTER_SET_CLIENT = @@character_set_client;
SET @OLD_CHARACTER_SET_RESULTS = @@character_set_results, @OLD_SQL_MODE = @@sql_mode, @OLD_TIME_ZONE = @@time_zone;
SET @OLD_FOREIGN_KEY_CHECKS = @@foreign_key_checks;
SET NAMES utf8mb4;
SET sql_mode = 'NO_AUTO_VALUE_ON_ZERO,ALLOW_INVALID_DATES', time_zone = '+00:00', foreign_key_checks = 0;
`;

const FOOTER = `
SET sql_mode = @OLD_SQL_MODE, time_zone = @OLD_TIME_ZONE, foreign_key_checks = @OLD_FOREIGN_KEY_CHECKS;
SET character_set_client = @OLD_CHARACTER_SET_CLIENT, character_set_results = @OLD_CHARACTER_SET_RESULTS;
SET collation_connection = @OLD_COLLATION_CONNECTION;
-- Dump completed
`;

async function writeTable(session: Session, dialect: Dialect, database: Bytes, { kind, name }: Entry): Promise<Bytes> {
  const table = quoteName(name);
  const tokens = tokenize(await session.value(`SHOW CREATE ${kind} ${table}`, 1), syntaxOf(dialect));
  unqualify(tokens, database);
  const created = `\nDROP ${kind} IF EXISTS ${table};\n${portable(
    tokens.filter((token) => token.edit !== ''),
    dialect,
  )};\n`;
  if (kind === 'TABLE') return created;
  return `${created}DO SETVAL(${table}, ${await session.value(`SELECT next_not_cached_value FROM ${table}`)}, 0);\n`;
}

/** Tables without transactions are in no snapshot, so they are locked until they have been read. */
async function lockUnversioned(locker: Session, database: Bytes): Promise<Set<Bytes>> {
  const rows = await locker.texts(
    `SELECT table_name FROM information_schema.tables
     WHERE table_schema = ${quoteText(database)} AND engine <> 'InnoDB' AND table_type <> 'SEQUENCE'`,
  );
  const locks = rows.flat().map((table) => `${quoteName(database, table)} READ`);
  if (locks.length > 0) await locker.run(`LOCK TABLES ${locks.join(', ')}`);
  return new Set(rows.flat());
}

async function* writeDatabase(reader: Session, locker: Session, name: string): AsyncIterable<Bytes> {
  const database = toBytes(name);
  const collation = await collationOf(reader, database);
  if (!collation) throw new DumpError(`There is no database ${name}.`);
  const server = await describeServer(reader);
  const { swapLock } = importNames(name);
  if (!(await takeLock(reader, swapLock, 120)))
    throw new DumpError(`An import into ${name} is being completed. Export again after it.`);
  const locked = await lockUnversioned(locker, database);
  await reader.run(`USE ${quoteName(database)}`);
  await reader.run('SET TRANSACTION ISOLATION LEVEL REPEATABLE READ');
  await reader.run('START TRANSACTION WITH CONSISTENT SNAPSHOT');
  const entries = await listEntries(reader, database);
  const tables = new Map<Entry, Bytes>();
  for (const table of entries.filter(holdsRows)) {
    // Once a transaction has read a table, nobody can alter or drop it.
    if (!locked.has(table.name)) await reader.rows(`SELECT 1 FROM ${quoteName(table.name)} LIMIT 0`);
    tables.set(table, await writeTable(reader, server, database, table));
  }
  const code = await writeCode(
    reader,
    server,
    database,
    entries.filter((entry) => !holdsRows(entry)),
  );
  await reader.rows(`SELECT RELEASE_LOCK(${quoteText(swapLock)})`);

  yield header(database, collation);
  for (const [table, definition] of tables) {
    yield definition;
    if (table.kind === 'TABLE') yield* tableRows(locked.has(table.name) ? locker : reader, database, table.name);
    if (locked.delete(table.name) && locked.size === 0) await locker.run('UNLOCK TABLES');
  }
  yield* code;
  yield FOOTER;
}

/** The database as it was at one moment, as SQL that both MariaDB and MySQL take. */
export function exportDump({ connect, database }: { connect: Connect; database: string }): Readable {
  async function* chunks(): AsyncIterable<Buffer> {
    const sessions: Session[] = [];
    const open = async (): Promise<Session> => {
      const session = await Session.open(connect);
      sessions.push(session);
      return session;
    };
    try {
      for await (const text of writeDatabase(await open(), await open(), database)) yield toBuffer(text);
      for (const session of sessions.splice(0)) await session.end();
    } finally {
      for (const session of sessions) session.destroy();
    }
  }
  return Readable.from(chunks(), { objectMode: false });
}
