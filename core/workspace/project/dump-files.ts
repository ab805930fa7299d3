// The SQL dumps that lie in a project.
import { readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { orNothing } from '../files/or-nothing.ts';
import type { DumpFile } from '../model/site.ts';
import type { ProjectFolders } from './sources.ts';

const DUMP = /^[^.].*\.sql(?:\.gz|\.zip)?$/i;
/** Deeper down, SQL files are an application's own: its migrations, or its installer's schema. */
const USUAL_FOLDER = /^_?(?:db|databases?|sql|mysql|(?:db[_-]?)?(?:dumps?|backups?)|exports?|wp-content)$/i;

const namesIn = (folder: string): string[] => orNothing(() => readdirSync(folder)) ?? [];

/** The likeliest first: one that is named after the database, and then the newest. */
export function findDumps({ folder, documentRoot }: ProjectFolders, database: string): DumpFile[] {
  const folders = [...new Set([folder, documentRoot])].flatMap((top) => [
    top,
    ...namesIn(top).flatMap((name) => (USUAL_FOLDER.test(name) ? path.join(top, name) : [])),
  ]);
  const dumps = [...new Set(folders)].flatMap((one) =>
    namesIn(one).flatMap((name) => {
      const file = path.join(one, name);
      const info = DUMP.test(name) ? orNothing(() => statSync(file)) : undefined;
      const isNamed = database !== '' && name.toLowerCase().includes(database.toLowerCase());
      return info?.isFile() && info.size > 0 ? { file, bytes: info.size, time: info.mtimeMs, isNamed } : [];
    }),
  );
  return dumps
    .sort((one, other) => Number(other.isNamed) - Number(one.isNamed) || other.time - one.time)
    .map(({ file, bytes }) => ({ file, bytes }));
}
