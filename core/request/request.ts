import type { Origin } from '../config/problems.ts';
import type { Config } from '../config/settings.ts';
import type { Connection, Exchange } from '../http/exchange.ts';
import { errorLogSettings, isLogged, levelSettings } from '../log/error-log.ts';
import { reaches, type LogLevel } from '../log/levels.ts';
import { systemCode } from '../platform/system-error.ts';
import type { Bytes } from '../text/bytes.ts';
import { Table } from '../text/table.ts';
import type { Configuration } from './configuration.ts';
import type { Disk } from './files/disk.ts';
import { serverNameOf, serverPortOf } from './hosts/self-url.ts';
import type { Names, VirtualHost } from './hosts/virtual-host.ts';
import type { MaybePromise } from './module.ts';
import { Access, Mapping, Reply, Typing, type Sending } from './phase-results.ts';
import type { InputFilter } from './response/filters.ts';
import type { Runtime } from './runtime.ts';
import { serverSettings } from './settings/core-settings.ts';
import { Store } from './store.ts';
import type { Cause, Trace } from './trace.ts';
import type { Visit } from './visit.ts';

/** One pass through the phases: what the client asked for, an internal redirect, or a subrequest. */
export class Request {
  readonly visit: Visit;
  readonly exchange: Exchange;
  readonly configuration: Configuration;
  readonly trace: Trace | undefined;
  /** The request that made this subrequest. */
  parent: Request | undefined = undefined;
  /** The request that was redirected to this one. */
  previous: Request | undefined = undefined;

  host: VirtualHost;
  /** The settings in force. They grow as sections are found to apply. */
  config: Config;

  // What is asked for, from the request's arrival.
  method: Bytes;
  /** As it was asked for: encoded, with its query. */
  target: Bytes = '';
  /** The path, decoded and tidied. */
  uri: Bytes = '';
  /** Without the `?`; undefined if there is none. */
  query: Bytes | undefined = undefined;
  /** From the Host header or the target, in lower case. */
  hostname: Bytes | undefined = undefined;
  port: number | undefined = undefined;
  headersIn: Table;
  /** Differs from the connection's when a trusted proxy has named the client. */
  clientAddress: string;
  clientPort: number;
  inputFilters: InputFilter[] = [];

  readonly mapped = new Mapping();
  readonly access = new Access();
  typed = new Typing();
  readonly response = new Reply();
  sent: Sending | undefined = undefined;

  /** The variables that scripts receive. */
  env = new Table();
  /** Apache's notes, which modules leave for each other and for logs. */
  notes = new Table();
  cause: Cause | undefined = undefined;
  private store: Store<Request> | undefined = undefined;

  constructor(visit: Visit, host: VirtualHost, headersIn: Table) {
    const { exchange } = visit;
    this.visit = visit;
    this.exchange = exchange;
    this.configuration = visit.configuration;
    this.trace = visit.trace;
    this.host = host;
    this.config = host.config;
    this.method = exchange.head.method;
    this.headersIn = headersIn;
    this.clientAddress = exchange.connection.remoteAddress;
    this.clientPort = exchange.connection.remotePort;
  }

  get connection(): Connection {
    return this.exchange.connection;
  }

  get runtime(): Runtime {
    return this.visit.runtime;
  }

  get disk(): Disk {
    return this.visit.runtime.disk;
  }

  /** What modules keep with this request. */
  get state(): Store<Request> {
    return (this.store ??= new Store<Request>(this));
  }

  /** The request that the client sent. */
  get initial(): Request {
    return (this.parent ?? this.previous)?.initial ?? this;
  }

  /** Whether the method is GET or HEAD. */
  get isGet(): boolean {
    return this.method === 'GET' || this.method === 'HEAD';
  }

  /** What the host goes by. */
  get identity(): Names {
    return this.visit.identity ?? this.host;
  }

  /** Whether it counts as having come over TLS. */
  get isSecure(): boolean {
    const { identity } = this.visit;
    return identity ? identity.scheme === 'https' : this.connection.tls !== undefined;
  }

  get scheme(): Bytes {
    return this.isSecure || this.identity.scheme === 'https' ? 'https' : 'http';
  }

  /** For URLs that point back at the server, as UseCanonicalName has it. */
  get serverName(): Bytes {
    return serverNameOf(this);
  }

  get serverPort(): number {
    return serverPortOf(this);
  }

  get documentRoot(): Bytes {
    return this.mapped.documentRootOverride ?? this.config.get(serverSettings).documentRoot;
  }

  get logId(): string {
    return this.visit.logId;
  }

  /** For a handler, filter or logger, to do something that may have to wait. See `Visit.settle`. */
  settle<T>(work: (request: Waitable) => Immediate<T>): MaybePromise<T> {
    return this.visit.settle(() => this, work);
  }

  /** Records why the request ends as it does, for Explain and the error page. The first cause stands. */
  because(text: Bytes, origin?: Origin): void {
    this.cause ??= { text, origin };
    this.trace?.add('fail', text, origin, this);
  }

  /** Whether a message would be logged, to save the work of wording it. */
  logs(module: string, level: LogLevel): boolean {
    return !this.trace && isLogged(this.config.get(levelSettings), module, level);
  }

  /**
   * Writes to the ErrorLog. At `error` or worse, the message is also taken as the request's cause. `error` is what was
   * thrown, or the system's code for it.
   */
  log(module: string, level: LogLevel, code: string | undefined, text: Bytes, origin?: Origin, error?: unknown): void {
    if (reaches(level, 'error')) {
      this.cause ??= { text, origin };
      if (this.trace?.lastCauseOf !== this) this.trace?.add('fail', text, origin);
    } else if (level === 'warn') this.trace?.add('note', text, origin);
    if (!this.logs(module, level) || !this.visit.isNewLogLine(text)) return;
    const errno = typeof error === 'string' ? error : systemCode(error);
    const entry = { module, level, code, message: text, origin, errno, hostName: this.host.name, request: this };
    this.runtime.errorLog.write(this.host.config.get(errorLogSettings), entry, this.visit);
  }

  /** Logs a message and takes it as the request's cause, however low its level. */
  logCause(module: string, level: LogLevel, code: string | undefined, text: Bytes, origin?: Origin): void {
    this.because(text, origin);
    this.log(module, level, code, text, origin);
  }

  /** Logs an error, and gives back the status for a hook to end the request with. */
  refuse(
    status: number,
    module: string,
    code: string | undefined,
    text: Bytes,
    origin?: Origin,
    error?: unknown,
  ): number {
    this.log(module, 'error', code, text, origin, error);
    return status;
  }
}

declare const settling: unique symbol;

/**
 * A request inside `settle`, as the phases ahead of the handler have it. Whatever may wait asks for this type, so the
 * compiler refuses a call from anywhere else.
 */
export interface Waitable extends Request {
  readonly [settling]: true;
}

/** Not a promise: what follows an `await` would run outside `settle`. */
export type Immediate<T> = T extends Promise<unknown> ? never : T;

/** For another request of the same visit, which is used within the work that `_from` was given to. */
export const alongWith = (_from: Waitable, request: Request): Waitable => request as Waitable;
