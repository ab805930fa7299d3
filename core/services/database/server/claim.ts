// Which process may run the workspace's server. Each contender leaves a ticket that names a socket of its own, and wins
// if it then sees no other. The system closes a dead process's socket, so its ticket is known for what it is, however
// long the living have slept.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import net from 'node:net';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { newSocketPath } from '../../../platform/private-sockets.ts';
import { namesIn } from '../../../platform/program-folders.ts';
import { systemCode } from '../../../platform/system-error.ts';
import { replaceFile } from '../replace-file.ts';

const TICKET = '.ticket';
const LENDS = '.lends';
/** Two that only met while both were trying have parted by then. */
const ROUNDS_BEFORE_WAITING = 20;

export interface Claim {
  /** Tells the others to use this process's server, since it won't end soon. */
  lend(): Promise<void>;
  release(): Promise<void>;
}

export async function isListening(address: net.NetConnectOpts): Promise<boolean> {
  const socket = net.connect(address);
  const error = await once(socket, 'connect').then(() => undefined, systemCode);
  socket.destroy();
  return error !== 'ECONNREFUSED' && error !== 'ENOENT';
}

async function tearUp(ticket: string): Promise<void> {
  for (const file of [ticket + LENDS, ticket]) await rm(file, { force: true });
}

async function findRivals(folder: string, own: string): Promise<string[]> {
  const rivals: string[] = [];
  for (const ticket of namesIn(folder).map((name) => path.join(folder, name))) {
    if (ticket === own || !ticket.endsWith(TICKET)) continue;
    const address = await readFile(ticket, 'utf8').catch(() => undefined);
    if (address === undefined) continue;
    if (address !== '' && (await isListening({ path: address }))) rivals.push(ticket);
    else await tearUp(ticket);
  }
  return rivals;
}

/** Waits for its turn. Gives nothing if another process lends its server. */
export async function claimServer(
  folder: string,
  socketFolder: string,
  signal: AbortSignal,
  onWait: () => void,
): Promise<Claim | undefined> {
  await mkdir(folder, { recursive: true });
  const address = newSocketPath(socketFolder);
  const beacon = net.createServer((socket) => socket.destroy()).listen(address);
  await once(beacon, 'listening');
  const ticket = path.join(folder, randomUUID() + TICKET);
  const release = (): Promise<void> => tearUp(ticket).finally(() => beacon.close());
  try {
    for (let round = 1; ; round++) {
      let rivals = await findRivals(folder, ticket);
      if (rivals.length === 0) {
        await replaceFile(ticket, address);
        rivals = await findRivals(folder, ticket);
        if (rivals.length === 0) return { lend: () => writeFile(ticket + LENDS, ''), release };
        await tearUp(ticket);
      }
      if (rivals.some((rival) => existsSync(rival + LENDS))) break;
      if (round === ROUNDS_BEFORE_WAITING) onWait();
      await sleep(50 + Math.random() * 100, undefined, { signal });
    }
  } catch (error) {
    await release();
    throw error;
  }
  await release();
  return undefined;
}
