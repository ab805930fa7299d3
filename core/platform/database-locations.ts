// Where MariaDB and MySQL are installed, and how to get one.
import { readFile } from 'node:fs/promises';
import { programFolders } from './program-folders.ts';

const UNIX = [
  ...['/usr/sbin', '/usr/libexec', '/usr/bin', '/usr/local/sbin', '/usr/local/bin', '/usr/local/mysql/bin'],
  ...['/run/current-system/sw/bin', '~/.nix-profile/bin'],
];

const LINUX = ['/home/linuxbrew/.linuxbrew/opt/*/bin', '/opt/lampp/sbin'];

const MACOS = [
  ...['/opt/homebrew/opt/*/bin', '/usr/local/opt/*/bin', '/opt/local/lib/*/bin', '/Applications/XAMPP/xamppfiles/sbin'],
  ...['/Applications/MAMP/Library/bin', '/Applications/MAMP/Library/bin/*/bin'],
  ...['/Users/Shared/DBngin/mariadb/*/bin', '/Users/Shared/DBngin/mysql/*/bin'],
];

const WINDOWS = [
  ...['C:/Program Files/*/bin', 'C:/Program Files/MySQL/*/bin', 'C:/xampp/mysql/bin', 'C:/laragon/bin/mysql/*/bin'],
  ...[
    'C:/wamp64/bin/mariadb/*/bin',
    'C:/wamp64/bin/mysql/*/bin',
    'C:/MAMP/bin/mysql/bin',
    'C:/tools/mysql/current/bin',
  ],
  ...['~/scoop/apps/*/current/bin', '~/AppData/Local/com.tinyapp.DBngin/Binaries/mariadb/*/bin'],
  ...['~/AppData/Local/com.tinyapp.DBngin/Binaries/mysql/*/bin'],
];

/** With forward slashes, those on the PATH first. A `*` stands for each folder in that place. */
export const databaseFolders = (
  environment: NodeJS.ProcessEnv,
  home: string,
  platform: NodeJS.Platform = process.platform,
): string[] =>
  programFolders(
    platform === 'win32' ? WINDOWS : [...UNIX, ...(platform === 'darwin' ? MACOS : LINUX)],
    environment,
    home,
    platform,
  );

export const programName = (name: string, platform: NodeJS.Platform = process.platform): string =>
  platform === 'win32' ? `${name}.exe` : name;

const INSTALL_COMMANDS: readonly (readonly [RegExp, string])[] = [
  [/debian|ubuntu/, 'sudo apt install mariadb-server'],
  [/fedora|rhel|centos/, 'sudo dnf install mariadb-server'],
  [/suse/, 'sudo zypper install mariadb'],
  [/arch/, 'sudo pacman -S mariadb'],
  [/alpine/, 'sudo apk add mariadb'],
];

/** Empty on a system that has none. */
export const readOsRelease = (): Promise<string> => readFile('/etc/os-release', 'utf8').catch(() => '');

export function installCommand(osRelease: string, platform: NodeJS.Platform = process.platform): string | undefined {
  if (platform === 'win32') return 'winget install MariaDB.Server';
  if (platform === 'darwin') return 'brew install mariadb';
  const family = osRelease.match(/^ID(?:_LIKE)?=.*/gm)?.join() ?? '';
  return INSTALL_COMMANDS.find(([pattern]) => pattern.test(family))?.[1];
}

export function howToGetDatabase(osRelease: string, platform: NodeJS.Platform = process.platform): string {
  const command = installCommand(osRelease, platform);
  if (command === undefined) return "Install your system's package of MariaDB's server.";
  return `Install one with${platform === 'darwin' ? ' Homebrew' : ''}: ${command}`;
}
