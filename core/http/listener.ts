import { once } from 'node:events';
import { createServer, type Server, type Socket } from 'node:net';
import { Http1Connection } from './http1/connection.ts';
import { awaitProxyHeader } from './proxy-protocol.ts';
import type { ConnectionHost } from './settings.ts';
import { Shared, type ConnectionState } from './shared.ts';
import { Handshaker } from './tls/handshake.ts';
import { TlsOpening } from './tls/opening.ts';

const BACKLOG = 4096;

export interface ListenAddress {
  /** Missing for every address of the machine. */
  readonly host: string | undefined;
  readonly port: number;
}

export interface Listener {
  readonly port: number;
  /** Stops accepting at once, and gives the requests under way this long to finish. */
  close(graceMs: number): Promise<void>;
}

/** Serves HTTP on an address. Rejects with the system's error if the address can't be had. */
export async function listen(address: ListenAddress, host: ConnectionHost): Promise<Listener> {
  const shared = new Shared(host);
  const sockets = new Set<Socket>();
  const handshaker = new Handshaker();
  let accepted = 0;
  const speak = (socket: Socket, state: ConnectionState): void => {
    const tls = host.tls(state);
    if (tls) new TlsOpening(socket, state, shared, tls, handshaker);
    else new Http1Connection(socket, state, shared);
  };
  const server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => {
    sockets.add(socket);
    // A failed socket closes, and that is where it is dealt with.
    socket.on('close', () => sockets.delete(socket)).on('error', () => socket.destroy());
    const state = describe(socket, accepted++);
    if (!state) socket.destroy();
    else if (!host.expectsProxyHeader?.(state)) speak(socket, state);
    else awaitProxyHeader(socket, state, shared, speak.bind(undefined, socket, state));
  });
  await once(server.listen({ ...address, backlog: BACKLOG }), 'listening');
  // Running out of file descriptors fails one accept, and must not end the server.
  server.on('error', () => undefined);
  const bound = server.address();
  return {
    port: typeof bound === 'object' && bound ? bound.port : address.port,
    close: (graceMs) => close(server, shared, sockets, graceMs),
  };
}

async function close(server: Server, shared: Shared, sockets: ReadonlySet<Socket>, graceMs: number): Promise<void> {
  const closed = new Promise((resolve) => server.close(resolve));
  shared.windDown();
  const timer = setTimeout(() => {
    for (const socket of sockets) socket.destroy();
  }, graceMs);
  await closed;
  clearTimeout(timer);
}

const unmapped = (address: string): string =>
  address.startsWith('::ffff:') && address.includes('.') ? address.slice(7) : address;

/** Nothing, if the client has already gone. */
function describe(socket: Socket, id: number): ConnectionState | undefined {
  const { localAddress, localPort, remoteAddress, remotePort } = socket;
  if (!localAddress || !localPort || !remoteAddress || !remotePort) return undefined;
  return {
    id,
    localAddress: unmapped(localAddress),
    localPort,
    remoteAddress: unmapped(remoteAddress),
    remotePort,
    tls: undefined,
    keepAlives: 0,
  };
}
