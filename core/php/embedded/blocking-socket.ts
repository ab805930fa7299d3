// A connection that a script can wait for without being suspended. The attendant holds the real socket.
import net, { type NetConnectOpts } from 'node:net';
import { MessageChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { CELL, type Tell, type ToAttendant } from './channel.ts';
import { SocketShape } from './socket-shape.ts';

/** The attendant's half. */
export function carrySocket(to: NetConnectOpts, port: MessagePort, cells: Int32Array): void {
  const pass = (message: Buffer | null): void => {
    port.postMessage(message);
    Atomics.add(cells, CELL.arrivals, 1);
    Atomics.notify(cells, CELL.arrivals);
  };
  const socket = net.connect(to).on('data', pass);
  socket.on('error', () => undefined).on('close', () => pass(null));
  port.on('message', (bytes: Uint8Array) => socket.write(bytes)).on('close', () => socket.end());
}

export class BlockingSocket extends SocketShape {
  private readonly port: MessagePort;
  private readonly cells: Int32Array;

  constructor(to: NetConnectOpts, cells: Int32Array, tell: Tell<ToAttendant>) {
    super();
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    this.cells = cells;
    // A refusal shows as the end of the connection.
    this.readyState = this.OPEN;
    tell({ kind: 'connect', to, port: port2 });
  }

  /** Until something has arrived, the connection has ended, or the time is up. */
  wait(timeoutMs: number): boolean {
    const { cells } = this;
    const deadline = Date.now() + timeoutMs;
    while (this.readyState === this.OPEN) {
      const seen = Atomics.load(cells, CELL.arrivals);
      const arrival: { message: unknown } | undefined = receiveMessageOnPort(this.port);
      if (arrival?.message) return this.emit('message', arrival.message, true);
      if (arrival) this.close();
      else if (Date.now() >= deadline) return false;
      else {
        Atomics.store(cells, CELL.blocked, 1);
        Atomics.wait(cells, CELL.arrivals, seen, deadline - Date.now());
        Atomics.store(cells, CELL.blocked, 0);
      }
    }
    return true;
  }

  send(data: ArrayBuffer): void {
    this.port.postMessage(new Uint8Array(Buffer.from(data)));
  }

  close(): void {
    this.readyState = this.CLOSED;
    this.port.close();
  }

  setSocketOpt(): void {
    // PHP passes on only TCP_NODELAY, which is on, and SO_KEEPALIVE.
  }
}
