import { importOf } from './import/names.ts';
import { clearStaging, openAdmin } from './import/staging.ts';
import { listDatabases, takeLock } from './server/catalog.ts';
import type { Connect } from './server/session.ts';

/** Enough for the server to notice that the process which held the lock has gone. */
const LOCK_WAIT_SECONDS = 5;

/** Undoes every import that was cut off, and removes what it left. One that is still running is left alone. */
export async function recoverImports({ connect }: { connect: Connect }): Promise<void> {
  const admin = await openAdmin(connect);
  try {
    const accounts = (await admin.texts('SELECT user FROM mysql.user')).flat();
    const found = [...(await listDatabases(admin)), ...accounts].flatMap((name) => importOf(name) ?? []);
    for (const names of new Map(found.map((each) => [each.staging, each])).values()) {
      if (await takeLock(admin, names.staging, LOCK_WAIT_SECONDS)) await clearStaging(admin, names);
    }
  } finally {
    await admin.end();
  }
}
