// Dumps on their way from or to a browser, which has a file's content and never its path.
import { randomUUID } from 'node:crypto';
import { appendFile, mkdir, open, rm, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { namesIn } from '../../platform/program-folders.ts';
import { fail } from '../failure-error.ts';
import type { Layout } from '../layout.ts';

const PIECE_BYTES = 2 ** 20;
/** A page that was closed halfway never ends its transfer. */
const ABANDONED_MS = 24 * 3600_000;

export interface Transfer {
  readonly id: string;
  /** For `importDatabase` or `exportDatabase`. */
  readonly file: string;
}

const rootOf = (layout: Layout): string => path.join(layout.database, 'transfers');

const isId = (name: string): boolean => /^[\da-f-]{36}$/.test(name);

const namesOf = (layout: Layout, id: string): string[] => (isId(id) ? namesIn(path.join(rootOf(layout), id)) : []);

function fileOf(layout: Layout, id: string): string {
  const [name] = namesOf(layout, id);
  if (name === undefined) fail('not-found', 'The file is no longer on its way. Try again.');
  return path.join(rootOf(layout), id, name);
}

export async function endTransfer(layout: Layout, id: string): Promise<void> {
  if (isId(id)) await rm(path.join(rootOf(layout), id), { recursive: true, force: true });
}

/** Makes an empty file. It keeps the name as far as every system allows, since an import's errors give that. */
export async function beginTransfer(layout: Layout, name: string): Promise<Transfer> {
  const [root, id] = [rootOf(layout), randomUUID()];
  for (const earlier of namesIn(root)) {
    const info = await stat(path.join(root, earlier)).catch(() => undefined);
    if (info && Date.now() - info.mtimeMs > ABANDONED_MS) await endTransfer(layout, earlier);
  }
  await mkdir(path.join(root, id), { recursive: true, mode: 0o700 });
  // A site's folder may hold the workspace.
  await writeFile(path.join(root, '.htaccess'), 'Require all denied\n');
  const file = path.join(root, id, name.slice(-80).replace(/[\0-\x1f"*/:<>?\\|]|^\.|[. ]$|^$/g, '_'));
  await writeFile(file, '', { mode: 0o600 });
  return { id, file };
}

export const addToTransfer = async (layout: Layout, id: string, base64: string): Promise<void> =>
  appendFile(fileOf(layout, id), base64, 'base64');

/** The next piece in base64, which is empty at the end. */
export async function readTransfer(layout: Layout, id: string, offset: number): Promise<string> {
  const handle = await open(fileOf(layout, id));
  try {
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(PIECE_BYTES), 0, PIECE_BYTES, offset);
    return buffer.toString('base64', 0, bytesRead);
  } finally {
    await handle.close();
  }
}
