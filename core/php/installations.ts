// Finds the machine's PHP programs.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { isPhpServerName, phpFolders } from '../platform/php-locations.ts';
import { expandFolder, namesIn } from '../platform/program-folders.ts';
import { run } from '../platform/run.ts';

export interface PhpInstallation {
  /** A path, or `embedded`. */
  readonly program: string;
  readonly kind: 'fpm' | 'cgi' | 'embedded';
  readonly version: string;
}

export const EMBEDDED: PhpInstallation = { program: 'embedded', kind: 'embedded', version: '8.4' };

const serversIn = (folder: string): string[] =>
  namesIn(folder).flatMap((name) => (isPhpServerName(name) ? `${folder}/${name}` : []));

/** Nothing unless the program says that it is PHP. */
async function askVersion(program: string): Promise<{ version: string; sapi: string } | undefined> {
  const { failure, stdout } = await run({ program, args: ['-n', '-v'] }, { timeoutMs: 20_000 });
  const [, version, sapi] = /^PHP (\d+\.\d+\.\d+)\S* \((\w+)/m.exec(failure ? '' : stdout) ?? [];
  return version && sapi ? { version, sapi } : undefined;
}

async function inspect(program: string): Promise<PhpInstallation[]> {
  const { version = '', sapi } = (await askVersion(program)) ?? {};
  return sapi === 'fpm' || sapi === 'cgi' ? [{ program, kind: sapi, version }] : [];
}

/** Newest first, and php-fpm ahead of php-cgi. Several names of one file count once, under the first. */
async function inspectAll(programs: readonly string[]): Promise<PhpInstallation[]> {
  const byFile = new Map<string, string>();
  for (const program of programs) {
    const file = await fs.promises.realpath(program).catch(() => undefined);
    if (file !== undefined && (!byFile.has(file) || file === program)) byFile.set(file, program);
  }
  const found = (await Promise.all([...byFile.values()].map(inspect))).flat();
  return found.sort(
    (a, b) => b.version.localeCompare(a.version, 'en', { numeric: true }) || b.kind.localeCompare(a.kind),
  );
}

const searchFolders = (): string[] =>
  phpFolders(process.env, os.homedir()).flatMap((pattern) => expandFolder(pattern, /php|^\d/i));

/** Best first. The embedded PHP comes last, if its optional package is installed. */
export async function listPhpInstallations(): Promise<PhpInstallation[]> {
  const found = await inspectAll(searchFolders().flatMap(serversIn));
  return hasEmbedded() ? [...found, EMBEDDED] : found;
}

function hasEmbedded(): boolean {
  for (let folder = import.meta.dirname; folder !== path.dirname(folder); folder = path.dirname(folder))
    if (fs.existsSync(path.join(folder, 'node_modules/@php-wasm/node-8-4'))) return true;
  return false;
}

async function named(choice: string): Promise<PhpInstallation | undefined> {
  const bare = path.basename(choice) === choice;
  const program = bare
    ? searchFolders()
        .map((folder) => `${folder}/${choice}`)
        .find((file) => fs.existsSync(file))
    : choice;
  const told = program === undefined ? undefined : await askVersion(program);
  if (program === undefined || !told) return undefined;
  if (told.sapi === 'fpm' || told.sapi === 'cgi') return { program, kind: told.sapi, version: told.version };
  // The command-line PHP serves no requests, but has its relatives nearby.
  const folder = path.dirname(fs.realpathSync(program));
  const nearby = await inspectAll([path.join(folder, '../sbin'), folder].flatMap(serversIn));
  return nearby.find(({ version }) => version === told.version);
}

/** The PHP that `setting` asks for. Throws, with the next step, if there is none. */
export async function choosePhp(choice: string, setting = 'RoostPhp'): Promise<PhpInstallation> {
  if (choice === 'embedded') {
    if (hasEmbedded()) return EMBEDDED;
    throw new Error('the embedded PHP is an optional package, which was left out when Roost was installed');
  }
  const found = choice === 'auto' ? (await listPhpInstallations())[0] : await named(choice);
  if (found) return found;
  throw new Error(
    choice === 'auto'
      ? 'there is no php-fpm or php-cgi on this machine, and the embedded PHP is not installed. Install PHP'
      : `${choice} is not a php-fpm or php-cgi that runs, nor a php with one beside it. Choose another with ${setting}`,
  );
}
