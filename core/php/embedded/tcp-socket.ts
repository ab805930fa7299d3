import net, { type NetConnectOpts } from 'node:net';
import { SocketShape } from './socket-shape.ts';

/** A plain connection, so that scripts reach other servers and their own site directly. */
export class TcpSocket extends SocketShape {
  private readonly socket: net.Socket;

  constructor(to: NetConnectOpts) {
    super();
    this.socket = net.connect(to);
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
}
