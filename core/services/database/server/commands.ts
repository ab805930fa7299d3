// The command lines of the server and of its tools.
import fs from 'node:fs';
import path from 'node:path';
import { programName } from '../../../platform/database-locations.ts';
import type { Command } from '../../../platform/processes.ts';
import { DatabaseError } from '../error.ts';
import type { Address } from './endpoint.ts';
import { seriesOf, type ServerProgram } from './programs.ts';

export interface Places {
  readonly data: string;
  /** A server deletes what looks like its own from the temporary folder, so it must not share one. */
  readonly temporary: string;
}

const baseOf = ({ program }: ServerProgram): string => path.dirname(path.dirname(program));

function toolOf(server: ServerProgram, names: readonly string[], platform: NodeJS.Platform): string {
  const folders = [path.dirname(server.program), ...['bin', 'scripts'].map((name) => path.join(baseOf(server), name))];
  const files = folders.flatMap((folder) => names.map((name) => path.join(folder, programName(name, platform))));
  const found = files.find((file) => fs.existsSync(file));
  if (found !== undefined) return found;
  throw new DatabaseError('system', `${server.program} lacks its ${names[0] ?? ''}. Install the whole of MariaDB.`);
}

function commonArgs({ data, temporary }: Places, platform: NodeJS.Platform): string[] {
  const asRoot = platform !== 'win32' && process.getuid?.() === 0;
  return [
    // It counts only in the first place.
    '--no-defaults',
    `--datadir=${data}`,
    `--tmpdir=${temporary}`,
    ...(asRoot ? ['--user=root'] : []),
    ...(platform === 'win32' ? ['--console'] : []),
  ];
}

export function installCommand(
  server: ServerProgram,
  places: Places,
  platform: NodeJS.Platform = process.platform,
): Command {
  if (server.kind === 'MySQL')
    return { program: server.program, args: [...commonArgs(places, platform), '--initialize-insecure'] };
  const program = toolOf(server, ['mariadb-install-db', 'mysql_install_db'], platform);
  const data = `--datadir=${places.data}`;
  if (platform === 'win32') return { program, args: [data] };
  // With --force it doesn't look up the machine's name, which may not resolve.
  return { program, args: ['--no-defaults', `--basedir=${baseOf(server)}`, data, '--force', '--skip-test-db'] };
}

const listenArgs = (address: Address): string[] =>
  'path' in address
    ? ['--skip-networking', `--socket=${address.path}`]
    : [`--bind-address=${address.host}`, `--port=${address.port}`];

export function serverCommand(
  server: ServerProgram,
  places: Places & { readonly address: Address; readonly initFile: string },
  platform: NodeJS.Platform = process.platform,
): Command {
  const isRecentMySql = server.kind === 'MySQL' && seriesOf(server) !== '5.7';
  const args = [
    ...commonArgs(places, platform),
    ...listenArgs(places.address),
    ...('path' in places.address || platform === 'win32' ? [] : [`--socket=${path.join(places.temporary, 'unused')}`]),
    `--init-file=${places.initFile}`,
    `--pid-file=${path.join(places.data, 'server.pid')}`,
    '--character-set-server=utf8mb4',
    '--max-allowed-packet=1G',
    '--performance-schema=OFF',
    // Hosts have tables that are wider than strict InnoDB allows, and keys that recent MySQL refuses.
    '--innodb-strict-mode=0',
    ...(isRecentMySql ? ['--loose-restrict-fk-on-non-standard-key=OFF'] : []),
    '--innodb-flush-log-at-trx-commit=1',
    // A MyISAM table that was open when the server was killed is otherwise refused.
    '--myisam-recover-options=BACKUP,FORCE',
    // With a binary log, only an administrator may create a trigger.
    ...(isRecentMySql ? ['--mysqlx=OFF', '--skip-log-bin'] : []),
    ...(isRecentMySql && platform === 'win32' ? ['--no-monitor'] : []),
  ];
  return { program: server.program, args };
}

/** MySQL upgrades its data by itself. */
export function upgradeCommand(server: ServerProgram, address: Address): Command {
  const where = 'path' in address ? [`--socket=${address.path}`] : [`--host=${address.host}`, `--port=${address.port}`];
  const program = toolOf(server, ['mariadb-upgrade', 'mysql_upgrade'], process.platform);
  return { program, args: ['--no-defaults', '--user=root', ...where, '--force'] };
}
