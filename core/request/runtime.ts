import { ConfigError, type Origin } from '../config/problems.ts';
import { DateCache } from '../http/date.ts';
import type { Connection, ProtocolError } from '../http/exchange.ts';
import { ErrorLog, errorLogSettings, isLogged, levelSettings } from '../log/error-log.ts';
import type { LogLevel } from '../log/levels.ts';
import { LogSinks, type LogRotation } from '../log/sinks.ts';
import type { LogTarget } from '../log/target.ts';
import { Children } from '../platform/children.ts';
import type { Bytes } from '../text/bytes.ts';
import { messageOf } from '../text/errors.ts';
import { Table } from '../text/table.ts';
import { Disk } from './files/disk.ts';
import type { VirtualHost } from './hosts/virtual-host.ts';
import { Store } from './store.ts';

/** What lasts from the server's start to its stop, through every reload. */
export class Runtime {
  readonly startedAt = Date.now();
  readonly disk = new Disk();
  /** For Last-Modified: a site's files tend to share their second. */
  readonly dates = new DateCache();
  /** Modules' process pools, connections and caches. */
  readonly services = new Store<Runtime>(this);
  readonly children = new Children();
  readonly logs: LogSinks;
  readonly errorLog: ErrorLog;

  constructor(rotation?: LogRotation) {
    this.logs = new LogSinks(rotation);
    this.errorLog = new ErrorLog(this.logs);
  }

  /** Logs something that concerns no request. */
  log(
    host: VirtualHost,
    module: string,
    level: LogLevel,
    code: string | undefined,
    text: Bytes,
    origin?: Origin,
  ): void {
    if (!isLogged(host.config.get(levelSettings), module, level)) return;
    const entry = { module, level, code, message: text, origin, hostName: host.name, request: undefined };
    this.errorLog.write(host.config.get(errorLogSettings), entry);
  }

  /** Logs trouble with a client that has not got as far as a request. */
  logConnection(host: VirtualHost, connection: Connection, { module, level, code, message }: ProtocolError): void {
    if (!isLogged(host.config.get(levelSettings), module, level)) return;
    const none = new Table();
    const client = { connection, clientAddress: connection.remoteAddress, clientPort: connection.remotePort };
    const request = { ...client, serverName: host.name, headersIn: none, env: none, notes: none, logId: '' };
    const entry = { module, level, code, message, hostName: host.name, request };
    this.errorLog.write(host.config.get(errorLogSettings), entry);
  }

  /** For a module's `start`: refuses the configuration if the log can't be opened. */
  openLog(target: LogTarget): void {
    try {
      this.logs.open(target);
    } catch (error) {
      throw new ConfigError(`The log ${target.key} can't be opened: ${messageOf(error)}`, target.origin);
    }
  }

  async close(): Promise<void> {
    await Promise.all([this.services.dispose(), this.children.close()]);
    await this.logs.stop();
  }
}
