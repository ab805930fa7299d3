// Runs the server of `roost httpd`, in the foreground or detached, and signals one that is running.
import { once } from 'node:events';
import fs from 'node:fs';
import { ConfigError } from '../../config/problems.ts';
import { startDetached } from '../../platform/run.ts';
import type { Configuration } from '../../request/configuration.ts';
import { serverSettings } from '../../request/settings/core-settings.ts';
import { WebServer } from '../../request/web-server.ts';
import { diskPath, type Bytes } from '../../text/bytes.ts';
import { messageOf } from '../../text/errors.ts';

const GRACEFUL_STOP_MS = 60_000;

export const SIGNALS = { stop: 'SIGTERM', 'graceful-stop': 'SIGWINCH', restart: 'SIGHUP', graceful: 'SIGHUP' } as const;

function pidFileOf({ main, reading }: Configuration): Bytes {
  const { pidFile, runtimeDir = reading.serverRoot } = main.config.get(serverSettings);
  return pidFile ?? `${runtimeDir}/httpd.pid`;
}

/** The id in the PidFile, if such a process exists. */
export function runningPid(configuration: Configuration): number | undefined {
  try {
    const pid = Number(fs.readFileSync(diskPath(pidFileOf(configuration)), 'latin1'));
    if (!(pid > 0)) return undefined;
    // Signal 0 does nothing, but throws if there is no such process.
    process.kill(pid, 0);
    return pid;
  } catch {
    return undefined;
  }
}

async function reload(server: WebServer, load: () => Configuration): Promise<void> {
  try {
    await server.apply(load());
  } catch (error) {
    const cause = error instanceof ConfigError ? error.report.replace('\n', ' ') : messageOf(error);
    if (server.configuration)
      server.runtime.log(
        server.configuration.main,
        'core',
        'error',
        undefined,
        `The old configuration stays in force. ${cause}`,
      );
  }
}

/** Resolves when a signal has stopped the server. */
export async function serveInForeground(configuration: Configuration, load: () => Configuration): Promise<void> {
  const server = new WebServer();
  const pidFile = diskPath(pidFileOf(configuration));
  const stopping = new Promise<number | undefined>((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, resolve.bind(undefined, undefined));
    // A terminal sends this signal whenever it is resized.
    if (!process.stdout.isTTY && !process.stderr.isTTY)
      process.on('SIGWINCH', resolve.bind(undefined, GRACEFUL_STOP_MS));
  });
  let applying = server.apply(configuration);
  try {
    await applying;
    fs.writeFileSync(pidFile, `${String(process.pid)}\n`);
    // Apache's own tools ask for a graceful restart with SIGUSR1, which would otherwise open Node's debugger.
    for (const signal of ['SIGHUP', 'SIGUSR1'])
      process.on(signal, () => {
        applying = applying.then(() => reload(server, load));
      });
    process.send?.('serving');
    const graceMs = await stopping;
    await applying;
    await server.stop(graceMs);
    fs.rmSync(pidFile, { force: true });
  } finally {
    await server.stop(0);
  }
}

/** Starts the same command again, detached, and gives its exit code if it fails to start. */
export async function serveDetached(): Promise<number> {
  const args = [...process.argv.slice(1), '-D', 'FOREGROUND'];
  const child = startDetached({ program: process.execPath, args }, ['ignore', 'ignore', 'pipe', 'ipc']);
  const said: Buffer[] = [];
  child.stderr?.on('data', (chunk: Buffer) => said.push(chunk));
  const started = await Promise.race([once(child, 'message').then(() => true), once(child, 'close').then(() => false)]);
  if (!started) process.stderr.write(Buffer.concat(said));
  else child.disconnect();
  child.stderr?.destroy();
  child.unref();
  return started ? 0 : 1;
}
