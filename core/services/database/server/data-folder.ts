// The server's data, with a note of which server may open it.
import { randomUUID } from 'node:crypto';
import { mkdir, readFile, rename, rm } from 'node:fs/promises';
import path from 'node:path';
import * as v from 'valibot';
import { namesIn } from '../../../platform/program-folders.ts';
import { DatabaseError } from '../error.ts';
import { replaceFile } from '../replace-file.ts';
import { installCommand } from './commands.ts';
import { startFailure } from './failures.ts';
import type { Release, ServerProgram } from './programs.ts';
import type { Runner } from './runner.ts';

const NOTE = 'made-by.json';
const UNFINISHED = 'unfinished-';

const schema = v.object({ kind: v.picklist(['MariaDB', 'MySQL']), version: v.string() });

export const dataFolderIn = (folder: string): string => path.join(folder, 'data');

/** Nothing, if there is no data yet. */
export async function readMaker(data: string): Promise<Release | undefined> {
  if (namesIn(data).length === 0) return undefined;
  const file = path.join(data, NOTE);
  try {
    return v.parse(schema, JSON.parse(await readFile(file, 'utf8')));
  } catch {
    throw new DatabaseError(
      'refused',
      `${file} is missing or damaged, so Roost can't tell which server may open the databases beside it. ` +
        'Write it anew, as in {"kind": "MariaDB", "version": "10.11.6"}, or move that folder away.',
    );
  }
}

export const writeMaker = (data: string, { kind, version }: Release): Promise<void> =>
  replaceFile(path.join(data, NOTE), `${JSON.stringify({ kind, version })}\n`);

/** The data folder appears only when it is complete. */
export async function initialise(
  data: string,
  server: ServerProgram,
  runner: Runner,
  signal: AbortSignal,
): Promise<void> {
  const parent = path.dirname(data);
  // A program that was writing to one of these may not have ended yet, so each attempt has a new name.
  for (const name of namesIn(parent).filter((one) => one.startsWith(UNFINISHED)))
    await rm(path.join(parent, name), { recursive: true, force: true }).catch(() => undefined);
  const draft = path.join(parent, UNFINISHED + randomUUID().slice(0, 8));
  await mkdir(draft, { mode: 0o700 });
  const temporary = runner.folder;
  const command = installCommand(server, { data: draft, temporary });
  const { succeeded, output } = await runner.run(command, { signal, variables: { TMPDIR: temporary } });
  if (!succeeded) {
    await rm(draft, { recursive: true, force: true, maxRetries: 3 });
    signal.throwIfAborted();
    throw startFailure(server, "couldn't set up its data", output);
  }
  await writeMaker(draft, server);
  if (namesIn(data).length === 0) await rm(data, { recursive: true, force: true });
  await rename(draft, data);
}
