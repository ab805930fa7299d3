// A socket or a port at which clients arrive.
import { once } from 'node:events';
import net, { type ListenOptions, type Socket } from 'node:net';
import { join, type Admission, type Backstage } from './join.ts';

export interface Entrance {
  /** Cuts off its clients too. */
  close(): Promise<void>;
}

export async function openEntrance(at: ListenOptions, admission: Admission, backstage: Backstage): Promise<Entrance> {
  const clients = new Set<Socket>();
  const listener = net.createServer({ noDelay: true }, (socket) => {
    clients.add(socket.once('close', () => clients.delete(socket)));
    void join(socket, admission, backstage);
  });
  await once(listener.listen(at), 'listening');
  listener.on('error', (error) => backstage.failed(error));
  return {
    async close() {
      for (const socket of clients) socket.destroy();
      await once(listener.close(), 'close');
    },
  };
}
