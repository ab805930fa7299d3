import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { hasProcessGroups, reaperCommand, signalTree, type Command } from '../platform/processes.ts';
import type { Runtime } from '../request/runtime.ts';
import type { State } from '../request/store.ts';

export type Child = ChildProcessWithoutNullStreams;

/** How long a child has between the request to end and the kill. */
const GRACE_MS = 3000;

const ignore = (): void => undefined;

const isRunning = (child: Child): boolean =>
  child.pid !== undefined && child.exitCode === null && child.signalCode === null;

/** The programs that the server has started. None of them outlives it, even if it is killed. */
export class Children {
  private readonly running = new Set<Child>();
  private reaper: Child | undefined;

  /** A program that can't be started emits `error`, and has no `pid`. */
  start({ program, args }: Command, options: { cwd?: string; env: NodeJS.ProcessEnv }): Child {
    const child = spawn(program, args, { ...options, detached: hasProcessGroups(), windowsHide: true });
    child.on('error', ignore);
    const { pid } = child;
    if (pid === undefined) return child;
    child.stdin.on('error', ignore);
    this.running.add(child);
    this.tellReaper(`add ${String(pid)}`);
    child.once('exit', () => {
      if (this.running.delete(child)) this.tellReaper(`drop ${String(pid)}`);
    });
    return child;
  }

  /** Has a folder removed if the server is killed before it can do so itself. */
  removeWithServer(folder: string): void {
    if (!folder.includes('\n')) this.tellReaper(`folder ${folder}`);
  }

  /** Ends a child that is still running, with whatever it has started. */
  async end(child: Child): Promise<void> {
    const { pid } = child;
    if (pid === undefined || !isRunning(child)) return;
    signalTree(pid, 'SIGTERM');
    const timer = setTimeout(signalTree, GRACE_MS, pid, 'SIGKILL');
    await once(child, 'exit').catch(ignore);
    clearTimeout(timer);
  }

  async close(): Promise<void> {
    await Promise.all([...this.running].map((child) => this.end(child)));
    this.reaper?.stdin.end();
  }

  private tellReaper(line: string): void {
    const command = reaperCommand();
    if (!command) return;
    if (!this.reaper || !isRunning(this.reaper)) {
      this.reaper = spawn(command.program, command.args, { detached: true, cwd: '/' }).on('error', ignore);
      this.reaper.stdin.on('error', ignore);
    }
    this.reaper.stdin.write(`${line}\n`);
  }
}

export const children: State<Children, Runtime> = { create: () => new Children(), dispose: (all) => all.close() };
