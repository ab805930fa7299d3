// A workspace's hold on its database service, which is loaded only when something needs it.
import path from 'node:path';
import { hasSocketFiles } from '../../platform/private-sockets.ts';
import type { DatabaseAccess } from '../../request/local-services.ts';
import type { ServerStatus } from '../../services/database/server/server.ts';
import type { DatabaseService } from '../../services/database/service.ts';
import { Channel } from '../channel.ts';
import { FailureError } from '../failure-error.ts';
import type { DatabaseProgress } from '../model/database.ts';
import { readSettings } from '../settings-file.ts';
import type { Workspace } from '../workspace.ts';
import { databaseFailure } from './failures.ts';
import { DatabasePort } from './port.ts';
import { expectationsOf } from './project-login.ts';
import { secretOf } from './record.ts';

type Log = (level: 'warn' | 'error', message: string) => Promise<void>;

interface Job {
  readonly site: string;
  readonly abort: AbortController;
  readonly over: Promise<unknown>;
}

export class Databases {
  readonly statusChanged = new Channel<ServerStatus>();
  readonly progress = new Channel<DatabaseProgress>();
  readonly port: DatabasePort;
  /** Whether this process hosts the workspace. */
  isHosted = false;
  private readonly workspace: Workspace;
  private readonly log: Log;
  private service: Promise<DatabaseService> | undefined;
  private readonly jobs = new Set<Job>();
  private users = 0;

  constructor(workspace: Workspace, log: Log) {
    this.workspace = workspace;
    this.log = log;
    this.port = new DatabasePort(workspace, () => this.load());
  }

  async use<T>(work: (service: DatabaseService) => Promise<T>): Promise<T> {
    this.users++;
    try {
      return await work(await this.load());
    } catch (error) {
      throw new FailureError(databaseFailure(error));
    } finally {
      this.users--;
    }
  }

  /** For work on the whole of a site's database, of which one runs at a time. */
  inTurn<T>(site: string, work: (service: DatabaseService, signal: AbortSignal) => Promise<T>): Promise<T> {
    const abort = new AbortController();
    const earlier = [...this.jobs].filter((job) => job.site === site).map(({ over }) => over);
    const result = this.use(async (service) => {
      await Promise.all(earlier);
      abort.signal.throwIfAborted();
      return work(service, abort.signal);
    });
    const job: Job = { site, abort, over: Promise.allSettled([result]).then(() => this.jobs.delete(job)) };
    this.jobs.add(job);
    return result;
  }

  /** Of every site, without one. */
  cancel(site?: string): void {
    const reason = new FailureError({ code: 'refused', message: 'It was cancelled, and the database is as it was.' });
    for (const job of this.jobs) if ((site ?? job.site) === job.site) job.abort.abort(reason);
  }

  /** For the server's scripts. */
  access(database: string): Promise<DatabaseAccess> {
    return this.use(async (service) => {
      const sites = (await this.workspace.sites()).filter((site) => site.database === database);
      const [account, port] = [await service.accountOf(database), await this.port.number()];
      const { user, password } = account;
      const socket = await service.socketOf(database);
      return { socket, port, user, password, ...(await expectationsOf(sites, account, port)) };
    });
  }

  /** With the web server. An import or a statement that is under way keeps the database running. */
  async stop(): Promise<void> {
    await this.port.follow(false);
    const service = await this.service;
    await service?.closeSockets();
    if (this.users === 0) await service?.server.stop();
  }

  /** What an import has left half done is taken back at the next start. */
  async close(): Promise<void> {
    this.cancel();
    await (await this.service)?.close();
  }

  private load(): Promise<DatabaseService> {
    const { layout } = this.workspace;
    this.service ??= import('../../services/database/service.ts').then(
      ({ DatabaseService }) =>
        new DatabaseService({
          folder: layout.database,
          logFile: path.join(layout.logs, 'database.log'),
          listensOnFile: hasSocketFiles(),
          named: async () => (await readSettings(layout.settingsFile)).databaseProgram,
          secret: () => secretOf(layout),
          isLasting: () => this.isHosted,
          onStatus: (status) => this.statusChanged.emit(status),
          log: (level, message) => void this.log(level, message),
        }),
    );
    return this.service;
  }
}
