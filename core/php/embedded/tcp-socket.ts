import { EventEmitter } from 'node:events';
import net from 'node:net';
import { resolvable } from './names.ts';

/**
 * Emscripten carries a program's TCP connections over WebSockets. This has their shape and is a plain connection, so
 * scripts reach databases and their own site directly.
 */
export class TcpSocket extends EventEmitter {
  readonly CONNECTING = 0;
  readonly OPEN = 1;
  readonly CLOSING = 2;
  readonly CLOSED = 3;
  readyState = 0;
  private readonly socket: net.Socket;

  /** `url` is `ws://HOST:PORT/`, with no brackets around an IPv6 address. */
  constructor(url: string) {
    super();
    const [, name = '', port] = /^ws:\/\/(.*):(\d+)\//.exec(url) ?? [];
    this.socket = net.connect({ host: resolvable(name), port: Number(port), noDelay: true, autoSelectFamily: true });
    this.socket.on('connect', () => {
      this.readyState = this.OPEN;
      this.emit('open');
    });
    this.socket.on('data', (chunk) => this.emit('message', chunk, true));
    this.socket.on('error', (error) => this.emit('error', error));
    this.socket.on('close', () => {
      this.readyState = this.CLOSED;
      this.emit('close');
    });
  }

  send(data: ArrayBuffer): void {
    this.socket.write(Buffer.from(data));
  }

  close(): void {
    if (this.readyState === this.CONNECTING) this.socket.destroy();
    else this.socket.destroySoon();
    this.readyState = Math.max(this.readyState, this.CLOSING);
  }

  /** PHP passes on only TCP_NODELAY and SO_KEEPALIVE, which may as well both be on. */
  setSocketOpt(): void {
    this.socket.setKeepAlive(true);
  }

  addEventListener(event: string, listener: () => void): void {
    this.on(event, listener);
  }

  removeEventListener(event: string, listener: () => void): void {
    this.off(event, listener);
  }
}
