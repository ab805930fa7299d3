// What an import makes on the server, named after the database that it fills.
import { createHash } from 'node:crypto';

export interface ImportNames {
  /** The database that the dump runs in, the account that runs it, and the lock of the whole import. */
  staging: string;
  /** The database that holds the journal and the replaced tables until the import is through. */
  backup: string;
  /** Held while the database is half changed. */
  swapLock: string;
}

const IMPORT_DATABASE = /^roost_(?:import|backup)_([0-9a-f]{16})$/;

const namesOf = (id: string): ImportNames => ({
  staging: `roost_import_${id}`,
  backup: `roost_backup_${id}`,
  swapLock: `roost_swap_${id}`,
});

export const importNames = (database: string): ImportNames =>
  namesOf(createHash('sha256').update(database).digest('hex').slice(0, 16));

/** The import that a database or an account belongs to. Undefined for a site's own. */
export function importOf(name: string): ImportNames | undefined {
  const id = IMPORT_DATABASE.exec(name)?.[1];
  return id === undefined ? undefined : namesOf(id);
}
