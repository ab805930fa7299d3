// The embedded PHP as a FastCGI program. It is GPL, and so keeps to a process of its own.
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { CELL, type AttendantSetup, type EmbeddedSetup, type ToAttendant, type ToMain } from './channel.ts';
import { die } from './die.ts';
import { Output } from './output.ts';
import { startPhp } from './runtime.ts';
import { runScript } from './script.ts';
import { Sockets } from './sockets.ts';
import { TimeLimit } from './time-limit.ts';

async function main(setup: EmbeddedSetup): Promise<void> {
  const cells = new Int32Array(new SharedArrayBuffer(Object.keys(CELL).length * Int32Array.BYTES_PER_ELEMENT));
  const workerData: AttendantSetup = { address: setup.address, cells };
  const attendant = new Worker(path.join(import.meta.dirname, 'embedded-php-attendant.cjs'), { workerData });
  const tell = (message: ToAttendant): void =>
    attendant.postMessage(message, message.kind === 'connect' ? [message.port] : []);
  attendant.on('error', die);
  const runtime = await startPhp(setup, new TimeLimit(tell), new Sockets(setup.database, cells, tell));
  const output = new Output(runtime, cells, tell);
  attendant.on('message', (message: ToMain) => {
    if (message.kind === 'ping') tell({ kind: 'pong' });
    else runScript(runtime.php, message.params, message.body).then(() => output.end(), die);
  });
  tell({ kind: 'ready' });
}

process.stdin.on('end', () => process.exit(0)).resume();
main(JSON.parse(process.argv[2] ?? '') as EmbeddedSetup).catch(die);
