import { toBytes } from '../../../text/bytes.ts';
import { DumpError } from './dump-error.ts';
import { stage } from './import/attempt.ts';
import { importNames } from './import/names.ts';
import { StartAgain, type Plan } from './import/plan.ts';
import type { ImportProgress, ImportReport } from './import/report.ts';
import { clearStaging, openAdmin, openStaging } from './import/staging.ts';
import { swap } from './import/swap.ts';
import { collationOf, takeLock } from './server/catalog.ts';
import { LOCK_TIMEOUT } from './server/errors.ts';
import { describeServer } from './server/facts.ts';
import { failedWith, ServerError, Session, type Connect } from './server/session.ts';
import { quoteName } from './sql/quote.ts';

export interface ImportOptions {
  connect: Connect;
  database: string;
  /** The account at localhost that the dump's views, triggers, routines and events will run as. */
  definer: string;
  file: string;
  /** Also drops what the dump doesn't name. */
  replace?: boolean;
  /** The database to take out of a dump of several. */
  from?: string;
  onProgress?: (progress: ImportProgress) => void;
  signal?: AbortSignal;
}

const LOCK_WAIT_SECONDS = 5;

/** Ends the statement that a session is waiting for. Over a new connection, as the administrator's may be busy too. */
async function interrupt(connect: Connect, session: Session): Promise<void> {
  const other = await Session.open(connect);
  await other.run(`KILL ${session.id}`).finally(() => other.end());
}

async function tryPlan(options: ImportOptions, admin: Session, plan: Plan): Promise<ImportReport> {
  const { connect, signal, replace = false } = options;
  const [database, names] = [toBytes(options.database), importNames(options.database)];
  const collation = await collationOf(admin, database);
  if (!collation) throw new DumpError(`There is no database ${options.database}.`);
  const server = await describeServer(admin);
  await clearStaging(admin, names);
  const staging = await openStaging(connect, admin, names, collation);
  // If this fails, the import still stops after the statement.
  const stop = (): void => void interrupt(connect, staging.session).catch(() => undefined);
  signal?.addEventListener('abort', stop);
  let staged;
  try {
    signal?.throwIfAborted();
    staged = await stage({ ...options, admin, server, staging, database, replace, plan });
  } finally {
    signal?.removeEventListener('abort', stop);
    await staging.session.end();
  }
  await takeLock(admin, names.swapLock, 60);
  signal?.throwIfAborted();
  await swap(admin, server, names, { ...staged.change, definer: `${quoteName(toBytes(options.definer))}@localhost` });
  return staged.report;
}

function explain(error: unknown, database: string): unknown {
  if (failedWith(error, LOCK_TIMEOUT)) {
    return new DumpError(
      `A script or an export kept a table of ${database} locked for a minute. Import again when it has ended.`,
    );
  }
  return error instanceof ServerError ? new DumpError(`The import into ${database} failed: ${error.message}`) : error;
}

/**
 * Runs a dump beside the database, and swaps the result in. If it fails or is aborted, the database is as it was; if
 * the server or this process dies, it is so after `recoverImports`.
 */
export async function importDump(options: ImportOptions): Promise<ImportReport> {
  const { connect, database, from, signal } = options;
  const names = importNames(database);
  const admin = await openAdmin(connect);
  try {
    if (!(await takeLock(admin, names.staging, LOCK_WAIT_SECONDS))) {
      throw new DumpError(`Another import into ${database} is running.`);
    }
    for (let plan: Plan = { from: from && toBytes(from) }; ;) {
      try {
        return await tryPlan(options, admin, plan);
      } catch (error) {
        signal?.throwIfAborted();
        if (!(error instanceof StartAgain)) throw explain(error, database);
        plan = { ...plan, ...error.change };
      } finally {
        // What can't be cleared now, as the server has gone, is cleared after its next start.
        await clearStaging(admin, names).catch(() => undefined);
      }
    }
  } finally {
    await admin.end();
  }
}
