// The embedded PHP's second thread.
import { parentPort, workerData } from 'node:worker_threads';
import { ALARM_FUNCTION, type AttendantSetup, type ToAttendant } from './channel.ts';
import { FastCgiServer } from './fastcgi-server.ts';

/** The inspector is the one thing that gets a busy thread to run other code. This opens no port. */
async function interruptMainThread(): Promise<void> {
  const session = new (await import('node:inspector')).Session();
  session.connectToMainThread();
  session.post('Runtime.evaluate', { expression: `${ALARM_FUNCTION}()` }, () => session.disconnect());
}

const { address, cells } = workerData as AttendantSetup;
const server = new FastCgiServer(cells, (message) => parentPort?.postMessage(message));
let alarm: NodeJS.Timeout | undefined;

parentPort?.on('message', (message: ToAttendant) => {
  switch (message.kind) {
    case 'ready':
      return server.listen(address);
    case 'record':
      return server.send(message.type, message.content);
    case 'ended':
      return server.endScript();
    case 'pong':
      return server.hangUpOnProbes();
    case 'alarm':
      clearTimeout(alarm);
      if (message.afterMs > 0) alarm = setTimeout(() => void interruptMainThread(), message.afterMs);
  }
});
