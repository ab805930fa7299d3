import type { Bytes } from '../../../../text/bytes.ts';

export type Chunks = AsyncIterable<Buffer>;

/** The first `length` bytes, or fewer if there are no more, and all of the chunks again. */
export async function peek(source: Chunks, length: number): Promise<{ head: Bytes; chunks: Chunks }> {
  const iterator = source[Symbol.asyncIterator]();
  let first = Buffer.alloc(0);
  while (first.length < length) {
    const next = await iterator.next();
    if (next.done) break;
    first = Buffer.concat([first, next.value]);
  }
  async function* again(): Chunks {
    try {
      yield first;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return { head: first.toString('latin1', 0, length), chunks: again() };
}
