// The port at which other programs reach the databases. It is open while the server runs and a site has a database.
import { hasSocketFiles } from '../../platform/private-sockets.ts';
import { errorCode } from '../../platform/system-error.ts';
import type { Entrance } from '../../services/database/entrance/entrance.ts';
import type { Key } from '../../services/database/entrance/join.ts';
import type { DatabaseService } from '../../services/database/service.ts';
import { fail, toFailure, toProblem } from '../failure-error.ts';
import type { Problem } from '../model/failure.ts';
import { nextFreePort, obstacle, portFailure } from '../ports.ts';
import { changeStoredSettings, readSettings } from '../settings-file.ts';
import type { Workspace } from '../workspace.ts';
import { isHardToGuess, MYSQL_PORT, projectLoginOf } from './project-login.ts';
import { changeRecord, readRecord } from './record.ts';

/** On Windows, PDO takes `localhost` for port 3306. Elsewhere that one is left to the machine's own server. */
const firstChoice = (): number => (hasSocketFiles() ? 3316 : MYSQL_PORT);

const MOST_MOVES = 20;

export class DatabasePort {
  problems: Problem[] = [];
  private readonly workspace: Workspace;
  private readonly service: () => Promise<DatabaseService>;
  private open: { readonly port: number; readonly entrance: Entrance } | undefined;

  constructor(workspace: Workspace, service: () => Promise<DatabaseService>) {
    this.workspace = workspace;
    this.service = service;
  }

  async number(): Promise<number> {
    const { layout } = this.workspace;
    return (await this.chosen()) ?? (await readRecord(layout)).port ?? this.pick(undefined);
  }

  async choose(port: number): Promise<void> {
    const { workspace } = this;
    if ((await this.webPorts()).includes(port))
      fail('bad-input', 'The database needs a port of its own, and the sites have this one.', { field: 'port' });
    const code = port === this.open?.port ? undefined : await obstacle('127.0.0.1', port);
    if (code !== undefined) fail('port-taken', await this.whyNot(port, code));
    const { settingsFile } = workspace.layout;
    await workspace.change(async () => [await changeStoredSettings(settingsFile, { databasePort: port })]);
  }

  /** Its callers take turns. */
  async follow(isServing: boolean): Promise<void> {
    this.problems = [];
    try {
      const isWanted = isServing && (await this.workspace.sites()).some(({ database }) => database !== undefined);
      const port = isWanted ? await this.number() : undefined;
      if (port === this.open?.port) return;
      await this.open?.entrance.close();
      this.open = undefined;
      if (port !== undefined) await this.listen(port);
    } catch (error) {
      // The sites are served without it.
      this.problems = [{ ...toProblem(toFailure(error)), severity: 'warning' }];
    }
  }

  /** A port that Roost picked itself moves when another program has taken it. */
  private async listen(port: number, moves = 0): Promise<void> {
    const service = await this.service();
    try {
      this.open = { port, entrance: await service.openPort(port, (user) => this.keysOf(service, user)) };
    } catch (error) {
      if (moves === MOST_MOVES || (await this.chosen()) !== undefined)
        fail('port-taken', await this.whyNot(port, errorCode(error)));
      await this.listen(await this.pick(port), moves + 1);
    }
  }

  private async keysOf(service: DatabaseService, user: string): Promise<Key[]> {
    const keys: Key[] = [];
    for (const site of await this.workspace.sites()) {
      if (site.database === undefined) continue;
      const account = await service.accountOf(site.database);
      if (account.user === user) return [{ account, password: account.password }];
      const own = await projectLoginOf(site);
      if (own?.user === user && isHardToGuess(own)) keys.push({ account, password: own.password });
    }
    return keys;
  }

  private async pick(taken: number | undefined): Promise<number> {
    const avoid = [...(await this.webPorts()), ...(taken === undefined ? [] : [taken])];
    const changes = await changeRecord(this.workspace.layout, async ({ port }) => ({
      port: port === undefined || port === taken ? await nextFreePort(firstChoice(), avoid) : port,
    }));
    return changes.port;
  }

  private async whyNot(port: number, code: string): Promise<string> {
    const { message, fix } = await portFailure(port, code);
    const other = fix?.kind === 'use-port' ? fix.to : 'NUMBER';
    return `${message} Give the database another with: roost port ${other} --database`;
  }

  private async chosen(): Promise<number | undefined> {
    return (await readSettings(this.workspace.layout.settingsFile)).databasePort;
  }

  private async webPorts(): Promise<number[]> {
    const { httpPort, httpsPort } = (await this.workspace.surroundings()).main;
    return [httpPort, httpsPort];
  }
}
