// Runs the database's programs, and owns the folder for their sockets. Neither outlives Roost.
import fs from 'node:fs';
import { Children } from '../../../platform/children.ts';
import { makeSocketFolder } from '../../../platform/private-sockets.ts';
import { essentialVariables, type Command } from '../../../platform/processes.ts';

const KEPT_OUTPUT = 16_000;

interface RunOptions {
  readonly variables?: NodeJS.ProcessEnv;
  readonly signal?: AbortSignal;
  readonly onOutput?: (text: string) => void;
}

export interface Outcome {
  readonly succeeded: boolean;
  /** The end of it. */
  readonly output: string;
}

export interface Running {
  readonly ended: Promise<Outcome>;
  end(): Promise<void>;
}

export class Runner {
  private readonly children = new Children();
  private made: string | undefined;

  /** Only this user can enter it. */
  get folder(): string {
    // A cleaner of temporary files may have taken it.
    if (this.made === undefined || !fs.existsSync(this.made)) {
      this.made = makeSocketFolder('roost-db-');
      this.children.removeAtEnd(this.made);
    }
    return this.made;
  }

  start(command: Command, { variables, signal, onOutput }: RunOptions = {}): Running {
    // The user's MYSQL_* variables are meant for another server.
    const env = { ...essentialVariables(process.env), PATH: process.env.PATH, ...variables };
    const child = this.children.start(command, { env });
    const end = (): Promise<void> => this.children.end(child);
    const giveUp = (): void => void end();
    signal?.addEventListener('abort', giveUp);
    if (signal?.aborted) giveUp();
    let output = '';
    const take = (text: string): void => {
      output = (output + text).slice(-KEPT_OUTPUT);
      onOutput?.(text);
    };
    child.stdin.end();
    for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', take);
    child.once('error', (error) => take(error.message));
    const ended = new Promise<Outcome>((resolve) => {
      child.once('close', (code) => {
        signal?.removeEventListener('abort', giveUp);
        resolve({ succeeded: code === 0, output });
      });
    });
    return { ended, end };
  }

  run(command: Command, options?: RunOptions): Promise<Outcome> {
    return this.start(command, options).ended;
  }

  async close(): Promise<void> {
    await this.children.close();
    if (this.made !== undefined) fs.rmSync(this.made, { recursive: true, force: true, maxRetries: 3 });
  }
}
