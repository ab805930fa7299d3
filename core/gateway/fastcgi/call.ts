import type { Bytes } from '../../text/bytes.ts';
import { toError } from '../../text/errors.ts';
import type { Link, Receiver } from '../backend/link.ts';
import { Inflow } from '../inflow.ts';
import { pump } from '../outflow.ts';
import type { Upload } from '../upload.ts';
import { encodeRecords, encodeStart, END_OF_INPUT, RECORD, RecordReader } from './records.ts';

const MAX_ERRORS = 64 * 1024;

export interface CallOptions {
  readonly params: Iterable<{ readonly name: Bytes; readonly value: Bytes }>;
  readonly upload: Upload | undefined;
  readonly keepAlive: boolean;
  readonly timeoutMs: number;
  readonly onErrors: (text: Bytes) => void;
}

/** What becomes of output that has no reader: it is thrown away, or it makes this side hang up. */
export type UnwantedOutput = 'ignore' | 'hang up';

/** One request to a FastCGI application. It releases the link when it is over. */
export class FastCgiCall implements Receiver {
  readonly output: Inflow;
  /** Whether it was ended from this side. */
  abandoned = false;
  private link: Link | undefined;
  private readonly options: CallOptions;
  private readonly records = new RecordReader();
  private errors: Bytes = '';
  private sending = false;
  private over = false;
  private unwanted: UnwantedOutput | undefined;

  constructor(link: Link, options: CallOptions) {
    this.link = link;
    this.options = options;
    this.output = new Inflow(link.socket, options.timeoutMs);
    link.receiver = this;
    const start = encodeStart(options.params, options.keepAlive);
    link.socket.write(options.upload ? start : start + END_OF_INPUT, 'latin1');
    if (options.upload) void this.send(link, options.upload);
  }

  /** Whether the application has ended the request, or is gone. */
  get isOver(): boolean {
    return !this.link;
  }

  data(chunk: Buffer): void {
    try {
      this.records.read(chunk, (type, content) => {
        if (type === RECORD.stdout) this.take(content);
        else if (type === RECORD.stderr) this.errors += content.toString('latin1');
        else if (type === RECORD.end) this.over = true;
      });
    } catch (error) {
      this.fail(error);
    }
    // A long message comes in several records.
    if (this.records.isEmpty || this.errors.length > MAX_ERRORS) this.flushErrors();
    if (!this.over) return;
    this.output.end();
    this.release(this.options.keepAlive && !this.sending && this.records.isEmpty);
  }

  closed(error: Error | undefined): void {
    this.fail(error ?? new Error('it closed the connection'));
  }

  /** Drops the connection, unless the call is over. */
  close(): void {
    if (!this.link) return;
    this.abandoned = true;
    this.fail(new Error('the client went away'));
  }

  /** Gives up on the output, and lets the application go on. */
  leave(unwanted: UnwantedOutput): void {
    if (!this.link || this.unwanted) return;
    this.abandoned = true;
    this.unwanted = unwanted;
    this.output.fail(new Error('the client went away'));
    this.link.socket.resume();
  }

  /** Takes what has come so far for the whole output, and lets the application go on. */
  finish(): void {
    this.unwanted = 'ignore';
    this.output.end();
  }

  private take(content: Buffer): void {
    // What came before the output is heard before it.
    this.flushErrors();
    if (!this.unwanted) this.output.push(content);
    // Not at once, since the end of the call may be in the same chunk.
    else if (this.unwanted === 'hang up' && content.length > 0) queueMicrotask(() => this.close());
  }

  private async send({ socket }: Link, upload: Upload): Promise<void> {
    this.sending = this.output.patient = true;
    try {
      await pump(upload.chunks, socket, this.options.timeoutMs, (chunk) =>
        socket.write(encodeRecords(RECORD.stdin, chunk)),
      );
      if (socket.writable) socket.write(END_OF_INPUT, 'latin1');
      this.sending = this.output.patient = false;
      this.output.stir();
    } catch (error) {
      this.fail(error);
    } finally {
      upload.close?.();
    }
  }

  private fail(error: unknown): void {
    this.output.fail(toError(error));
    this.release(false);
  }

  private flushErrors(): void {
    if (this.errors) this.options.onErrors(this.errors);
    this.errors = '';
  }

  private release(reusable: boolean): void {
    const { link } = this;
    this.link = undefined;
    this.flushErrors();
    link?.release(reusable);
  }
}
