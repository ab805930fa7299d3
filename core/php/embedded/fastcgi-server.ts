// Takes the server's requests for the embedded PHP, over one connection at a time.
import net, { type Socket } from 'node:net';
import { decodeParams, encodeRecords, RECORD, RecordReader } from '../../gateway/fastcgi/records.ts';
import { CELL, MAX_BACKLOG, type Tell, type ToMain } from './channel.ts';

const END = encodeRecords(RECORD.end, Buffer.alloc(8));

export class FastCgiServer {
  private readonly cells: Int32Array;
  private readonly tell: Tell<ToMain>;
  private client: Socket | undefined;
  /** The connection that the running script came from. It may have closed since. */
  private served: Socket | undefined;
  /** A request from the connection that has taken its place. */
  private next: (() => void) | undefined;
  /** Connections that sent nothing. They ask whether a script is computing, and are closed once none is. */
  private readonly probes: Socket[] = [];

  constructor(cells: Int32Array, tell: Tell<ToMain>) {
    this.cells = cells;
    this.tell = tell;
  }

  listen(address: string): void {
    const port = /^127\.0\.0\.1:(\d+)$/.exec(address)?.[1];
    const server = net.createServer({ noDelay: true, allowHalfOpen: true }, (socket) => this.accept(socket));
    server.listen(port ? { host: '127.0.0.1', port: Number(port) } : { path: address });
  }

  send(type: number, content: Uint8Array): void {
    const sent = (): void => {
      Atomics.sub(this.cells, CELL.backlog, content.length);
      Atomics.notify(this.cells, CELL.backlog);
    };
    this.write(encodeRecords(type, Buffer.from(content.buffer, content.byteOffset, content.length)), sent);
  }

  endScript(): void {
    const { next } = this;
    this.write(END);
    this.served = this.next = undefined;
    next?.();
  }

  hangUpOnProbes(): void {
    for (const probe of this.probes.splice(0)) probe.destroy();
  }

  private write(records: Buffer, sent?: () => void): void {
    const socket = this.served;
    // What a script prints without a pause leaves in one write.
    if (socket && !socket.writableCorked) {
      socket.cork();
      setImmediate(() => socket.uncork());
    }
    socket?.write(records, sent);
  }

  private accept(socket: Socket): void {
    const records = new RecordReader();
    const params: Buffer[] = [];
    const body: Buffer[] = [];
    const take = (type: number, content: Buffer): void => {
      if (type === RECORD.params) params.push(content);
      else if (type === RECORD.stdin && content.length > 0) body.push(content);
      else if (type === RECORD.stdin)
        this.start(socket, Buffer.concat(params.splice(0)), Buffer.concat(body.splice(0)));
    };
    socket.on('data', (chunk: Buffer) => {
      if (!this.client || this.client.destroyed) this.client = socket;
      try {
        if (this.client === socket) records.read(chunk, take);
        else socket.destroy();
      } catch {
        // It is not the server, then.
        socket.destroy();
      }
    });
    socket.on('end', () => (socket.bytesRead > 0 ? socket.destroy() : this.probe(socket)));
    socket.on('error', () => undefined);
    socket.on('close', () => socket === this.served && Atomics.store(this.cells, CELL.clientLeft, 1));
  }

  private probe(socket: Socket): void {
    this.probes.push(socket);
    // A script that waits for its client blocks the main thread too, but isn't computing.
    if (Atomics.load(this.cells, CELL.backlog) > MAX_BACKLOG) this.hangUpOnProbes();
    else this.tell({ kind: 'ping' });
  }

  private start(socket: Socket, encodedParams: Buffer, body: Buffer): void {
    if (this.served) {
      this.next = () => this.start(socket, encodedParams, body);
      return;
    }
    const params = decodeParams(encodedParams);
    this.served = socket;
    Atomics.store(this.cells, CELL.clientLeft, Number(socket.destroyed));
    if (params.has('SCRIPT_FILENAME')) this.tell({ kind: 'run', params, body });
    else this.endScript();
  }
}
