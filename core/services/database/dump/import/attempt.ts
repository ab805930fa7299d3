// One try at an import, from the file to a staging database that is ready for the swap.
import path from 'node:path';
import { toText, type Bytes } from '../../../../text/bytes.ts';
import { DumpError } from '../dump-error.ts';
import { decode } from '../file/decode.ts';
import { unpack } from '../file/unpack.ts';
import { collationOf, listDatabases, listEntries, listForeignKeys } from '../server/catalog.ts';
import type { Server } from '../server/facts.ts';
import type { Session } from '../server/session.ts';
import { CollationChoice } from './collation-choice.ts';
import { Existing } from './existing.ts';
import { StartAgain, type Plan } from './plan.ts';
import type { ImportProgress, ImportReport } from './report.ts';
import { ScriptRunner } from './script-runner.ts';
import { listNames, Sections } from './sections.ts';
import type { Staging } from './staging.ts';
import type { Change } from './swap.ts';

export interface Attempt {
  admin: Session;
  server: Server;
  staging: Staging;
  database: Bytes;
  file: string;
  replace: boolean;
  plan: Plan;
  onProgress?: (progress: ImportProgress) => void;
  signal?: AbortSignal;
}

const PROGRESS_STEPS = 500;

async function runFiles({ file, onProgress, signal }: Attempt, runner: ScriptRunner): Promise<void> {
  let [bytes, totalBytes, reported] = [0, 0, -Infinity];
  const report = (): void => {
    reported = bytes;
    onProgress?.({ bytes, totalBytes, statements: runner.statements, table: runner.table && toText(runner.table) });
  };
  for await (const part of unpack(file, (...read) => ([bytes, totalBytes] = read))) {
    await runner.runFile(part.name, await decode(part.chunks), () => {
      if (bytes - reported > totalBytes / PROGRESS_STEPS) report();
      signal?.throwIfAborted();
    });
  }
  report();
}

function checkSections({ file, database, plan }: Attempt, sections: Sections): void {
  const [name, found] = [path.basename(file), listNames(sections.found)];
  if (sections.undecided) {
    if (sections.found.has(database)) throw new StartAgain({ from: database });
    throw new DumpError(
      `${name} holds several databases: ${found}. Say which one to import, or export that one alone.`,
      undefined,
      [...sections.found].map(toText),
    );
  }
  if (sections.found.size === 0 && sections.skipped.size > 0) {
    throw new DumpError(`${name} holds only the server's own data (${listNames(sections.skipped)}), and no site's.`);
  }
  if (plan.from !== undefined && sections.found.size > 0 && !sections.found.has(plan.from)) {
    throw new DumpError(`${name} has no database ${toText(plan.from)}. It holds: ${found}.`);
  }
}

async function checkForeignKeys({ admin, staging, file }: Attempt, others: Bytes[]): Promise<void> {
  const keys = await listForeignKeys(admin, staging.database);
  const key = keys.find(({ parentDatabase }) => parentDatabase !== staging.database && others.includes(parentDatabase));
  if (!key) return;
  const problem = toText(`${key.child} has a foreign key to ${key.parentDatabase}.${key.parent}`);
  throw new DumpError(`In ${path.basename(file)}, ${problem}. A dump may use only the site's own database.`);
}

function planNotes({ latin1, exact }: Plan): Bytes[] {
  const tables = exact === 'all' ? 'some tables' : exact?.join(', ');
  return [
    ...(latin1 ? ['The dump names no character set and is not UTF-8, so it was read as latin1.'] : []),
    ...(tables
      ? [`Keys in ${tables} would have clashed under this server's closest collation, so a stricter one was used.`]
      : []),
  ];
}

export async function stage(attempt: Attempt): Promise<{ change: Omit<Change, 'definer'>; report: ImportReport }> {
  const { admin, server, staging, database, plan, replace } = attempt;
  const notes = new Set(planNotes(plan));
  const databases = await listDatabases(admin);
  const sections = new Sections(plan.from, databases);
  const collations = new CollationChoice(server, plan);
  const existing = new Existing(attempt);
  await existing.load(replace);
  const note = (sentence: Bytes): void => void notes.add(sentence);
  const runner = new ScriptRunner({ ...attempt, session: staging.session, sections, collations, existing, note });

  await runFiles(attempt, runner);
  if (runner.statements === 0) throw new DumpError(`${path.basename(attempt.file)} holds no SQL statements.`);
  checkSections(attempt, sections);
  await runner.finish();
  await checkForeignKeys(attempt, databases);

  const outgoing = await existing.settle();
  const incoming = await listEntries(admin, staging.database);
  const chosen = await collations.databaseDefault(admin, staging.database, replace || !existing.hadTables);
  const { swaps } = collations;
  for (const { from, to } of swaps) note(`This server lacks the collation ${from}, so ${to} stands in for it.`);
  if (sections.skipped.size > 0)
    note(`Other databases in the dump were left out: ${[...sections.skipped].join(', ')}.`);
  return {
    change: { database, incoming, outgoing, collation: chosen ?? (await collationOf(admin, database)) },
    report: {
      tables: incoming.filter(({ kind }) => kind === 'TABLE').map(({ name }) => toText(name)),
      keptTables: existing.keptTables.map(toText),
      statements: runner.statements,
      swappedCollations: swaps,
      notes: [...notes].map(toText),
    },
  };
}
