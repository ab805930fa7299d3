// The packets of MySQL's protocol: three bytes of length, a number in the exchange, and the payload.
import type { Socket } from 'node:net';

export const LONGEST_PAYLOAD = 0xffffff;
const HEAD = 4;

export interface Packet {
  readonly sequence: number;
  readonly payload: Buffer;
}

export function encodePacket({ sequence, payload }: Packet): Buffer {
  const head = Buffer.alloc(HEAD);
  head.writeUIntLE(payload.length, 0, 3);
  head[3] = sequence;
  return Buffer.concat([head, payload]);
}

export class PacketSplitter {
  private chunks: Buffer[] = [];
  private held = 0;
  private wanted = HEAD;

  push(chunk: Buffer): void {
    this.chunks.push(chunk);
    this.held += chunk.length;
  }

  /** Nothing until a whole one has come. */
  next(longest = LONGEST_PAYLOAD): Packet | undefined {
    if (this.held < this.wanted) return undefined;
    const bytes = this.drain();
    const length = bytes.readUIntLE(0, 3);
    if (length > longest) throw new Error('This is not the protocol of MySQL.');
    const isWhole = bytes.length >= HEAD + length;
    this.push(isWhole ? bytes.subarray(HEAD + length) : bytes);
    this.wanted = isWhole ? HEAD : HEAD + length;
    return isWhole ? { sequence: bytes.readUInt8(3), payload: bytes.subarray(HEAD, HEAD + length) } : undefined;
  }

  drain(): Buffer {
    const filled = this.chunks.filter((chunk) => chunk.length > 0);
    this.chunks = [];
    this.held = 0;
    return filled.length === 1 && filled[0] ? filled[0] : Buffer.concat(filled);
  }
}

const LONGEST_IN_LOGIN = 70_000;

/** One side of a login, in which the two take turns. */
export class Dialogue {
  readonly socket: Socket;
  private readonly splitter = new PacketSplitter();
  private sequence = 0;
  private failure: Error | undefined;
  private wake = (): void => undefined;
  private readonly onReadable = (): void => this.wake();

  constructor(socket: Socket) {
    this.socket = socket;
    socket.on('readable', this.onReadable);
    socket.on('error', (error) => (this.failure ??= error));
    socket.on('close', () => {
      this.failure ??= Object.assign(new Error('The connection was closed.'), { code: 'ECONNRESET' });
      this.wake();
    });
  }

  async hear(): Promise<Buffer> {
    for (;;) {
      const packet = this.splitter.next(LONGEST_IN_LOGIN);
      if (packet) {
        this.sequence = packet.sequence + 1;
        return packet.payload;
      }
      const chunk: unknown = this.socket.read();
      if (Buffer.isBuffer(chunk)) this.splitter.push(chunk);
      else if (this.failure) throw this.failure;
      else await new Promise<void>((resolve) => (this.wake = resolve));
    }
  }

  say(payload: Buffer): void {
    this.socket.write(encodePacket({ sequence: this.sequence++, payload }));
  }

  /** Leaves the socket to another reader. */
  finish(): Socket {
    const rest = this.splitter.drain();
    if (rest.length > 0) this.socket.unshift(rest);
    return this.socket.off('readable', this.onReadable);
  }
}
