// A request's body on its way to a backend, which may need to be told its length first.
import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { randomUUID } from 'node:crypto';
import { hasUnreadBody, readBody } from '../request/request-body.ts';
import type { Request } from '../request/request.ts';

/** A body of unknown length is read this far, in the hope that it ends. */
const PREFETCH = 16 * 1024;

export interface Upload {
  readonly chunks: AsyncIterable<Buffer>;
  readonly length: number | undefined;
  /** Frees the file that it may have been put in. */
  readonly close?: () => void;
}

async function* joined(start: readonly Buffer[], rest: AsyncIterator<Buffer>): AsyncGenerator<Buffer> {
  yield* start;
  for (let next = await rest.next(); !next.done; next = await rest.next()) yield next.value;
}

async function spool(chunks: AsyncIterable<Buffer>): Promise<Upload> {
  const name = path.join(os.tmpdir(), `roost-upload-${randomUUID()}`);
  const file = await fs.open(name, 'wx+', 0o600);
  const close = (): void => void file.close().catch(() => undefined);
  try {
    // Without a name it goes away when it is closed, however the server ends.
    await fs.unlink(name);
    await fs.writeFile(file, chunks);
    return { chunks: file.createReadStream({ start: 0, autoClose: false }), length: (await file.stat()).size, close };
  } catch (error) {
    close();
    throw error;
  }
}

/** The length that the client announced, unless a filter may change it. */
export function clientLength({ exchange, inputFilters }: Request): number | undefined {
  const length = exchange.head.headers.get('content-length');
  return length === undefined || inputFilters.length > 0 ? undefined : Number(length);
}

/** Whether the length must be found anew, behind the filters. */
export const mustMeasure = ({ exchange, inputFilters }: Request): boolean =>
  inputFilters.some(({ keepsLength }) => keepsLength) && exchange.head.headers.has('content-length');

/** With `needsLength`, a large body of unknown length goes through a temporary file. Throws what `readBody` throws. */
export async function prepareUpload(request: Request, needsLength: boolean): Promise<Upload | undefined> {
  if (!hasUnreadBody(request)) return undefined;
  const length = clientLength(request);
  const source = readBody(request)[Symbol.asyncIterator]();
  const start: Buffer[] = [];
  // The first read also shows a body that is too large, before the backend is troubled.
  for (let size = 0; length === undefined ? size < PREFETCH : start.length === 0;) {
    const next = await source.next();
    if (next.done) return { chunks: joined(start, source), length: size };
    start.push(next.value);
    size += next.value.length;
  }
  const chunks = joined(start, source);
  return length === undefined && needsLength ? spool(chunks) : { chunks, length };
}

export function announceLength({ headersIn }: Request, length: number): void {
  headersIn.set('Content-Length', String(length));
  headersIn.unset('transfer-encoding');
}

/** A script reads as many bytes as CONTENT_LENGTH says, so it is told whatever is known. */
export async function prepareScriptUpload(request: Request, needsLength: boolean): Promise<Upload | undefined> {
  const upload = await prepareUpload(request, needsLength || mustMeasure(request));
  if (upload?.length !== undefined) announceLength(request, upload.length);
  return upload;
}
