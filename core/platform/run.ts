// Programs that need no supervisor: short commands, and those whose life is tied to something else.
import {
  execFile,
  spawn,
  spawnSync,
  type ChildProcess,
  type ExecFileException,
  type StdioOptions,
} from 'node:child_process';
import { Readable } from 'node:stream';
import { toError } from '../text/errors.ts';
import type { Command } from './processes.ts';

/** Both are Roost's own unless given. */
export interface Surroundings {
  readonly cwd?: string;
  readonly env?: NodeJS.ProcessEnv;
}

export interface RunOptions extends Surroundings {
  readonly timeoutMs: number;
  readonly input?: string | Buffer | Readable;
}

export interface Outcome {
  /** Missing if it ended with status 0. The message goes after the program's name; a system's error is its `cause`. */
  readonly failure?: Error;
  readonly stdout: string;
  readonly stderr: string;
}

const MAX_OUTPUT_BYTES = 64 << 20;

const unrunnable = (cause: unknown): Error => new Error(`can't be run: ${toError(cause).message}`, { cause });

function failureOf(error: ExecFileException, timeoutMs: number): Error {
  if (typeof error.code === 'string') return unrunnable(error);
  if (error.killed) return new Error(`didn't end within ${String(timeoutMs / 1000)} s`);
  return new Error(`ended with ${error.signal ?? `status ${String(error.code)}`}`);
}

/** Runs a short command to its end, and never rejects. It is killed at the time limit, or if its input fails. */
export function run({ program, args }: Command, { timeoutMs, input, ...surroundings }: RunOptions): Promise<Outcome> {
  const options = { ...surroundings, timeout: timeoutMs, maxBuffer: MAX_OUTPUT_BYTES, windowsHide: true };
  return new Promise<Outcome>((resolve, reject) => {
    const child = execFile(program, args, { ...options, killSignal: 'SIGKILL' }, (error, stdout, stderr) => {
      resolve({ failure: error ? failureOf(error, timeoutMs) : undefined, stdout, stderr });
    });
    const stdin = child.stdin?.on('error', () => undefined);
    if (!stdin || !(input instanceof Readable)) return void stdin?.end(input);
    input.pipe(stdin);
    input.on('error', reject).on('error', () => child.kill('SIGKILL'));
  }).catch((error: unknown) => ({ failure: unrunnable(error), stdout: '', stderr: '' }));
}

/** Only for reading a configuration, which can't wait. Gives the output, or nothing if the program didn't run. */
export function runBlocking({ program, args }: Command, timeoutMs: number): string | undefined {
  const { error, stdout } = spawnSync(program, args, { timeout: timeoutMs, encoding: 'utf8', windowsHide: true });
  return error ? undefined : stdout;
}

/** Starts a program as a part of this process: in its group, so that whatever ends the group ends both. */
export const startAttached = (
  { program, args }: Command,
  options: Surroundings & { readonly stdio?: StdioOptions; readonly shell?: boolean },
): ChildProcess => spawn(program, args, options);

/** Starts a program that is to outlive Roost. Until it is told to `unref`, Roost waits for it. */
export const startDetached = ({ program, args }: Command, stdio: StdioOptions = 'ignore'): ChildProcess =>
  spawn(program, args, { detached: true, stdio });
