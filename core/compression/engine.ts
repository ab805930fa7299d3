import { pipeline, type Transform } from 'node:stream';
import type { Zlib } from 'node:zlib';

export type Engine = Transform & Zlib;

/** The longest that a compressor keeps back what it has been given. */
const FLUSH_MS = 10;

async function* flushing(chunks: AsyncIterable<Buffer>, engine: Engine, flush: number): AsyncGenerator<Buffer> {
  let timer: NodeJS.Timeout | undefined;
  try {
    for await (const chunk of chunks) {
      yield chunk;
      timer ??= setTimeout(() => {
        timer = undefined;
        if (engine.writable) engine.flush(flush);
      }, FLUSH_MS);
    }
  } finally {
    clearTimeout(timer);
  }
}

/** Passes chunks through zlib at the reader's pace. With a kind of `flush`, a source that pauses isn't held back. */
export async function* throughEngine(
  chunks: AsyncIterable<Buffer>,
  engine: Engine,
  flush?: number,
): AsyncGenerator<Buffer> {
  // A failure on either side destroys the engine, and so reaches the reader.
  pipeline(flush === undefined ? chunks : flushing(chunks, engine, flush), engine, () => undefined);
  yield* engine;
}
