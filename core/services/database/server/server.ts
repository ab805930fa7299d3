// The workspace's one server. It starts when it is needed, and again after it has died.
import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Connect } from '../dump/server/session.ts';
import { DatabaseError } from '../error.ts';
import { claimServer } from './claim.ts';
import { dataFolderIn, readMaker } from './data-folder.ts';
import { connectTo, isCutOff, isGone, readEndpoint, type Endpoint } from './endpoint.ts';
import { launch, type LaunchSetup } from './launch.ts';
import { ServerPrograms, type ServerProgram } from './programs.ts';
import type { Runner } from './runner.ts';

/** `waiting`: a command in another process is using the data. */
export type ServerStatus = 'stopped' | 'waiting' | 'starting' | 'running';

export interface ServerSetup extends LaunchSetup {
  /** The program that the user has named. */
  readonly named: () => Promise<string | undefined>;
  /** Whether this process hosts the workspace, and so won't end soon. */
  readonly isLasting: () => boolean;
  /** Runs ahead of any other use. */
  readonly afterStart: (connect: Connect) => Promise<void>;
  readonly onStatus: (status: ServerStatus) => void;
  readonly onDeath: () => void;
}

interface Run {
  readonly endpoint: Endpoint;
  /** Resolves once another may start. */
  readonly over: Promise<void>;
  end(): Promise<void>;
}

const DYING_MS = 2000;

export class DatabaseServer {
  status: ServerStatus = 'stopped';
  private readonly programs = new ServerPrograms();
  private readonly setup: ServerSetup;
  private readonly runner: Runner;
  private current: { readonly run: Promise<Run>; readonly abort: AbortController } | undefined;
  private stopping = Promise.resolve();
  private isClosed = false;

  constructor(setup: ServerSetup, runner: Runner) {
    this.setup = setup;
    this.runner = runner;
  }

  /** The one that would run, were the program so named. Throws, with the next step, if none can. */
  async program(named: string | undefined): Promise<ServerProgram> {
    const data = dataFolderIn(this.setup.folder);
    return this.programs.choose(named, await readMaker(data), data);
  }

  hasData(): boolean {
    return existsSync(dataFolderIn(this.setup.folder));
  }

  /** `open` makes a connection. If the server turns out to have just died, it is called once more. */
  async reach<T>(open: (endpoint: Endpoint) => Promise<T>): Promise<T> {
    const starting = this.run();
    const run = await starting;
    try {
      return await open(run.endpoint);
    } catch (error) {
      if (!isGone(error) && !isCutOff(error)) throw error;
      await Promise.race([run.over, sleep(DYING_MS, 0, { ref: false })]);
      if (isGone(error) && this.current?.run === starting) await this.stop();
      return open((await this.run()).endpoint);
    }
  }

  readonly connect: Connect = (options) => this.reach((endpoint) => connectTo(endpoint, options));

  stop(): Promise<void> {
    const { current } = this;
    if (!current) return this.stopping;
    this.current = undefined;
    current.abort.abort(new DatabaseError('refused', 'The database was stopped while it was starting.'));
    this.stopping = current.run.then(
      (run) => run.end(),
      () => undefined,
    );
    return this.stopping;
  }

  close(): Promise<void> {
    this.isClosed = true;
    return this.stop();
  }

  private run(): Promise<Run> {
    if (this.isClosed) return Promise.reject(new DatabaseError('refused', 'Roost is closing.'));
    if (this.current) return this.current.run;
    const abort = new AbortController();
    const forget = (): void => {
      if (this.current?.abort === abort) this.current = undefined;
      this.setStatus('stopped');
    };
    const run = this.stopping.then(() => this.start(abort.signal, forget));
    run.catch(forget);
    this.current = { run, abort };
    return run;
  }

  private async start(signal: AbortSignal, forget: () => void): Promise<Run> {
    const { folder, isLasting, afterStart, onDeath } = this.setup;
    const named = await this.setup.named();
    // Without a server, nothing is written.
    await this.program(named);
    this.setStatus('starting');
    await mkdir(folder, { recursive: true, mode: 0o700 });
    // A site's folder may hold the workspace.
    await writeFile(path.join(folder, '.htaccess'), 'Require all denied\n');
    const claim = await claimServer(path.join(folder, 'run'), this.runner.folder, signal, () =>
      this.setStatus('waiting'),
    );
    if (!claim) return this.borrow(forget);
    try {
      this.setStatus('starting');
      const choice = { server: await this.program(named), maker: await readMaker(dataFolderIn(folder)) };
      const launched = await launch(this.setup, choice, this.runner, signal);
      const { endpoint } = launched;
      try {
        await afterStart((options) => connectTo(endpoint, options));
        if (isLasting()) await claim.lend();
      } catch (error) {
        await launched.end();
        throw error;
      }
      const over = launched.ended.then(async () => {
        if (!signal.aborted) onDeath();
        forget();
        await claim.release().catch(() => undefined);
      });
      this.setStatus('running');
      return { endpoint, over, end: () => launched.end().then(() => over) };
    } catch (error) {
      await claim.release();
      throw error;
    }
  }

  /** For a command that began just before Roost did. */
  private async borrow(forget: () => void): Promise<Run> {
    const endpoint = await readEndpoint(this.setup.folder);
    if (!endpoint) throw new DatabaseError('refused', 'Another Roost is using the database. Try again.');
    this.setStatus('running');
    return { endpoint, over: Promise.resolve(), end: () => Promise.resolve().then(forget) };
  }

  private setStatus(status: ServerStatus): void {
    if (status === this.status) return;
    this.status = status;
    this.setup.onStatus(status);
  }
}
