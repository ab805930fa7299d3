import { once } from 'node:events';
import { fail } from '../workspace/failure-error.ts';
import type { Controller, HostMessage } from './api.ts';
import { apiOver, createClient } from './client.ts';
import { readHostRecord, type HostRecord } from './host-record.ts';

const PATIENCE_MS = 15_000;

export interface RemoteControl extends Controller {
  readonly host: HostRecord;
  /** Resolves when either side has ended the connection. */
  readonly closed: Promise<void>;
  close(): Promise<void>;
}

/** Connects to the process that hosts a workspace, if one does. */
export async function connectToHost(home: string): Promise<RemoteControl | undefined> {
  const host = await readHostRecord(home);
  if (!host) return undefined;
  const { WebSocket } = await import('ws');
  const socket = new WebSocket(`ws://127.0.0.1:${host.port}/control?token=${host.token}`, { maxPayload: 0 });
  socket.on('error', () => socket.terminate());
  const signal = AbortSignal.timeout(PATIENCE_MS);
  try {
    await once(socket, 'open', { signal });
  } catch {
    if (signal.aborted) {
      socket.terminate();
      fail('refused', `Roost (pid ${host.pid}) doesn't answer. If it is suspended, resume it; otherwise end it.`);
    }
    // After a crash, the pid and the port may have gone to other programs.
    return undefined;
  }
  const client = createClient((message) => socket.send(JSON.stringify(message)));
  socket.on('message', (data: Buffer) => client.receive(JSON.parse(data.toString()) as HostMessage));
  const closed = new Promise((resolve) => socket.once('close', resolve)).then(() => client.disconnect());
  return {
    api: apiOver(client.call),
    subscribe: client.subscribe,
    host,
    closed,
    close() {
      socket.close();
      return closed;
    },
  };
}
