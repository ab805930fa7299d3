// Passes on what a script prints, the moment that it does. The library would hold it back until the script pauses.
import fs from 'node:fs';
import { RECORD } from '../../gateway/fastcgi/records.ts';
import { toBuffer, type Bytes } from '../../text/bytes.ts';
import { STATUS_ALIAS } from '../prelude.ts';
import { CELL, MAX_BACKLOG, type Tell, type ToAttendant } from './channel.ts';
import type { PhpRuntime } from './runtime.ts';

/** Emscripten's number for it. */
const EPIPE = 64;

/** PHP writes a head like JSON, but with each line's bytes as they are. This is its end. */
const HEAD_END = '"__terminator__"]}';

export class Output {
  private readonly runtime: PhpRuntime;
  private readonly cells: Int32Array;
  private readonly tell: Tell<ToAttendant>;
  private head: Bytes = '';
  private knowsClientLeft = false;

  constructor(runtime: PhpRuntime, cells: Int32Array, tell: Tell<ToAttendant>) {
    this.runtime = runtime;
    this.cells = cells;
    this.tell = tell;
    this.takeOver('/request/headers', (chunk) => this.takeHead(chunk));
    this.takeOver('/request/stdout', (chunk) => this.takeBody(chunk));
    this.takeOver('/request/stderr', (chunk) => this.takeErrors(chunk));
  }

  /** Call it when the script has ended. */
  end(): void {
    this.head = '';
    this.knowsClientLeft = false;
    this.tell({ kind: 'ended' });
  }

  private get clientLeft(): boolean {
    return Atomics.load(this.cells, CELL.clientLeft) === 1;
  }

  private takeOver(device: string, take: (chunk: Buffer) => void): void {
    const { files } = this.runtime;
    const write = (_: unknown, heap: Int8Array, offset: number, length: number): number => {
      if (length > 0) take(Buffer.from(heap.buffer, heap.byteOffset + offset, length));
      return length;
    };
    files.registerDevice(files.stat(device).rdev, { write });
  }

  private takeHead(chunk: Buffer): void {
    this.head += chunk.toString('latin1');
    if (!this.head.endsWith(HEAD_END)) return;
    const status = Number(/\d+/.exec(this.head)?.[0]);
    const quoted = this.head.slice(this.head.indexOf('[')).matchAll(/"(.*)",\n/g);
    const lines = Array.from(quoted, ([, line = '']) =>
      line.replace(/\\(.)/g, '$1').replace(/^status:/i, `${STATUS_ALIAS}:`),
    );
    const statusLine = `Status: ${String(status)} ${this.runtime.instance.reasonFor(status) ?? ''}`;
    this.head = '';
    this.send(RECORD.stdout, toBuffer([statusLine, ...lines.filter(Boolean), '', ''].join('\r\n')));
  }

  private takeBody(chunk: Buffer): void {
    if (!this.clientLeft) this.send(RECORD.stdout, chunk);
    else if (!this.knowsClientLeft) {
      // Only once: a script that ignores this would try the same bytes again for ever.
      this.knowsClientLeft = true;
      throw new this.runtime.files.ErrnoError(EPIPE);
    }
  }

  private takeErrors(chunk: Buffer): void {
    if (this.clientLeft) fs.writeSync(2, chunk);
    else this.send(RECORD.stderr, chunk);
  }

  private send(type: number, chunk: Buffer): void {
    const { cells } = this;
    for (let start = 0; start < chunk.length; start += MAX_BACKLOG) {
      // A copy, since a message would carry the whole of PHP's memory.
      const content = new Uint8Array(chunk.subarray(start, start + MAX_BACKLOG));
      let backlog = Atomics.add(cells, CELL.backlog, content.length) + content.length;
      this.tell({ kind: 'record', type, content });
      for (; backlog > MAX_BACKLOG; backlog = Atomics.load(cells, CELL.backlog))
        Atomics.wait(cells, CELL.backlog, backlog);
    }
  }
}
