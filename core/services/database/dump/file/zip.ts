import path from 'node:path';
import crc32 from 'crc-32';
import { openPromise, type Entry, type ZipFile } from 'yauzl';
import { DumpError } from '../dump-error.ts';
import type { Chunks } from './peek.ts';

// Finder adds a "._" twin of each file, which has the same extension.
const CLUTTER = /(^|\/)(__MACOSX\/|\.[^/]*$|Thumbs\.db$)|\/$/;
const DUMP = /\.(my)?sql(\.gz)?$/i;

async function* checked(zip: ZipFile, entry: Entry): Chunks {
  const chunks: Chunks = await zip.openReadStreamPromise(entry);
  let sum = 0;
  for await (const chunk of chunks) {
    sum = crc32.buf(chunk, sum);
    yield chunk;
  }
  if (sum >>> 0 !== entry.crc32) throw new Error('its checksum is wrong');
}

async function findDumps(zip: ZipFile, name: string): Promise<Entry[]> {
  const dumps: Entry[] = [];
  let others = 0;
  let other: Entry | undefined;
  for await (const entry of zip.eachEntry()) {
    if (CLUTTER.test(entry.fileName)) continue;
    if (DUMP.test(entry.fileName)) dumps.push(entry);
    else [other, others] = [entry, others + 1];
  }
  if (dumps.length === 0 && other && others === 1) dumps.push(other);
  if (dumps.length === 0) throw new DumpError(`${name} holds no .sql file.`);
  if (dumps.some((entry) => entry.isEncrypted())) throw new DumpError(`${name} has a password. Unpack it first.`);
  // A zip of a whole site also holds its plugins' install and uninstall scripts.
  if (new Set(dumps.map((entry) => path.posix.dirname(entry.fileName))).size > 1) {
    const some = dumps.slice(0, 5).map((entry) => entry.fileName);
    throw new DumpError(`${name} has SQL files in several folders (${some.join(', ')}). Unpack it, and import one.`);
  }
  return dumps.sort((a, b) => a.fileName.localeCompare(b.fileName, 'en', { numeric: true }));
}

/** The SQL files of a zip, in the order of their names. `totalBytes` is the size of all of them. */
export async function* zippedDumps(file: string): AsyncIterable<{ name: string; chunks: Chunks; totalBytes: number }> {
  const zip = await openPromise(file, { autoClose: false });
  try {
    const dumps = await findDumps(zip, path.basename(file));
    const totalBytes = dumps.reduce((sum, entry) => sum + entry.uncompressedSize, 0);
    for (const entry of dumps) yield { name: entry.fileName, chunks: checked(zip, entry), totalBytes };
  } finally {
    zip.close();
  }
}
