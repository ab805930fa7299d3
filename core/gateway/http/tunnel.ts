// Carries a connection that has switched protocols, such as a WebSocket, in both directions.
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import type { Upgraded } from '../../request/module.ts';
import type { Runtime } from '../../request/runtime.ts';
import type { State } from '../../request/store.ts';

/** Tunnels outlive a reload, and end with the server. */
const openTunnels: State<Set<() => void>, Runtime> = {
  create: () => new Set(),
  dispose: (tunnels) => {
    for (const cut of tunnels) cut();
  },
};

export function tunnel(runtime: Runtime, client: Duplex, backend: Socket, idleMs: number): Upgraded {
  const tunnels = runtime.services.get(openTunnels);
  let bytesIn = 0;
  let bytesOut = 0;
  const cut = (): void => {
    client.destroy();
    backend.destroy();
  };
  tunnels.add(cut);
  backend.allowHalfOpen = true;
  backend.setTimeout(idleMs, cut).on('error', cut);
  client.on('error', cut);
  client.pipe(backend).pipe(client);
  client.on('data', (chunk: Buffer) => (bytesIn += chunk.length));
  backend.on('data', (chunk: Buffer) => (bytesOut += chunk.length));
  backend.on('close', () => client.end(cut));
  const closed = new Promise((resolve) => (client.destroyed ? resolve(undefined) : client.once('close', resolve)));
  return {
    kind: 'upgraded',
    over: closed.then(() => {
      tunnels.delete(cut);
      backend.destroySoon();
      return { bodyBytes: bytesOut, bytesIn, bytesOut, connection: 'closed' };
    }),
  };
}
