// Where a script's connections go. This PHP has only TCP, and takes `localhost` for that too.
import { BlockingSocket } from './blocking-socket.ts';
import type { EmbeddedSetup, Tell, ToAttendant } from './channel.ts';
import type { GuestSocket } from './files.ts';
import { resolvable } from './names.ts';
import type { SocketShape } from './socket-shape.ts';
import { TcpSocket } from './tcp-socket.ts';

const MYSQL_PORT = 3306;
const POLL_OUT = 4;

/**
 * Without JSPI, the build can suspend a script only inside the functions that it lists, and crashes in any other. PDO's
 * constructor is not among them, so a connection to MySQL blocks instead.
 */
const mustBlock = (): boolean => !('Suspending' in WebAssembly);

export class Sockets {
  private readonly database: EmbeddedSetup['database'];
  private readonly cells: Int32Array;
  private readonly tell: Tell<ToAttendant>;

  constructor(database: EmbeddedSetup['database'], cells: Int32Array, tell: Tell<ToAttendant>) {
    this.database = database;
    this.cells = cells;
    this.tell = tell;
  }

  /** Emscripten calls it with `new`, which an arrow function doesn't allow. */
  asConstructor(): (url: string) => SocketShape {
    const open = this.open.bind(this);
    return function (url) {
      return open(url);
    };
  }

  /** Has the build's two ways of waiting for a socket find a blocking one ready. */
  blockIn({ env }: WebAssembly.Imports, socketOf: (descriptor: number) => GuestSocket | undefined): void {
    const { wasm_poll_socket: poll, wasm_recv: receive } = env ?? {};
    if (!env || !mustBlock() || typeof poll !== 'function' || typeof receive !== 'function') return;
    const isReadable = (descriptor: number, timeoutMs: number, isWriter = false): boolean | undefined => {
      const guest = socketOf(descriptor);
      const socket = Object.values(guest?.peers ?? {})[0]?.socket;
      if (!guest || !(socket instanceof BlockingSocket)) return undefined;
      return isWriter || guest.recv_queue.length > 0 || socket.wait(timeoutMs < 0 ? Infinity : timeoutMs);
    };
    env.wasm_poll_socket = (descriptor: number, events: number, timeoutMs: number): number => {
      const isReady = isReadable(descriptor, timeoutMs, (events & POLL_OUT) !== 0);
      return Number(isReady ?? Reflect.apply(poll, undefined, [descriptor, events, timeoutMs]));
    };
    env.wasm_recv = (descriptor: number, ...rest: number[]): number => {
      isReadable(descriptor, Infinity);
      return Number(Reflect.apply(receive, undefined, [descriptor, ...rest]));
    };
  }

  /** `url` is `ws://HOST:PORT/`, with no brackets around an IPv6 address. */
  private open(url: string): SocketShape {
    const [, name = '', digits] = /^ws:\/\/(.*):(\d+)\//.exec(url) ?? [];
    const port = Number(digits);
    const isOwn = /^(?:localhost|127\.0\.0\.1|::1)$/i.test(name) && this.database?.expectedPorts.includes(port);
    const path = isOwn ? this.database?.socket : undefined;
    const to = path === undefined ? { host: resolvable(name), port, noDelay: true, autoSelectFamily: true } : { path };
    const blocks = mustBlock() && (path !== undefined || port === MYSQL_PORT || port === this.database?.port);
    return blocks ? new BlockingSocket(to, this.cells, this.tell) : new TcpSocket(to);
  }
}
