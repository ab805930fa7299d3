// The supervisor of the programs that run beside Roost. Those that are only waited for, or let go, are in run.ts.
import { spawn, type ChildProcess, type ChildProcessByStdio } from 'node:child_process';
import { once } from 'node:events';
import type { Readable, Writable } from 'node:stream';
import { hasProcessGroups, signalTree, type Command } from './processes.ts';
import { reaperCommand } from './reaper.ts';
import type { Surroundings } from './run.ts';

export type Child = ChildProcessByStdio<Writable, Readable, Readable>;

/** A child that only takes input. */
export type Reader = ChildProcessByStdio<Writable, null, null>;

export interface ChildOptions extends Surroundings {
  /** The time between the request to end and the kill. Windows has no such request, and kills at once. */
  readonly graceMs?: number;
}

interface Ending {
  /** The time between the end of its input and the request to end. */
  readonly readingMs: number;
  readonly graceMs: number;
}

const GRACE_MS = 3000;
const READING_MS = 5000;

const ignore = (): void => undefined;
const inOwnGroup = { detached: hasProcessGroups(), windowsHide: true };
const tenths = (ms: number): string => String(Math.ceil(ms / 100));

/** The programs that one owner has started. None of them outlives it by more than its grace, even if it is killed. */
export class Children {
  private readonly running = new Map<ChildProcess, () => Promise<void>>();
  private reaper: Reader | undefined;

  /** A program that can't be started emits `error`, and has no `pid`. */
  start({ program, args }: Command, { graceMs = GRACE_MS, ...surroundings }: ChildOptions = {}): Child {
    return this.watch(spawn(program, args, { ...surroundings, ...inOwnGroup }), { readingMs: 0, graceMs });
  }

  /** For a program that should end with its input. It gets the time to read what is left before it is asked to. */
  startReader({ program, args }: Command, shell: boolean): Reader {
    const child = spawn(program, args, { shell, stdio: ['pipe', 'ignore', 'inherit'], ...inOwnGroup });
    return this.watch(child, { readingMs: READING_MS, graceMs: GRACE_MS });
  }

  /** Has a folder removed after the children, in case the owner is killed before it can do so itself. */
  removeAtEnd(folder: string): void {
    if (!folder.includes('\n')) this.tellReaper(`folder ${folder}`);
  }

  /** Ends a child that is still running, with whatever it has started. */
  async end(child: ChildProcess): Promise<void> {
    await this.running.get(child)?.();
  }

  async close(): Promise<void> {
    await Promise.all(Array.from(this.running.values(), (end) => end()));
    this.reaper?.stdin.end();
  }

  private watch<T extends Child | Reader>(child: T, ending: Ending): T {
    const { pid } = child.on('error', ignore);
    if (pid === undefined) return child;
    child.stdin.on('error', ignore);
    let ended: Promise<void> | undefined;
    this.running.set(child, () => (ended ??= this.stop(child, pid, ending)));
    this.tellReaper(`add ${String(pid)}:${tenths(ending.readingMs)}:${tenths(ending.graceMs)}`);
    child.once('exit', () => {
      this.running.delete(child);
      // What an ended child has started may still be there, deaf to the request.
      this.tellReaper(`${ended ? 'finish' : 'drop'} ${String(pid)}`);
    });
    return child;
  }

  private async stop(child: Child | Reader, pid: number, { readingMs, graceMs }: Ending): Promise<void> {
    const timers = [setTimeout(signalTree, readingMs + graceMs, pid, 'SIGKILL')];
    if (readingMs > 0) {
      child.stdin.end();
      timers.push(setTimeout(signalTree, readingMs, pid, 'SIGTERM'));
    } else signalTree(pid, 'SIGTERM');
    await once(child, 'exit').catch(ignore);
    timers.forEach(clearTimeout);
  }

  private tellReaper(line: string): void {
    const command = reaperCommand();
    if (!command) return;
    if (!this.reaper?.stdin.writable) {
      this.reaper = spawn(command.program, command.args, {
        ...inOwnGroup,
        cwd: '/',
        stdio: ['pipe', 'ignore', 'ignore'],
      });
      this.reaper.on('error', ignore).unref();
      this.reaper.stdin.on('error', ignore);
    }
    this.reaper.stdin.write(`${line}\n`);
  }
}
