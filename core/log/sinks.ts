// The open ends of the logs: files, programs and syslog.
import fs from 'node:fs';
import { Children, type Reader } from '../platform/children.ts';
import { diskPath, toText, type Bytes } from '../text/bytes.ts';
import { reaches, type LogLevel } from './levels.ts';
import type { LogTarget } from './target.ts';

interface Sink {
  open(): void;
  write(text: Bytes): void;
  close(): void;
}

class FileSink implements Sink {
  private readonly path: Bytes;
  private readonly rotateAt: number;
  private fd: number | undefined;
  private size = 0;

  constructor(path: Bytes, rotateAt: number) {
    this.path = path;
    this.rotateAt = rotateAt;
  }

  open(): number {
    if (this.fd !== undefined) return this.fd;
    this.fd = fs.openSync(diskPath(this.path), 'a', 0o644);
    this.size = fs.fstatSync(this.fd).size;
    return this.fd;
  }

  write(text: Bytes): void {
    this.size += fs.writeSync(this.open(), text, null, 'latin1');
    if (this.size < this.rotateAt) return;
    this.close();
    fs.renameSync(diskPath(this.path), diskPath(`${this.path}.1`));
    this.open();
  }

  close(): void {
    if (this.fd !== undefined) fs.closeSync(this.fd);
    this.fd = undefined;
  }
}

/** Lines for a program that has stopped reading are dropped beyond this, so that it can't fill the memory. */
const MAX_UNREAD_BYTES = 16 << 20;

class ProgramSink implements Sink {
  private readonly children: Children;
  private readonly start: () => Reader;
  private child: Reader | undefined;

  constructor(children: Children, command: readonly Bytes[], shell: boolean, report: (error: Error) => void) {
    const [program = '', ...args] = command.map(toText);
    this.children = children;
    this.start = () => {
      const child = children.startReader({ program, args }, shell).on('error', report);
      if (child.pid === undefined) throw new Error(`${program} can't be started`);
      return child;
    };
  }

  /** A program that has ended, or has closed its input, is started again for the next line. */
  open(): Reader {
    if (!this.child?.stdin.writable) this.close();
    return (this.child ??= this.start());
  }

  write(text: Bytes): void {
    const { stdin } = this.open();
    if (stdin.writableLength < MAX_UNREAD_BYTES) stdin.write(text, 'latin1');
  }

  close(): void {
    if (this.child) void this.children.end(this.child);
    this.child = undefined;
  }
}

const standardError: Sink = {
  open: () => undefined,
  write: (text) => void fs.writeSync(2, text, null, 'latin1'),
  close: () => undefined,
};

export interface LogRotation {
  /** Only files in this folder rotate. It ends in a slash. */
  readonly folder: Bytes;
  /** At this size a file becomes `NAME.1`, replacing the one before. */
  readonly bytes: number;
}

/** What a pipe takes in one piece, and so what Apache collects under BufferedLogs. */
const BUFFER_SIZE = 4096;

/** Every log that a server writes to. A log that can't be written never fails a request. */
export class LogSinks {
  private readonly rotation: LogRotation | undefined;
  private readonly sinks = new Map<string, Sink>();
  private waiting = new Map<Sink, Bytes>();
  private readonly buffered = new Map<Sink, Bytes>();
  /** Apart from the server's other children, whose last words they have to take. */
  private readonly children = new Children();
  private hasComplained = false;

  constructor(rotation?: LogRotation) {
    this.rotation = rotation;
  }

  /** Throws the system's error, so that a configuration with an unusable log is refused. */
  open(target: LogTarget): void {
    this.sinkFor(target, 'notice').open();
  }

  /** `text` is whole lines. Those of one turn of the event loop go out together. */
  write(target: LogTarget, text: Bytes, level: LogLevel = 'info'): void {
    this.send(this.sinkFor(target, level), text);
  }

  /** Holds `text` back until the log's buffer has no room for more, or the logs are closed. */
  writeBuffered(target: LogTarget, text: Bytes): void {
    const sink = this.sinkFor(target, 'info');
    const held = this.buffered.get(sink) ?? '';
    const fits = held.length + text.length <= BUFFER_SIZE;
    if (!fits) this.send(sink, held);
    this.buffered.set(sink, fits ? held + text : text);
  }

  /** Closes everything. A later write opens its log again, which is how a reload picks up a moved file. */
  close(): void {
    for (const [sink, text] of this.buffered) this.send(sink, text);
    this.buffered.clear();
    this.flush();
    for (const sink of this.sinks.values()) sink.close();
    this.sinks.clear();
  }

  /** Closes everything, and waits for the programs to take their last lines and end. */
  async stop(): Promise<void> {
    this.close();
    await this.children.close();
  }

  private send(sink: Sink, text: Bytes): void {
    if (this.waiting.size === 0) process.nextTick(this.flush);
    this.waiting.set(sink, (this.waiting.get(sink) ?? '') + text);
  }

  private readonly flush = (): void => {
    for (const [sink, text] of this.waiting) {
      try {
        sink.write(text);
      } catch (error) {
        this.complain(error);
      }
    }
    this.waiting = new Map();
  };

  private readonly complain = (error: unknown): void => {
    if (!this.hasComplained) console.error(`Roost can't write a log: ${String(error)}`);
    this.hasComplained = true;
  };

  private sinkFor(target: LogTarget, level: LogLevel): Sink {
    const key = target.kind === 'syslog' ? `${target.key} ${level}` : target.key;
    let sink = this.sinks.get(key);
    if (!sink) this.sinks.set(key, (sink = this.create(target, level)));
    return sink;
  }

  private create(target: LogTarget, level: LogLevel): Sink {
    const { rotation } = this;
    switch (target.kind) {
      case 'file':
        return new FileSink(
          target.path,
          rotation && target.path.startsWith(rotation.folder) ? rotation.bytes : Infinity,
        );
      case 'program':
        return new ProgramSink(this.children, target.command, target.shell, this.complain);
      case 'syslog': {
        // Node can't open syslog's datagram socket, so the lines go through the system's `logger`.
        const priority = `${target.facility}.${reaches(level, 'debug') ? level : 'debug'}`;
        return new ProgramSink(this.children, ['logger', '-t', target.tag, '-p', priority], false, this.complain);
      }
      case 'stderr':
        return standardError;
    }
  }
}
