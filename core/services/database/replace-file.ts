import { randomUUID } from 'node:crypto';
import { open, rename, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';

/** Whenever the process dies, the file is the old one or the whole of the new one. Only this user can read it. */
export async function replaceFile(file: string, content: string | AsyncIterable<Uint8Array | string>): Promise<void> {
  const draft = path.join(path.dirname(file), `.ht-roost-${randomUUID()}.tmp`);
  try {
    const handle = await open(draft, 'wx', 0o600);
    try {
      await writeFile(handle, content);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(draft, file);
  } catch (error) {
    await rm(draft, { force: true });
    throw error;
  }
}
