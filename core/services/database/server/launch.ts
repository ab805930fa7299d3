// One run of the server's program, from its start until it has ended.
import { randomBytes } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from '../../../platform/free-port.ts';
import { newSocketPath } from '../../../platform/private-sockets.ts';
import { systemCode } from '../../../platform/system-error.ts';
import { toError } from '../../../text/errors.ts';
import { isListening } from './claim.ts';
import { serverCommand, upgradeCommand } from './commands.ts';
import { dataFolderIn, initialise, writeMaker } from './data-folder.ts';
import { connectTo, isCutOff, isGone, readEndpoint, using, writeEndpoint, type Endpoint } from './endpoint.ts';
import { startFailure } from './failures.ts';
import { seriesOf, type Release, type ServerProgram } from './programs.ts';
import type { Runner, Running } from './runner.ts';

const POLL_MS = 40;
/** A server that is killed instead recovers at its next start. */
const SHUTDOWN_MS = 20_000;

export interface LaunchSetup {
  readonly folder: string;
  readonly logFile: string;
  /** On Windows the server has no socket file, and takes a port of the loopback address. */
  readonly listensOnFile: boolean;
}

export interface Launched extends Running {
  readonly endpoint: Endpoint;
}

/** It runs before the first connection is taken, so the administrator is never without a password. */
const initialSql = (password: string): string => `ALTER USER 'root'@'localhost' IDENTIFIED BY '${password}';
DELETE FROM mysql.user WHERE user = '' OR (user = 'root' AND host <> 'localhost');
DELETE FROM mysql.db WHERE user = '';
FLUSH PRIVILEGES;
`;

const askToShutDown = (endpoint: Endpoint): Promise<boolean> =>
  using(connectTo(endpoint, { connectTimeout: SHUTDOWN_MS }), (connection) => connection.query('SHUTDOWN')).then(
    () => true,
    () => false,
  );

/** There is one if Roost was killed together with the program that ends its children. */
async function endOrphan(folder: string, signal: AbortSignal): Promise<void> {
  const last = await readEndpoint(folder);
  if (!last || !(await isListening(last.address)) || !(await askToShutDown(last))) return;
  // From then on, the new server waits for the old one's locks by itself.
  while (await isListening(last.address)) await sleep(POLL_MS, undefined, { signal });
}

async function untilReady(server: ServerProgram, { ended, endpoint }: Launched, signal: AbortSignal): Promise<void> {
  for (;;) {
    const outcome = await Promise.race([ended, sleep(POLL_MS, undefined, { signal })]);
    if (outcome) throw startFailure(server, "didn't start", outcome.output);
    try {
      await using(connectTo(endpoint), (connection) => connection.ping());
      return;
    } catch (error) {
      // It listens before it answers, and may take long to recover in between.
      if (isGone(error) || isCutOff(error) || systemCode(error) === 'ETIMEDOUT') continue;
      throw startFailure(server, 'refuses its administrator', toError(error).message);
    }
  }
}

async function upgrade(server: ServerProgram, endpoint: Endpoint, runner: Runner, signal: AbortSignal): Promise<void> {
  const variables = { MYSQL_PWD: endpoint.password };
  const { succeeded, output } = await runner.run(upgradeCommand(server, endpoint.address), { variables, signal });
  if (!succeeded) throw startFailure(server, "couldn't upgrade the databases", output);
}

/** The log of the run before is kept, since it says why that one ended. */
async function openLog(file: string): Promise<NodeJS.WritableStream> {
  await mkdir(path.dirname(file), { recursive: true });
  await rename(file, `${file}.1`).catch(() => undefined);
  return createWriteStream(file, { mode: 0o600 }).on('error', () => undefined);
}

/** `maker` is the server that last had the data, if there is any. The caller holds the claim. */
export async function launch(
  { folder, logFile, listensOnFile }: LaunchSetup,
  { server, maker }: { readonly server: ServerProgram; readonly maker: Release | undefined },
  runner: Runner,
  signal: AbortSignal,
): Promise<Launched> {
  const data = dataFolderIn(folder);
  await endOrphan(folder, signal);
  if (!maker) await initialise(data, server, runner, signal);
  const temporary = runner.folder;
  const address = listensOnFile ? { path: newSocketPath(temporary) } : { host: '127.0.0.1', port: await freePort() };
  const endpoint = { address, password: randomBytes(24).toString('hex'), keyFile: path.join(data, 'public_key.pem') };
  const initFile = path.join(temporary, 'init.sql');
  await writeFile(initFile, initialSql(endpoint.password), { mode: 0o600 });
  await writeEndpoint(folder, endpoint);
  const log = await openLog(logFile);
  const running = runner.start(serverCommand(server, { data, temporary, address, initFile }), {
    onOutput: (text) => log.write(text),
  });
  void running.ended.then(() => log.end());
  const end = async (): Promise<void> => {
    if (await askToShutDown(endpoint)) await Promise.race([running.ended, sleep(SHUTDOWN_MS, 0, { ref: false })]);
    await running.end();
  };
  const launched = { endpoint, ended: running.ended, end };
  try {
    await untilReady(server, launched, signal);
    if (maker?.kind === 'MariaDB' && seriesOf(maker) !== seriesOf(server))
      await upgrade(server, endpoint, runner, signal);
    if (maker && maker.version !== server.version) await writeMaker(data, server);
    return launched;
  } catch (error) {
    await running.end();
    signal.throwIfAborted();
    throw error;
  } finally {
    await rm(initFile, { force: true });
  }
}
