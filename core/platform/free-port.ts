import { once } from 'node:events';
import net from 'node:net';

/** Of 127.0.0.1, for a program that can't be told to pick its own. */
export async function freePort(): Promise<number> {
  const probe = net.createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const address = probe.address();
  await once(probe.close(), 'close');
  return typeof address === 'object' && address ? address.port : 0;
}
