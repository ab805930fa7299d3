// A workspace's databases: their server, the entrances to them, and the work on one of them.
import { createGzip } from 'node:zlib';
import { pipeline } from 'node:stream';
import type { Connection } from 'mysql2/promise';
import { newSocketPath } from '../../platform/private-sockets.ts';
import { accountOf, drop, listStored, provide, type Account, type StoredDatabase } from './accounts.ts';
import { BROWSING } from './browsing.ts';
import { noteStandIn, readStandIn } from './default-collation.ts';
import type { ImportOptions } from './dump/import-dump.ts';
import type { ImportReport } from './dump/import/report.ts';
import { openEntrance, type Entrance } from './entrance/entrance.ts';
import type { Backstage, Key } from './entrance/join.ts';
import { replaceFile } from './replace-file.ts';
import { using } from './server/endpoint.ts';
import { Runner } from './server/runner.ts';
import { DatabaseServer, type ServerSetup } from './server/server.ts';

export interface ServiceSetup extends Omit<ServerSetup, 'afterStart' | 'onDeath'> {
  /** The accounts' passwords are made from it. */
  readonly secret: () => Promise<string>;
  readonly log: (level: 'warn' | 'error', message: string) => void;
}

export class DatabaseService {
  readonly server: DatabaseServer;
  private readonly setup: ServiceSetup;
  private readonly runner = new Runner();
  private readonly backstage: Backstage;
  /** By database, in this run of the server. */
  private readonly provided = new Map<string, Promise<string | undefined>>();
  private readonly sockets = new Map<string, { readonly path: string; readonly entrance: Promise<Entrance> }>();

  constructor(setup: ServiceSetup) {
    this.setup = setup;
    const afterStart: ServerSetup['afterStart'] = async (connect) => {
      this.provided.clear();
      await (await import('./dump/recover-imports.ts')).recoverImports({ connect });
    };
    const onDeath = (): void =>
      setup.log('error', `The database has ended, and starts again when it is next used. See ${setup.logFile}.`);
    this.server = new DatabaseServer({ ...setup, afterStart, onDeath }, this.runner);
    const reported = new Set<string>();
    this.backstage = {
      reach: (open) => this.server.reach(open),
      provide: (account, again) => this.provideOnce(account, again),
      failed: ({ message }) => setup.log('error', message),
      renamed(asked, database) {
        const message = `A script asked for the database ${JSON.stringify(asked)}, and got its site's own, ${database}.`;
        if (!reported.has(message)) setup.log('warn', message);
        reported.add(message);
      },
    };
  }

  async accountOf(database: string): Promise<Account> {
    return accountOf(database, await this.setup.secret());
  }

  /** The path of a socket that leads to this database, whatever a client logs in with. */
  async socketOf(database: string): Promise<string> {
    const account = await this.accountOf(database);
    let socket = this.sockets.get(database);
    if (!socket) {
      const path = newSocketPath(this.runner.folder);
      this.sockets.set(database, (socket = { path, entrance: openEntrance({ path }, { account }, this.backstage) }));
      socket.entrance.catch(() => this.sockets.delete(database));
    }
    await socket.entrance;
    return socket.path;
  }

  openPort(port: number, keysOf: (user: string) => Promise<readonly Key[]>): Promise<Entrance> {
    return openEntrance({ host: '127.0.0.1', port }, { keysOf }, this.backstage);
  }

  list(): Promise<StoredDatabase[]> {
    return using(this.server.connect(), listStored);
  }

  /** Does no harm to one that exists. */
  async create(database: string): Promise<void> {
    await this.provideOnce(await this.accountOf(database), true);
  }

  async drop(database: string): Promise<void> {
    await using(this.server.connect(), (admin) => drop(admin, database));
    this.provided.delete(database);
  }

  /** With the rights of the site's scripts. */
  async browse<T>(database: string, work: (connection: Connection, standIn?: string) => Promise<T>): Promise<T> {
    const account = await this.accountOf(database);
    const standIn = await this.provideOnce(account, true);
    return using(this.server.connect({ ...BROWSING, ...account }), (connection) => work(connection, standIn));
  }

  async import(options: Omit<ImportOptions, 'connect' | 'definer'>): Promise<ImportReport> {
    const definer = (await this.accountOf(options.database)).user;
    await this.create(options.database);
    const { importDump } = await import('./dump/import-dump.ts');
    const report = await importDump({ ...options, definer, connect: this.server.connect });
    await using(this.server.connect(), (admin) => noteStandIn(admin, options.database, report));
    this.provided.delete(options.database);
    return report;
  }

  /** Compressed, if the file's name ends in .gz. A failure leaves the file as it was. */
  async export(database: string, file: string): Promise<void> {
    await this.create(database);
    const { exportDump } = await import('./dump/export-dump.ts');
    const sql = exportDump({ connect: this.server.connect, database });
    // An error reaches the reader of the last stream.
    const content = /\.gz$/i.test(file) ? pipeline(sql, createGzip({ level: 3 }), () => undefined) : sql;
    await replaceFile(file, content).finally(() => sql.destroy());
  }

  async closeSockets(): Promise<void> {
    const open = [...this.sockets.values()];
    this.sockets.clear();
    await Promise.allSettled(open.map(async ({ entrance }) => (await entrance).close()));
  }

  async close(): Promise<void> {
    await this.closeSockets();
    await this.server.close();
    await this.runner.close();
  }

  private provideOnce(account: Account, again: boolean): Promise<string | undefined> {
    const earlier = this.provided.get(account.database);
    if (earlier && !again) return earlier;
    const work = (): Promise<string | undefined> =>
      using(this.server.connect(), (admin) => provide(admin, account).then(() => readStandIn(admin, account.database)));
    const providing = earlier ? earlier.then(work, work) : work();
    this.provided.set(account.database, providing);
    providing.catch(() => this.provided.delete(account.database));
    return providing;
  }
}
