// From a file to the SQL that it holds, whatever it is packed in. A file is known by its content, not by its name.
import fs from 'node:fs';
import path from 'node:path';
import { pipeline, Readable } from 'node:stream';
import zlib from 'node:zlib';
import { toError } from '../../../../text/errors.ts';
import { systemCode } from '../../../../platform/system-error.ts';
import { DumpError } from '../dump-error.ts';
import { peek, type Chunks } from './peek.ts';
import { zippedDumps } from './zip.ts';

/** One file of SQL. Its bytes must be read before the next part is asked for. */
export interface Part {
  name: string;
  chunks: Chunks;
}

export type OnRead = (bytes: number, totalBytes: number) => void;

const OTHER_FORMATS: [RegExp, string][] = [
  [/^BZh\d1AY/, 'is packed with bzip2. Unpack it first'],
  [/^\xfd7zXZ/, 'is packed with xz. Unpack it first'],
  [/^\x28\xb5\x2f\xfd/, 'is packed with zstd. Unpack it first'],
  [/^7z\xbc\xaf/, 'is a 7-Zip archive. Unpack it first'],
  [/^Rar!/, 'is a RAR archive. Unpack it first'],
  [/^PK\x03\x04/, 'is a zip inside another archive. Unpack it first'],
  [/^[^]{257}ustar[\0 ]/, 'is a tar archive. Unpack it, and import the SQL file in it'],
  [/^(SQLite format 3|PRAGMA foreign_keys)/, 'comes from SQLite, not from MySQL or MariaDB'],
  [/^(PGDMP|--\r?\n-- PostgreSQL database)/, 'comes from PostgreSQL, not from MySQL or MariaDB'],
  [/^(\xef\xbb\xbf)?\s*</, 'is not a SQL dump: it holds HTML, XML or PHP. A download may have given an error page'],
  [/^(\x89PNG|\xff\xd8\xff|GIF8|%PDF)/, 'is not a SQL dump'],
];

function unreadable(name: string, error: unknown): DumpError {
  if (error instanceof DumpError) return error;
  const code = systemCode(error);
  if (code === 'ENOENT') return new DumpError(`There is no file ${name}.`);
  if (code === 'EISDIR') return new DumpError(`${name} is a folder. Name the dump in it.`);
  const problem = code?.startsWith('E') ? "can't be read" : 'is damaged or was cut short';
  return new DumpError(`${name} ${problem} (${toError(error).message}).`);
}

async function* unwrap(name: string, packed: Chunks): Chunks {
  try {
    const { head, chunks } = await peek(packed, 512);
    if (head.startsWith('\x1f\x8b')) {
      // An error reaches the reader through the last stream.
      const gunzip = zlib.createGunzip({ chunkSize: 65536 });
      yield* unwrap(
        name,
        pipeline(Readable.from(chunks, { objectMode: false }), gunzip, () => undefined),
      );
      return;
    }
    const problem = OTHER_FORMATS.find(([signature]) => signature.test(head))?.[1];
    if (problem) throw new DumpError(`${name} ${problem}.`);
    yield* chunks;
  } catch (error) {
    throw unreadable(name, error);
  }
}

async function isZip(file: string): Promise<boolean> {
  const handle = await fs.promises.open(file);
  try {
    const { buffer } = await handle.read(Buffer.alloc(4), 0, 4, 0);
    return /^PK(\x03\x04|\x05\x06)/.test(buffer.toString('latin1'));
  } finally {
    await handle.close();
  }
}

export async function* unpack(file: string, onRead?: OnRead): AsyncIterable<Part> {
  let read = 0;
  async function* counted(chunks: Chunks, total: number): Chunks {
    for await (const chunk of chunks) {
      onRead?.((read += chunk.length), total);
      yield chunk;
    }
  }
  const name = path.basename(file);
  try {
    if (await isZip(file)) {
      for await (const part of zippedDumps(file)) {
        const partName = `${part.name} in ${name}`;
        yield { name: partName, chunks: unwrap(partName, counted(part.chunks, part.totalBytes)) };
      }
      return;
    }
    const { size } = await fs.promises.stat(file);
    const stream = fs.createReadStream(file);
    try {
      yield { name, chunks: unwrap(name, counted(stream, size)) };
    } finally {
      stream.destroy();
    }
  } catch (error) {
    throw unreadable(systemCode(error) ? file : name, error);
  }
}
