// Puts what the staging database holds into the site's. That takes several statements, so a journal is written first,
// and for as long as it is there the whole swap can be undone, from any point and more than once.
import * as v from 'valibot';
import type { Bytes } from '../../../../text/bytes.ts';
import { collationOf, holdsRows, listEntries, setCollation, type Entry } from '../server/catalog.ts';
import type { Server } from '../server/facts.ts';
import type { Session } from '../server/session.ts';
import { createCode, dropCode, readAllCode, readCode, rehome } from '../server/stored-code.ts';
import { quoteBinary, quoteName, quoteText } from '../sql/quote.ts';
import type { ImportNames } from './names.ts';

const entry = v.object({
  kind: v.picklist(['TABLE', 'SEQUENCE', 'VIEW', 'TRIGGER', 'PROCEDURE', 'FUNCTION', 'EVENT']),
  name: v.string(),
});
const text = v.string();
const journalSchema = v.object({
  database: text,
  collation: text,
  incoming: v.array(entry),
  outgoingTables: v.array(text),
  outgoingCode: v.array(
    v.object({ ...entry.entries, sql: text, sqlMode: text, charset: text, collation: text, timeZone: text }),
  ),
});
type Journal = v.InferOutput<typeof journalSchema>;

export interface Change {
  database: Bytes;
  incoming: Entry[];
  outgoing: Entry[];
  collation: string;
  definer: Bytes;
}

const JOURNAL = 'roost-import-journal';

const move = (name: Bytes, from: Bytes, to: Bytes): Bytes => `${quoteName(from, name)} TO ${quoteName(to, name)}`;
const isCode = (candidate: Entry): boolean => !holdsRows(candidate);
const tableNames = (entries: Entry[]): Bytes[] => entries.filter(holdsRows).map(({ name }) => name);
const same = (a: Entry, b: Entry): boolean => a.kind === b.kind && a.name === b.name;

async function rename(admin: Session, moves: Bytes[]): Promise<void> {
  if (moves.length > 0) await admin.run(`RENAME TABLE ${moves.join(', ')}`);
}

/** A default that draws from a MariaDB sequence names the sequence's database, and a move doesn't change that. */
async function sequenceDefaults(admin: Session, staging: Bytes, database: Bytes): Promise<Bytes[]> {
  const old = `${quoteName(staging)}.`;
  const rows = await admin.texts(
    `SELECT table_name, column_name, column_default FROM information_schema.columns
     WHERE table_schema = ${quoteText(staging)} AND INSTR(column_default, ${quoteText(old)})`,
  );
  return rows.map(([table = '', column = '', value = '']) => {
    const moved = value.split(old).join(`${quoteName(database)}.`);
    return `ALTER TABLE ${quoteName(database, table)} ALTER ${quoteName(column)} SET DEFAULT (${moved})`;
  });
}

export async function swap(
  admin: Session,
  server: Server,
  { staging, backup }: ImportNames,
  change: Change,
): Promise<void> {
  const { database, incoming, outgoing } = change;
  const incomingCode = await readAllCode(admin, staging, incoming.filter(isCode));
  const repairs = server.mariadb ? await sequenceDefaults(admin, staging, database) : [];
  // A table with triggers can't leave its database.
  for (const code of incomingCode) await dropCode(admin, staging, code);
  const journal: Journal = {
    database,
    collation: await collationOf(admin, database),
    incoming,
    outgoingTables: tableNames(outgoing),
    outgoingCode: await readAllCode(admin, database, outgoing.filter(isCode)),
  };
  await admin.run(`CREATE DATABASE ${quoteName(backup)}`);
  await admin.run(`CREATE TABLE ${quoteName(backup, JOURNAL)} (entry LONGBLOB) ENGINE=InnoDB`);
  await admin.run(`INSERT INTO ${quoteName(backup, JOURNAL)} VALUES (${quoteBinary(JSON.stringify(journal))})`);

  for (const code of journal.outgoingCode) await dropCode(admin, database, code);
  await rename(admin, [
    ...journal.outgoingTables.map((name) => move(name, database, backup)),
    ...tableNames(incoming).map((name) => move(name, staging, database)),
  ]);
  for (const repair of repairs) await admin.run(repair);
  if (change.collation !== journal.collation) await setCollation(admin, database, change.collation);
  const rehomed = incomingCode.map((code) => rehome(code, server, staging, change.definer));
  const [failure] = await createCode(admin, database, rehomed);
  if (failure) throw failure;
  await admin.run(`DELETE FROM ${quoteName(backup, JOURNAL)}`);
}

/** Does nothing if no swap began, or if it was completed. */
export async function undoSwap(admin: Session, { staging, backup }: ImportNames): Promise<void> {
  const saved = new Set(tableNames(await listEntries(admin, backup)));
  const written = saved.has(JOURNAL) && (await admin.value(`SELECT entry FROM ${quoteName(backup, JOURNAL)}`));
  if (!written) return;
  const { database, collation, incoming, outgoingTables, outgoingCode } = v.parse(journalSchema, JSON.parse(written));
  // The database was dropped since.
  if (!(await collationOf(admin, database))) return;

  const present = await listEntries(admin, database);
  const staged = new Set(tableNames(await listEntries(admin, staging)));
  const arrived = tableNames(incoming).filter((name) => !staged.has(name) && tableNames(present).includes(name));
  const intact: Entry[] = [];
  for (const code of present.filter(isCode)) {
    const onArrival = code.table !== undefined && arrived.includes(code.table);
    if (!onArrival && ![...incoming, ...outgoingCode].some((other) => same(code, other))) continue;
    // If the swap failed as it waited for a table, dropping that table's triggers would fail in the same way.
    const { sql } = await readCode(admin, database, code);
    if (!onArrival && outgoingCode.some((old) => same(code, old) && old.sql === sql)) intact.push(code);
    else await dropCode(admin, database, code);
  }
  await rename(admin, [
    ...arrived.map((name) => move(name, database, staging)),
    ...outgoingTables.filter((name) => saved.has(name)).map((name) => move(name, backup, database)),
  ]);
  if ((await collationOf(admin, database)) !== collation) await setCollation(admin, database, collation);
  await createCode(
    admin,
    database,
    outgoingCode.filter((old) => !intact.some((code) => same(code, old))),
  );
  await admin.run(`DELETE FROM ${quoteName(backup, JOURNAL)}`);
}
