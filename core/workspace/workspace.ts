// An open workspace: its files, the server that serves them, and the one queue through which both change.
import { isDeepStrictEqual } from 'node:util';
import { Channel } from './channel.ts';
import { Databases } from './databases/databases.ts';
import { FailureError } from './failure-error.ts';
import { readDocument, versionOf, type FileChange } from './files/document.ts';
import { undoJournal } from './files/journal.ts';
import { withLock } from './files/lock.ts';
import { prepareWorkspace } from './first-run.ts';
import { layoutOf, type Layout } from './layout.ts';
import { failedReport, LifeCycle } from './life-cycle.ts';
import { readMainSettings } from './main-file.ts';
import type { RequestEntry } from './model/activity.ts';
import type { Problem } from './model/failure.ts';
import type { KeptAddress } from './model/site.ts';
import type { ServerState } from './model/state.ts';
import { ServerThread } from './server-thread.ts';
import { keepAddresses } from './sites/kept-address.ts';
import type { Surroundings } from './sites/site-file.ts';
import { SiteFiles, type SiteFile } from './sites/site-files.ts';
import { renewCertificates } from './site-certificates.ts';
import type { ConfigSource, LoadReport, ShareAddress } from './thread/protocol.ts';
import { commit } from './transaction.ts';

/** A thread that keeps dying is left dead. */
const MOST_DEATHS_A_MINUTE = 20;

export class Workspace {
  readonly layout: Layout;
  readonly thread: ServerThread;
  readonly siteFiles: SiteFiles;
  readonly databases = new Databases(this, (level, message) => this.server.log(level, message));
  readonly stateChanged = new Channel<ServerState>();
  readonly filesChanged = new Channel<string[]>();
  /** After each reading of the configuration. */
  readonly loaded = new Channel<LoadReport>();
  readonly addressesKept = new Channel<KeptAddress[]>();
  readonly siteFailed = new Channel<string>();
  /** URLs that the user wants to see explained in the window. */
  readonly urlsToShow = new Channel<{ site: string; url: string }>();
  readonly requests = new Channel<RequestEntry[]>((wanted) => this.followRequests(wanted));
  /** By path, the version that this process last wrote. The watcher needn't apply that again. */
  readonly ownWrites = new Map<string, string>();
  private readonly packageRoot: string;
  private readonly server: LifeCycle;
  private readonly notices: Problem[] = [];
  private certificateProblems: Problem[] = [];
  private queue: Promise<unknown> = Promise.resolve();
  private announced: ServerState | undefined;
  /** Kept in no file, so that sharing ends with the server. */
  private shares: readonly ShareAddress[] = [];
  private deaths: number[] = [];

  /** Nothing is read or written until `prepare`. */
  constructor(home: string, packageRoot: string) {
    this.packageRoot = packageRoot;
    this.layout = layoutOf(home);
    this.siteFiles = new SiteFiles(this.layout);
    this.thread = new ServerThread(packageRoot, {
      requests: (entries) => this.requests.emit(entries),
      siteFailed: (site) => this.siteFailed.emit(site),
      database: (name) => this.databases.access(name),
      showUrl: (site, url) => {
        this.urlsToShow.emit({ site, url });
        return this.urlsToShow.isWanted;
      },
      died: (cause) => void this.inTurn(() => this.recover(cause)),
    });
    this.server = new LifeCycle(this.layout, this.thread);
  }

  /** Creates the workspace if there is none. The server stays stopped. */
  async prepare(): Promise<void> {
    const switchable = async (): Promise<string[]> =>
      (await this.thread.calls.listModules()).flatMap(({ name, alwaysOn }) => (alwaysOn ? [] : name));
    try {
      this.notices.push(...(await prepareWorkspace(this.layout, this.packageRoot, switchable)));
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  get state(): ServerState {
    const { status, report } = this.server;
    const warnings = report?.warnings.flatMap(({ site, problem }) => (site === undefined ? problem : [])) ?? [];
    const problems = [...this.notices, ...this.certificateProblems, ...this.databases.port.problems, ...warnings];
    const shares = this.shares.map(({ site, address, port }) => ({ site, url: `http://${address}:${port}` }));
    return { status, failure: report?.failure, problems, shares, pid: process.pid, home: this.layout.home };
  }

  /** On the files as they were last read. */
  async report(): Promise<LoadReport> {
    return this.server.report ?? this.inTurn(async () => this.server.report ?? this.load());
  }

  async surroundings(): Promise<Surroundings> {
    return { home: this.layout.home, main: readMainSettings((await readDocument(this.layout.mainFile)).source) };
  }

  async sites(): Promise<SiteFile[]> {
    return this.siteFiles.list(await this.surroundings());
  }

  async site(name: string): Promise<SiteFile> {
    return this.siteFiles.find(name, await this.surroundings());
  }

  source(overlay: ConfigSource['overlay'] = new Map()): ConfigSource {
    return { home: this.layout.home, overlay };
  }

  check(overlay?: ConfigSource['overlay']): Promise<LoadReport> {
    return this.thread.calls.check(this.source(overlay));
  }

  /** Shows a problem that belongs to no file's content, for the rest of this run. */
  notify(problem: Problem): void {
    if (!this.notices.some(({ message }) => message === problem.message)) this.notices.push(problem);
    this.announce();
  }

  start(): Promise<ServerState> {
    return this.inTurn(async () => {
      if (this.server.status !== 'running') await this.startServer();
      return this.state;
    });
  }

  stop(): Promise<ServerState> {
    return this.inTurn(async () => {
      await this.server.stop();
      await this.databases.stop();
      this.shares = [];
      return this.state;
    });
  }

  reload(): Promise<ServerState> {
    return this.inTurn(async () => {
      await this.load();
      return this.state;
    });
  }

  /** Makes the changes that `plan` gives, or none. It runs under the lock, so what it reads is current. */
  change(plan: () => Promise<FileChange[]>): Promise<void> {
    return this.inTurn(() =>
      withLock(this.layout.run, async () => {
        await undoJournal(this.layout.journal);
        const planned = (await plan()).filter(({ before, after }) => versionOf(before) !== versionOf(after));
        if (planned.length === 0) return;
        const { changes, kept } = await keepAddresses(this, planned);
        const loader = { layout: this.layout, check: this.check.bind(this), load: this.load.bind(this) };
        await commit(loader, changes, this.server.status === 'stopped' ? undefined : this.server.report);
        for (const { path, after } of changes) this.ownWrites.set(path, versionOf(after));
        this.filesChanged.emit(changes.map(({ path }) => path));
        if (kept.length > 0) this.addressesKept.emit(kept);
      }),
    );
  }

  /** Serves the shares that `plan` gives, or fails and keeps the old ones. */
  changeShares(plan: (shares: readonly ShareAddress[]) => Promise<readonly ShareAddress[]>): Promise<void> {
    return this.inTurn(async () => {
      const old = this.shares;
      this.shares = await plan(old);
      if (isDeepStrictEqual(this.shares, old)) return;
      const { failure } = await this.load();
      if (!failure) return;
      this.shares = old;
      await this.load();
      throw new FailureError({ ...failure, message: `Sharing stays as it was. ${failure.message}`, fix: undefined });
    });
  }

  async close(): Promise<void> {
    await this.stop().finally(() => Promise.all([this.databases.close(), this.thread.end()]));
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.queue.then(work).finally(() => this.announce());
    this.queue = result.catch(() => undefined);
    return result;
  }

  private announce(): void {
    const { state } = this;
    if (isDeepStrictEqual(state, this.announced)) return;
    this.announced = state;
    this.stateChanged.emit(state);
  }

  private async load(): Promise<LoadReport> {
    const report = await this.server.load(async () => {
      this.certificateProblems = await renewCertificates(this.layout, await this.sites());
      return { ...this.source(), shares: this.shares };
    });
    this.shares = report.shares ?? this.shares;
    await this.databases.port.follow(this.server.status === 'running');
    this.loaded.emit(report);
    return report;
  }

  private async startServer(): Promise<void> {
    this.server.status = 'starting';
    this.shares = [];
    this.announce();
    this.followRequests(this.requests.isWanted);
    await this.load();
  }

  private followRequests(wanted: boolean): void {
    // If the thread has died, its successor is told when it starts.
    if (this.server.status !== 'stopped') this.thread.calls.followRequests(wanted).catch(() => undefined);
  }

  private async recover(cause: string): Promise<void> {
    if (this.server.status === 'stopped') return;
    this.deaths = [...this.deaths.filter((time) => time > Date.now() - 60_000), Date.now()];
    await this.server.log('crit', `The server's thread was replaced. ${cause}`);
    if (this.deaths.length <= MOST_DEATHS_A_MINUTE) return this.startServer();
    this.server.status = 'failed';
    this.server.report = failedReport({ code: 'internal', message: `The server keeps stopping. ${cause}` });
  }
}
