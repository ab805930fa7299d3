import type { Socket } from 'node:net';
import type { TLSSocket } from 'node:tls';
import type { Bytes } from '../../text/bytes.ts';
import { messageOf } from '../../text/errors.ts';
import { ProtocolError } from '../exchange.ts';
import { Http1Connection } from '../http1/connection.ts';
import { Http2Connection } from '../http2/connection.ts';
import type { ProtocolSettings, TlsHost, TlsSettings } from '../settings.ts';
import type { ConnectionState, Shared, Speaker } from '../shared.ts';
import { NEVER, stageDeadline } from '../watchdog.ts';
import { HANDSHAKE_RECORD, readClientHello, type ClientHello } from './client-hello.ts';
import type { Handshaker } from './handshake.ts';

const LARGEST_HELLO = 32 * 1024;
/** A fatal `unrecognized_name` alert. */
const UNKNOWN_NAME_ALERT = Buffer.from([21, 3, 3, 0, 2, 2, 112]);

/** The protocol to agree on by ALPN. Without one, HTTP/1.1 is spoken. */
export function chooseProtocol(offered: readonly Bytes[], settings: ProtocolSettings): Bytes | undefined {
  const spoken = (name: Bytes): boolean => name === 'http/1.1' || (name === 'h2' && settings.http2 !== undefined);
  const [first, second] = settings.protocolsHonorOrder ? [settings.protocols, offered] : [offered, settings.protocols];
  return first.find((name) => spoken(name) && second.includes(name)) ?? offered.find((name) => name === 'http/1.1');
}

/** Takes a connection to a TLS port from its first byte to the protocol that is spoken on it. */
export class TlsOpening implements Speaker {
  deadline = NEVER;
  private readonly socket: Socket;
  private readonly state: ConnectionState;
  private readonly shared: Shared;
  private readonly tls: TlsSettings;
  private readonly handshaker: Handshaker;
  private readonly settings: ProtocolSettings;
  private readonly start = Date.now();
  private received: Buffer = Buffer.alloc(0);

  constructor(socket: Socket, state: ConnectionState, shared: Shared, tls: TlsSettings, handshaker: Handshaker) {
    this.socket = socket;
    this.state = state;
    this.shared = shared;
    this.tls = tls;
    this.handshaker = handshaker;
    this.settings = shared.host.protocolSettings(state);
    this.extendDeadline();
    shared.adopt(this);
    socket
      .on('data', this.onData)
      .on('end', this.expire)
      .once('close', () => {
        shared.release(this);
      });
  }

  readonly expire = (): void => {
    this.socket.destroy();
  };

  windDown(): void {
    this.socket.destroy();
  }

  private extendDeadline(): void {
    const { timeoutMs, handshakeTimeout } = this.settings;
    this.deadline = Math.min(Date.now() + timeoutMs, stageDeadline(handshakeTimeout, this.start, this.received.length));
  }

  private readonly onData = (chunk: Buffer): void => {
    this.received = Buffer.concat([this.received, chunk]);
    this.extendDeadline();
    if (this.received[0] !== HANDSHAKE_RECORD) {
      this.refusePlainText();
      return;
    }
    const hello = readClientHello(this.received);
    if (hello) void this.shakeHands(hello);
    else if (this.received.length > LARGEST_HELLO) this.fail('AH02008', "the client's hello is too large");
  };

  private putBack(): void {
    this.socket.off('data', this.onData).off('end', this.expire).pause().unshift(this.received);
  }

  private refusePlainText(): void {
    if (!/^[A-Z]/.test(this.received.toString('latin1', 0, 1))) {
      this.fail('AH02008', 'the client does not speak TLS');
      return;
    }
    this.putBack();
    this.shared.release(this);
    const message = `Port ${this.state.localPort} speaks HTTPS, but the request is plain HTTP: use https:// in the address`;
    const fault = new ProtocolError(400, message, { module: 'ssl', level: 'info', code: 'AH01996' });
    new Http1Connection(this.socket, this.state, this.shared, fault);
  }

  private async shakeHands(hello: ClientHello): Promise<void> {
    const selected = this.tls.select(hello.serverName);
    if (!selected) {
      this.socket.write(UNKNOWN_NAME_ALERT);
      this.fail('AH02008', `there is no usable certificate for ${hello.serverName ?? 'a client that names no host'}`);
      return;
    }
    this.putBack();
    try {
      const host = await selected;
      if (this.socket.destroyed) return;
      this.handshaker.start(this.socket, host, chooseProtocol(hello.protocols, host.settings), (result) => {
        if (result instanceof Error) this.fail('AH02008', result.message.trim());
        else this.speak(result, host);
      });
    } catch (error) {
      this.fail('AH02561', `the host's TLS settings can't be used: ${messageOf(error)}`, 'error');
    }
  }

  private speak(socket: TLSSocket, host: TlsHost): void {
    socket.on('error', () => socket.destroy());
    const refusal = host.checkClient?.(socket);
    if (refusal !== undefined) {
      this.fail('AH02039', refusal, 'error');
      return;
    }
    this.shared.release(this);
    this.state.tls = socket;
    const { http2 } = host.settings;
    if (socket.alpnProtocol === 'h2' && http2)
      new Http2Connection(socket, this.state, this.shared, host.settings, http2);
    else new Http1Connection(socket, this.state, this.shared);
  }

  private fail(code: string, cause: Bytes, level: 'info' | 'error' = 'info'): void {
    const problem = new ProtocolError(400, `The TLS handshake failed: ${cause}`, { module: 'ssl', level, code });
    this.shared.host.report?.(this.state, problem);
    this.socket.destroy();
  }
}
