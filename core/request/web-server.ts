// The listening server. It keeps its sockets and its runtime while configurations come and go.
import { ConfigError } from '../config/problems.ts';
import type { Connection, Exchange } from '../http/exchange.ts';
import { listen, type Listener } from '../http/listener.ts';
import type { ConnectionHost } from '../http/settings.ts';
import type { LogRotation } from '../log/sinks.ts';
import { errorCode } from '../platform/system-error.ts';
import type { Configuration } from './configuration.ts';
import { nameOfListen, socketsFor } from './hosts/listens.ts';
import type { ListenAddress, VirtualHost } from './hosts/virtual-host.ts';
import { ListenError } from './listen-error.ts';
import { serve, type Observer } from './pipeline/serve.ts';
import { protocolSettingsOf, tlsSettingsOf } from './protocols.ts';
import { Runtime } from './runtime.ts';
import { proxyHeaderRules, connectionSettings } from './settings/connection-settings.ts';
import { Visit } from './visit.ts';

/** How long requests under way get when their listener goes: in a reload, and when the server stops. */
const RELOAD_GRACE_MS = 60_000;
const STOP_GRACE_MS = 1000;

export interface WebServerOptions {
  readonly observe?: Observer;
  readonly rotation?: LogRotation;
}

export class WebServer {
  readonly runtime: Runtime;
  private readonly observe: Observer | undefined;
  private readonly listeners = new Map<string, Listener>();
  private readonly draining = new Set<Listener>();
  private live: Configuration | undefined;
  private releases: (() => void)[] = [];
  private received: Exchange[] = [];

  constructor({ observe, rotation }: WebServerOptions = {}) {
    this.runtime = new Runtime(rotation);
    this.observe = observe;
  }

  get configuration(): Configuration | undefined {
    return this.live;
  }

  /** Starts, or reloads. On a `ConfigError`, whatever was running goes on as it was. Calls must not overlap. */
  async apply(next: Configuration): Promise<void> {
    if (next.listens.length === 0)
      throw new ConfigError('The configuration has no Listen directive, so nothing can be served.');
    const addresses = socketsFor(next.listens);
    const opened = new Map<string, Listener>();
    const releases: (() => void)[] = [];
    const { live } = this;
    try {
      this.runtime.logs.close();
      for (const module of next.modules) releases.push(module.start?.(next, this.runtime) ?? (() => undefined));
      await this.openMissing(addresses, opened);
    } catch (error) {
      for (const release of releases) release();
      await Promise.all(Array.from(opened.values(), (listener) => listener.close(0)));
      throw error;
    }
    this.live = next;
    next.reading.searches.report = (message) => {
      this.runtime.log(next.main, 'core', 'error', undefined, message);
    };
    for (const release of this.releases) release();
    this.releases = releases;
    this.swapListeners(addresses, opened);
    for (const { code, message, origin } of next.warnings)
      this.runtime.log(next.main, 'core', 'warn', code, message, origin);
    for (const { message, origin } of next.reading.notes)
      this.runtime.log(next.main, 'core', 'notice', undefined, message, origin);
    if (live) this.runtime.log(next.main, 'core', 'notice', 'AH00493', 'Roost has reloaded its configuration.');
    else this.runtime.log(next.main, 'core', 'notice', 'AH00489', 'Roost is serving.');
  }

  async stop(graceMs = STOP_GRACE_MS): Promise<void> {
    const listeners = [...this.listeners.values(), ...this.draining];
    this.listeners.clear();
    await Promise.all(listeners.map((listener) => listener.close(graceMs)));
    if (this.live) this.runtime.log(this.live.main, 'core', 'notice', 'AH00491', 'Roost has stopped.');
    this.live = undefined;
    for (const release of this.releases.splice(0)) release();
    await this.runtime.close();
  }

  private swapListeners(addresses: readonly ListenAddress[], opened: ReadonlyMap<string, Listener>): void {
    const wanted = new Set(addresses.map(nameOfListen));
    for (const [key, listener] of this.listeners) {
      if (wanted.has(key)) continue;
      this.listeners.delete(key);
      this.draining.add(listener);
      void listener.close(RELOAD_GRACE_MS).then(() => this.draining.delete(listener));
    }
    for (const [key, listener] of opened) this.listeners.set(key, listener);
  }

  /** Throws the failure of the earliest address. Those that did open are in `opened` even then. */
  private async openMissing(listens: readonly ListenAddress[], opened: Map<string, Listener>): Promise<void> {
    // The first address opens last, so that a script which waits for it finds the others open too.
    const missing = listens.filter((address) => !this.listeners.has(nameOfListen(address))).reverse();
    let failure: ListenError | undefined;
    // Addresses are numeric, so listening settles before the event loop turns, and no client arrives ahead of the swap.
    for (const address of missing) {
      try {
        opened.set(nameOfListen(address), await listen(address, this.connectionHost()));
      } catch (error) {
        failure = new ListenError(address, errorCode(error));
      }
    }
    if (failure) throw failure;
  }

  private connectionHost(): ConnectionHost {
    const defaultHost = (connection: Connection): VirtualHost | undefined => this.live?.hostTable.at(connection).first;
    return {
      protocolSettings: (connection) =>
        this.live
          ? protocolSettingsOf(this.live, this.live.hostTable.at(connection).first)
          : connectionSettings.defaults,
      tls: (connection) => this.live && tlsSettingsOf(this.live, connection),
      expectsProxyHeader: (connection) => {
        const { live } = this;
        return live?.reading.modules.extensions(proxyHeaderRules).some((rule) => rule(live, connection)) ?? false;
      },
      handle: (exchange) => {
        if (this.received.push(exchange) === 1) setImmediate(this.serveReceived);
      },
      report: (connection, problem) => {
        const target = defaultHost(connection);
        if (target) this.runtime.logConnection(target, connection, problem);
      },
    };
  }

  /** Requests that arrive in one turn of the event loop are served together, so that they share each `stat`. */
  private readonly serveReceived = (): void => {
    const { received, live, runtime } = this;
    this.received = [];
    if (!live) return;
    runtime.disk.share(() => {
      for (const exchange of received) serve(new Visit(exchange, live, runtime), this.observe);
    });
  };
}
