import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { DatabaseAccess } from '../../request/local-services.ts';
import type { MaybePromise } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import type { Runtime } from '../../request/runtime.ts';
import type { State } from '../../request/store.ts';
import { toBytes } from '../../text/bytes.ts';
import { routeToDatabase } from '../../php/database.ts';
import type { Engine, EngineSetup } from '../../php/engine.ts';
import { FpmEngine } from '../../php/fpm-engine.ts';
import { choosePhp, type PhpInstallation } from '../../php/installations.ts';
import { PhpPool } from '../../php/pool.ts';
import { preludeText } from '../../php/prelude.ts';
import type { PhpSettings } from './settings.ts';
import { cgiEngine, embeddedEngine } from '../../php/single-engines.ts';

const MAX_POOLS = 12;
const SWEEP_MS = 30_000;
const POOL_LIFE_MS = 15 * 60_000;

const ENGINES: Record<PhpInstallation['kind'], (setup: EngineSetup) => Engine> = {
  fpm: (setup) => new FpmEngine(setup),
  cgi: cgiEngine,
  embedded: embeddedEngine,
};

/**
 * One pool for each PHP and set of php_value lines in use. PHP-FPM keeps a value that is sent with a request for all
 * later ones, so settings are given only when a process starts, and can't leak.
 */
class Pools {
  /** Tells the prelude's messages from whatever a script may log. */
  readonly mark = `roost-${randomUUID()}`;
  private readonly runtime: Runtime;
  private readonly pools = new Map<string, PhpPool>();
  private readonly keys = new WeakMap<PhpSettings, string>();
  private readonly installations = new Map<string, Promise<PhpInstallation>>();
  private readonly folder = fs.mkdtempSync(path.join(os.tmpdir(), 'roost-php-'));
  private readonly sweeper = setInterval(this.sweep.bind(this), SWEEP_MS).unref();
  private serial = 0;

  constructor(runtime: Runtime) {
    this.runtime = runtime;
    runtime.children.removeAtEnd(this.folder);
  }

  /** Rejects if there is no such PHP. */
  poolFor(request: Request, settings: PhpSettings, database: DatabaseAccess | undefined): MaybePromise<PhpPool> {
    let key = this.keys.get(settings);
    if (key === undefined) {
      const values = Array.from(settings.ini, ([name, { value, admin }]) => [name, value, admin]);
      this.keys.set(settings, (key = JSON.stringify([settings.choice, settings.iniFolder, values])));
    }
    key += database?.socket ?? '';
    return this.pools.get(key) ?? this.create(request, settings, database, key);
  }

  /** So that a changed php.ini or a new PHP takes effect. Scripts that are running come to their end. */
  retire(): void {
    this.installations.clear();
    for (const [key, pool] of [...this.pools]) {
      // Under a key that no settings give, it gets no more scripts and is swept as soon as it is idle.
      this.pools.delete(key);
      pool.lastUsed = 0;
      this.pools.set(`retired ${String(++this.serial)}`, pool);
    }
    this.sweep();
  }

  async close(): Promise<void> {
    clearInterval(this.sweeper);
    await Promise.all(Array.from(this.pools.values(), (pool) => pool.stop()));
    fs.rmSync(this.folder, { recursive: true, force: true });
  }

  private async create(
    request: Request,
    { choice, ini, iniFolder }: PhpSettings,
    database: DatabaseAccess | undefined,
    key: string,
  ): Promise<PhpPool> {
    const { main, localAuthority } = request.configuration;
    const log = (line: string): void => this.runtime.log(main, 'php', 'notice', undefined, toBytes(line));
    const php = await (this.installations.get(choice) ?? this.find(choice, log));
    const { kind, program, version } = php;
    const known = this.pools.get(key);
    if (known) return known;
    const pool = new PhpPool(
      ENGINES[kind]({
        program,
        version,
        ini: database ? new Map([...ini, ...routeToDatabase(database, php).ini]) : ini,
        iniFolder,
        prelude: this.writePrelude(),
        localAuthority,
        database,
        children: this.runtime.children,
        newFile: (extension) => path.join(this.folder, `${String(++this.serial)}.${extension}`),
        log,
      }),
      php,
    );
    this.sweep();
    this.pools.set(key, pool);
    return pool;
  }

  private find(choice: string, log: EngineSetup['log']): Promise<PhpInstallation> {
    const finding = choosePhp(choice);
    this.installations.set(choice, finding);
    finding.then(
      ({ program, version }) => log(`PHP ${version} (${program}) stands in for mod_php, in processes of its own.`),
      () => this.installations.delete(choice),
    );
    return finding;
  }

  private writePrelude(): string {
    const file = path.join(this.folder, 'roost-prelude.php');
    if (fs.existsSync(file)) return file;
    fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    fs.writeFileSync(file, preludeText(this.mark));
    // OPcache passes over a file that is only seconds old.
    const past = new Date(Date.now() - 60_000);
    fs.utimesSync(file, past, past);
    return file;
  }

  private sweep(): void {
    const now = Date.now();
    for (const [key, pool] of [...this.pools].sort(([, a], [, b]) => a.lastUsed - b.lastUsed)) {
      pool.shrink(now - SWEEP_MS);
      if (pool.isInUse || (this.pools.size < MAX_POOLS && now - pool.lastUsed < POOL_LIFE_MS)) continue;
      this.pools.delete(key);
      void pool.stop();
    }
  }
}

export const phpPools: State<Pools, Runtime> = {
  create: (runtime) => new Pools(runtime),
  dispose: (pools) => pools.close(),
};
