// Sends a request's body to a script or backend, at the pace at which it is read there.
import type { Writable } from 'node:stream';
import { toError } from '../text/errors.ts';
import { TimedOut, type Inflow } from './inflow.ts';

/** Resolves when there is room again, or no longer any reader. */
export function drained(sink: Writable, timeoutMs: number): Promise<void> {
  return new Promise((resolve, reject) => {
    const stop = (): void => {
      clearTimeout(timer);
      sink.off('drain', ready).off('close', ready);
    };
    const ready = (): void => {
      stop();
      resolve();
    };
    const timer = setTimeout(() => {
      stop();
      reject(new TimedOut(timeoutMs));
    }, timeoutMs);
    sink.on('drain', ready).on('close', ready);
  });
}

/** Reads the body to its end even if the other side has lost interest, so that a fault in it still shows. */
export async function pump(
  chunks: AsyncIterable<Buffer>,
  sink: Writable,
  timeoutMs: number,
  write: (chunk: Buffer) => void = (chunk) => sink.write(chunk),
): Promise<void> {
  for await (const chunk of chunks) {
    if (!sink.writable || chunk.length === 0) continue;
    write(chunk);
    if (sink.writableNeedDrain) await drained(sink, timeoutMs);
  }
}

/** Waits until the body is sent, unless the answer piles up first: a script that echoes would then wait for ever. */
export function sentOrAnswered(sending: Promise<void>, answer: Inflow): Promise<void> {
  return new Promise((resolve, reject) => {
    answer.onFull = resolve;
    sending.then(resolve, (error: unknown) => {
      const failure = toError(error);
      reject(failure);
      answer.fail(failure);
    });
  });
}
