// The embedded PHP's second thread.
import type { Session } from 'node:inspector';
import { parentPort, workerData } from 'node:worker_threads';
import { carrySocket } from './blocking-socket.ts';
import { ALARM_FUNCTION, CELL, type AttendantSetup, type ToAttendant } from './channel.ts';
import { FastCgiServer } from './fastcgi-server.ts';

const { address, cells } = workerData as AttendantSetup;
const server = new FastCgiServer(cells, (message) => {
  if (message.kind === 'ping' && Atomics.load(cells, CELL.blocked)) server.hangUpOnProbes();
  else parentPort?.postMessage(message);
});
let alarm: NodeJS.Timeout | undefined;
let session: Session | undefined;

/** The inspector is the one thing that gets a busy thread to run other code. This opens no port. */
async function interruptMainThread(): Promise<void> {
  const inspector = await import('node:inspector');
  // It stays connected, since Node 18 crashes when a thread's session ends.
  if (!session) (session = new inspector.Session()).connectToMainThread();
  session.post('Runtime.evaluate', { expression: `${ALARM_FUNCTION}()` });
}

function setAlarm(afterMs: number): void {
  clearTimeout(alarm);
  if (afterMs > 0) alarm = setTimeout(() => void interruptMainThread(), afterMs);
}

parentPort?.on('message', (message: ToAttendant) => {
  if (message.kind === 'record') server.send(message.type, message.content);
  else if (message.kind === 'alarm') setAlarm(message.afterMs);
  else if (message.kind === 'ended') server.endScript();
  else if (message.kind === 'pong') server.hangUpOnProbes();
  else if (message.kind === 'connect') carrySocket(message.to, message.port, cells);
  else server.listen(address);
});
