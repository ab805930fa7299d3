import { bytesBody, type BytesBody, type StreamBody } from '../http/body.ts';
import type { Bytes } from '../text/bytes.ts';
import type { Request } from '../request/request.ts';

/** How much may wait to be read before the source is paused. */
const HIGH_WATER = 256 * 1024;
const LINE_FEED = 10;
const RETURN = 13;

export class TimedOut extends Error {
  constructor(timeoutMs: number) {
    super(`nothing came for ${String(timeoutMs / 1000)} s`);
  }
}

export interface Pausable {
  pause(): unknown;
  resume(): unknown;
}

/**
 * What a script or backend sends, on its way to a reader. It does the job of a `Readable`, at a fraction of the cost
 * for the usual response, which arrives whole.
 */
export class Inflow {
  /** Whether the source has sent everything. Some of it may still be unread. */
  ended = false;
  /** Called when the source is paused for want of a reader. */
  onFull: (() => void) | undefined;
  /** While this is set, silence is no failure. */
  patient = false;
  private chunks: Buffer[] = [];
  /** How much of the first chunk has been read. */
  private offset = 0;
  private size = 0;
  private paused = false;
  private failure: Error | undefined;
  private wake: (() => void) | undefined;
  private readonly source: Pausable;
  private readonly timeoutMs: number;

  constructor(source: Pausable, timeoutMs: number) {
    this.source = source;
    this.timeoutMs = timeoutMs;
  }

  push(chunk: Buffer): void {
    if (chunk.length === 0 || this.ended) return;
    this.chunks.push(chunk);
    this.size += chunk.length;
    if (this.size > HIGH_WATER && !this.paused) {
      this.paused = true;
      this.source.pause();
      this.onFull?.();
    }
    this.wake?.();
  }

  end(): void {
    if (this.failure) return;
    this.ended = true;
    this.resume();
    this.wake?.();
  }

  /** The reader still gets what came before. */
  fail(error: Error): void {
    if (!this.ended) this.failure ??= error;
    this.wake?.();
  }

  /** Tells a waiting reader that the source has done something other than send content. */
  stir(): void {
    this.wake?.();
  }

  /** Waits until the source does something. Rejects if it has failed, or stays silent. */
  more(): Promise<void> {
    if (this.failure) return Promise.reject(this.failure);
    this.resume();
    return new Promise((resolve) => {
      const timer = setTimeout(() => {
        if (this.patient) this.stir();
        else this.fail(new TimedOut(this.timeoutMs));
      }, this.timeoutMs);
      this.wake = () => {
        clearTimeout(timer);
        this.wake = undefined;
        resolve();
      };
    });
  }

  /** The next line without its line break, if all of it is here. One that is too long comes in parts. */
  takeLine(most: number): Bytes | undefined {
    let [first] = this.chunks;
    if (!first) return undefined;
    let end = first.indexOf(LINE_FEED, this.offset);
    if (end < 0 && this.chunks.length > 1) {
      first = this.takeAll();
      this.chunks = [first];
      this.size = first.length;
      end = first.indexOf(LINE_FEED);
    }
    const start = this.offset;
    const whole = end >= 0 && end - start <= most;
    if (!whole && first.length - start <= most) return undefined;
    this.offset = whole ? end + 1 : start + most;
    this.size -= this.offset - start;
    const stop = !whole ? this.offset : end > start && first[end - 1] === RETURN ? end - 1 : end;
    return first.toString('latin1', start, stop);
  }

  /** Everything that is here. */
  takeAll(): Buffer {
    const { chunks, offset } = this;
    if (chunks[0] && offset > 0) chunks[0] = chunks[0].subarray(offset);
    this.chunks = [];
    this.offset = this.size = 0;
    return chunks.length === 1 && chunks[0] ? chunks[0] : Buffer.concat(chunks);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Buffer> {
    while (this.size > 0 || !this.ended) {
      if (this.size > 0) yield this.takeAll();
      else await this.more();
    }
  }

  async discard(): Promise<void> {
    while (!this.ended) {
      this.takeAll();
      await this.more();
    }
  }

  /** The rest as a response's body. `close` frees the source, and `report` hears why the body was cut short. */
  toBody(
    request: Request,
    length: number | undefined,
    close: () => void,
    report: (error: unknown) => void,
  ): BytesBody | StreamBody {
    // Apache never has a gateway's body whole, so it neither cuts ranges from it nor measures it for HEAD.
    if (this.ended && request.exchange.head.method !== 'HEAD' && !request.headersIn.has('range')) {
      close();
      return bytesBody(this.takeAll());
    }
    return { kind: 'stream', chunks: reporting(this, report), length, close };
  }

  private resume(): void {
    if (!this.paused) return;
    this.paused = false;
    this.source.resume();
  }
}

async function* reporting(chunks: AsyncIterable<Buffer>, report: (error: unknown) => void): AsyncGenerator<Buffer> {
  try {
    yield* chunks;
  } catch (error) {
    report(error);
    throw error;
  }
}
