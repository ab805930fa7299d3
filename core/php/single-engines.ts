// The kinds of PHP that serve one request at a time, and so get a process for each connection.
import fs from 'node:fs';
import path from 'node:path';
import { freePort } from '../platform/free-port.ts';
import { guestPath, phpListensOnFile } from '../platform/php-locations.ts';
import type { Command } from '../platform/processes.ts';
import { LONGEST_TIMER_MS } from '../text/numbers.ts';
import type { EmbeddedSetup } from './embedded/channel.ts';
import { ask, PhpProcess, type Engine, type EngineSetup, type Seat } from './engine.ts';
import { guestIni, iniLines, startingIni } from './ini.ts';

const RESPONSE_MS = 500;

async function launch(
  setup: EngineSetup,
  command: (address: string) => Command,
  variables: NodeJS.ProcessEnv,
  running = new Set<PhpProcess>(),
): Promise<Seat> {
  const address = phpListensOnFile() ? { path: setup.newFile('sock') } : { host: '127.0.0.1', port: await freePort() };
  const php = new PhpProcess(
    setup,
    command(address.path ?? `${address.host}:${String(address.port)}`),
    address,
    variables,
  );
  const end = (): void => {
    running.delete(php);
    void setup.children.end(php.child);
    if (address.path) fs.rmSync(address.path, { force: true });
  };
  const seat = async (): Promise<Seat> => {
    try {
      const link = await php.connect();
      // The answer comes when no script is running.
      if ((await ask(link, {}, LONGEST_TIMER_MS)) === undefined) throw new Error('it hung up without an answer');
      running.add(php);
      return { link, recover: () => seat().catch(() => undefined), end };
    } catch (error) {
      end();
      throw error;
    }
  };
  return seat();
}

// Each process ends with its seat, or with the server.
const stop = (): Promise<void> => Promise.resolve();

export function cgiEngine(setup: EngineSetup): Engine {
  const { program, version, ini, iniFolder, prelude } = setup;
  const args = [
    ...(iniFolder ? ['-c', iniFolder] : []),
    ...iniLines(startingIni(ini, prelude), version).flatMap((line) => ['-d', line]),
  ];
  const command = (address: string): Command => ({ program, args: [...args, '-b', address] });
  return {
    usual: 4,
    most: 64,
    patienceMs: 100,
    open: () => launch(setup, command, { PHP_FCGI_MAX_REQUESTS: '0' }),
    stop,
  };
}

/** A process that has yet to start on its script may respond once. */
const isWaiting = async (php: PhpProcess): Promise<boolean> =>
  (await php.responds(RESPONSE_MS)) && php.responds(RESPONSE_MS);

export function embeddedEngine(setup: EngineSetup): Engine {
  const entry = path.join(import.meta.dirname, 'embedded-php.cjs');
  const { ini, iniFolder, prelude, version, localAuthority, database: access } = setup;
  const lines = iniLines(startingIni(guestIni(ini), guestPath(prelude), ':'), version);
  // Without the password, since other users can read a command line.
  const database = access && { socket: access.socket, port: access.port, expectedPorts: access.expectedPorts };
  const given = { iniFolder, iniLines: lines, localAuthority, database };
  const command = (address: string): Command => ({
    program: process.execPath,
    args: [entry, JSON.stringify({ address, ...given } satisfies EmbeddedSetup)],
  });
  // Node says this at its exit, because the time limit works through the inspector.
  const log = (line: string): void => {
    if (!line.startsWith('Waiting for the debugger')) setup.log(line);
  };
  const running = new Set<PhpProcess>();
  return {
    usual: 1,
    most: 16,
    patienceMs: 100,
    // Its file locks don't reach other processes, so two scripts at work could damage a SQLite file.
    allWaiting: async () => (await Promise.all(Array.from(running, isWaiting))).every(Boolean),
    open: () => launch({ ...setup, log }, command, { ELECTRON_RUN_AS_NODE: '1' }, running),
    stop,
  };
}
