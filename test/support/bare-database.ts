// A MariaDB or MySQL in a temporary folder, without Roost: whichever `mysqld` the PATH gives first.
import { execFile, spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import os from 'node:os';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { createConnection, type ConnectionOptions } from 'mysql2/promise';
import { tempFolder } from './folders.ts';
import { findProgram } from './programs.ts';

const run = promisify(execFile);

export async function startBareDatabase() {
  const program = findProgram('mysqld')!;
  const mariadb = (await run(program, ['--version'])).stdout.includes('MariaDB');
  const folder = tempFolder();
  const socketPath = path.join(folder.path, 'socket');
  // As it starts, MariaDB deletes the temporary tables in its folder for them, even those of another server.
  const common = [
    '--no-defaults',
    `--user=${os.userInfo().username}`,
    `--datadir=${folder.path}/data`,
    `--tmpdir=${folder.path}`,
  ];
  if (mariadb) await run(findProgram('mariadb-install-db')!, [...common, '--auth-root-authentication-method=normal']);
  else await run(program, [...common, '--initialize-insecure']);

  const connect = (options?: ConnectionOptions) => createConnection({ socketPath, user: 'root', ...options });
  let child: ChildProcess;

  async function start() {
    const options = ['--skip-networking', '--loose-mysqlx=0', '--skip-log-bin', '--max-allowed-packet=1G'];
    child = spawn(program, [...common, ...options, '--character-set-server=utf8mb4', `--socket=${socketPath}`], {
      stdio: 'ignore',
    });
    for (;;) {
      try {
        return await (await connect()).end();
      } catch (error) {
        if (child.exitCode !== null) throw error;
        await setTimeout(50);
      }
    }
  }

  async function kill() {
    if (child.kill('SIGKILL')) await once(child, 'exit');
  }

  /** Runs the server's own `mysql` or `mysqldump`. */
  function tool(name: string, args: string[], input?: string | Buffer): Buffer {
    const login = ['--no-defaults', '--user=root', `--socket=${socketPath}`, '--default-character-set=utf8mb4'];
    const result = spawnSync(findProgram(name)!, [...login, ...args], { input, maxBuffer: 2 ** 28 });
    if (result.status !== 0) throw new Error(`${name} failed: ${result.stderr}`);
    return result.stdout;
  }

  await start();
  return { mariadb, socketPath, connect, tool, start, kill, stop: () => kill().then(folder.remove) };
}

export type BareDatabase = Awaited<ReturnType<typeof startBareDatabase>>;
