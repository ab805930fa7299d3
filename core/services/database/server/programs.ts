// Finds the machine's MariaDB and MySQL servers, and picks the one that may open a workspace's data.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { databaseFolders, howToGetDatabase, programName, readOsRelease } from '../../../platform/database-locations.ts';
import { expandFolder } from '../../../platform/program-folders.ts';
import { run } from '../../../platform/run.ts';
import { DatabaseError } from '../error.ts';

export interface Release {
  readonly kind: 'MariaDB' | 'MySQL';
  readonly version: string;
}

export interface ServerProgram extends Release {
  /** With links resolved, since a server finds the rest of its installation from here. */
  readonly program: string;
}

const OLDEST: Record<Release['kind'], string> = { MariaDB: '10.3', MySQL: '5.7' };

const compare = (one: string, other: string): number => one.localeCompare(other, 'en', { numeric: true });

export const seriesOf = ({ version }: Release): string => version.split('.', 2).join('.');

const nameOf = ({ kind, version }: Release): string => `${kind} ${version}`;

/** MariaDB keeps its format within a series. MySQL has changed it between any two versions. */
const canOpen = (program: Release, data: Release): boolean =>
  program.kind === data.kind && compare(program.version, data.kind === 'MariaDB' ? seriesOf(data) : data.version) >= 0;

const serversIn = (folder: string): string[] =>
  ['mariadbd', 'mysqld'].map((name) => path.join(folder, programName(name)));

const usualPlaces = (): string[] =>
  databaseFolders(process.env, os.homedir()).flatMap((pattern) =>
    expandFolder(pattern, /maria|mysql|percona|^\d/i).sort((one, other) => compare(other, one)),
  );

async function noServer(): Promise<DatabaseError> {
  const osRelease = await readOsRelease();
  return new DatabaseError(
    'no-database-server',
    `There is no MariaDB or MySQL server on this machine. ${howToGetDatabase(osRelease)}\n` +
      'It needs no setting up. If you have one elsewhere, name it with: roost db server PROGRAM',
  );
}

function wrongServer(data: Release, found: Release | undefined, dataFolder: string): DatabaseError {
  const fault = found ? `which ${nameOf(found)} can't open` : 'and there is no such server on this machine';
  return new DatabaseError(
    'refused',
    `The databases in ${dataFolder} were made by ${nameOf(data)}, ${fault}. They are untouched. ` +
      `Install ${nameOf(data)} or later, or name it with: roost db server PROGRAM\n` +
      'To start with no databases instead, move that folder away.',
  );
}

export class ServerPrograms {
  private readonly folders: () => string[];
  /** By file and time of change. The folders are read anew each time, so that a new installation is noticed. */
  private readonly known = new Map<string, ServerProgram>();

  constructor(folders = usualPlaces) {
    this.folders = folders;
  }

  /** `given` is a server, or the folder that holds it or its bin/. */
  async named(given: string): Promise<ServerProgram> {
    const folders = [given, path.join(given, 'bin'), path.join(given, 'sbin')];
    for (const file of [given, ...folders.flatMap(serversIn)]) {
      const found = await this.inspect(file);
      if (found) return found;
    }
    throw new DatabaseError(
      'bad-input',
      `${given} is not a mariadbd (from ${OLDEST.MariaDB}) or mysqld (from ${OLDEST.MySQL}) that runs. ` +
        'Name another with "roost db server PROGRAM", or leave the choice to Roost with "roost db server auto".',
    );
  }

  /** The first that fits. An upgrade can't be undone, so the series that made the data goes ahead of a newer one. */
  async choose(named: string | undefined, data: Release | undefined, dataFolder: string): Promise<ServerProgram> {
    const others: ServerProgram[] = [];
    for (const file of named === undefined ? this.folders().flatMap(serversIn) : [named]) {
      const found = await (named === undefined ? this.inspect(file) : this.named(file));
      if (!found) continue;
      if (!data || (canOpen(found, data) && seriesOf(found) === seriesOf(data))) return found;
      others.push(found);
    }
    if (!data) throw await noServer();
    const newer = others.find((found) => canOpen(found, data));
    if (newer) return newer;
    throw wrongServer(data, others.find(({ kind }) => kind === data.kind) ?? others[0], dataFolder);
  }

  private async inspect(file: string): Promise<ServerProgram | undefined> {
    const info = await fs.promises.stat(file).catch(() => undefined);
    if (!info?.isFile()) return undefined;
    const program = await fs.promises.realpath(file);
    const key = `${program} ${info.ctimeMs}`;
    const known = this.known.get(key);
    if (known) return known;
    const { stdout: output } = await run({ program, args: ['--no-defaults', '--version'] }, { timeoutMs: 30_000 });
    // The client programs print much the same.
    const version = /(?:mariadbd|mysqld)\S*\s+Ver (\d+\.\d+\.\d+)/i.exec(output)?.[1];
    const kind = /Ver \S*MariaDB/i.test(output) ? 'MariaDB' : 'MySQL';
    if (version === undefined || compare(version, OLDEST[kind]) < 0) return undefined;
    this.known.set(key, { program, kind, version });
    return { program, kind, version };
  }
}
