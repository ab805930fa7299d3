// A whole configuration: read, checked, and never changed afterwards. A reload builds a new one.
import os from 'node:os';
import { ModuleSet } from '../config/module-set.ts';
import { ConfigError, type ConfigWarning } from '../config/problems.ts';
import { parseFile, readSources } from '../config/reader.ts';
import { startReading, type Reading } from '../config/reading.ts';
import { Config } from '../config/settings.ts';
import { parseSyntax, type Source } from '../config/syntax.ts';
import { folderOf, resolvePath } from '../platform/disk-paths.ts';
import { toBytes, type Bytes } from '../text/bytes.ts';
import { messageOf } from '../text/errors.ts';
import { readBounded } from './files/disk.ts';
import { orderHooks, type HookLists } from './hook-order.ts';
import { HostTable } from './hosts/host-table.ts';
import { topologySettings, VirtualHost, type ListenAddress } from './hosts/virtual-host.ts';
import type { LocalServices } from './local-services.ts';
import type { Module } from './module.ts';
import { Store } from './store.ts';

export interface LoadOptions {
  /** Paths and texts here are ordinary text, not `Bytes`. */
  readonly file: string;
  readonly modules: readonly Module[];
  /** The folder of `file`, if not given. */
  readonly serverRoot?: string;
  readonly defines?: readonly string[];
  /** Directives to read before and after the file, as `httpd -C` and `-c` give them. */
  readonly before?: readonly string[];
  readonly after?: readonly string[];
  /** Content to take in place of that of these files: unsaved text, or nothing for a file to leave out. */
  readonly overlay?: ReadonlyMap<string, Buffer | string>;
  /** Hears of each file that is read while loading, in order. */
  readonly onRead?: (file: Bytes, content: Buffer) => void;
  /** The certificate of the authority that signs the hosts' own. The file may not exist yet. */
  readonly localAuthority?: string;
  readonly localServices?: LocalServices;
  readonly environment?: Readonly<Record<string, string | undefined>>;
}

export class Configuration {
  readonly reading: Reading;
  /** Those that are on. */
  readonly modules: readonly Module[];
  readonly hooks: HookLists;
  readonly main: VirtualHost;
  /** Without the main server. */
  readonly hosts: readonly VirtualHost[];
  readonly hostTable: HostTable;
  /** A module's `check` may add to these, and to the table. */
  readonly listens: ListenAddress[];
  readonly localAuthority: string | undefined;
  readonly localServices: LocalServices | undefined;
  /** What modules work out once for this configuration. */
  readonly state = new Store<Configuration>(this);

  constructor(reading: Reading, { modules, localAuthority, localServices }: LoadOptions) {
    const config = new Config(reading.main);
    const { hosts, listens } = config.get(topologySettings);
    this.reading = reading;
    this.localAuthority = localAuthority;
    this.localServices = localServices;
    this.modules = modules.filter(({ name }) => reading.modules.isOn(name));
    this.hooks = orderHooks(this.modules);
    this.main = new VirtualHost({ section: reading.main, addresses: [], origin: undefined }, config, {
      name: toBytes(os.hostname()),
      port: 0,
    });
    this.hosts = hosts.map((host) => new VirtualHost(host, config.with(host.section), this.main));
    this.hostTable = new HostTable(this.main, this.hosts);
    this.listens = [...listens];
  }

  get warnings(): readonly ConfigWarning[] {
    return this.reading.warnings;
  }
}

const absolute = (path: string): Bytes => resolvePath(toBytes(process.cwd()), toBytes(path));

const fromFlags = (flag: string, lines: readonly string[] = []): Source => ({
  file: `${flag} directives`,
  nodes: parseSyntax(toBytes(lines.join('\n'))),
});

/** Throws a `ConfigError`. It opens no log or port and starts no program, so it is also the check. */
export function loadConfiguration(options: LoadOptions): Configuration {
  const overlay = new Map(
    Array.from(options.overlay ?? [], ([path, content]) => [absolute(path), Buffer.from(content)]),
  );
  const serverRoot = options.serverRoot === undefined ? undefined : absolute(options.serverRoot);
  const file = serverRoot === undefined ? absolute(options.file) : resolvePath(serverRoot, toBytes(options.file));
  let { onRead } = options;
  const reading = startReading({
    modules: new ModuleSet(options.modules),
    serverRoot: serverRoot ?? resolvePath(folderOf(file), '.'),
    defines: new Map(options.defines?.map((name) => [toBytes(name), undefined])),
    environment: options.environment ?? process.env,
    readFile(path) {
      const content = overlay.get(path) ?? readBounded(path);
      onRead?.(path, content);
      return content;
    },
  });
  let source: Source;
  try {
    source = parseFile(file, reading);
  } catch (error) {
    throw new ConfigError(`The configuration file ${file} can't be read: ${messageOf(error)}`);
  }
  const sources = [fromFlags('-C', options.before), source, fromFlags('-c', options.after)];
  readSources(sources, { kind: 'server', section: reading.main, server: reading.main }, reading);
  // From here on, `readFile` reads .htaccess files.
  onRead = undefined;
  const configuration = new Configuration(reading, options);
  for (const module of configuration.modules) module.check?.(configuration);
  return configuration;
}
