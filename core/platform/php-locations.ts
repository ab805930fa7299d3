// Where PHP is installed.
import { programFolders } from './program-folders.ts';

const UNIX = [
  ...['/usr/sbin', '/usr/bin', '/usr/local/sbin', '/usr/local/bin', '/run/current-system/sw/bin', '~/.nix-profile/bin'],
  ...['~/.asdf/installs/php/*/sbin', '~/.local/share/mise/installs/php/*/sbin', '~/.phpenv/versions/*/sbin'],
];

const LINUX = ['/opt/remi/*/root/usr/sbin', '/home/linuxbrew/.linuxbrew/opt/*/sbin', '/opt/lampp/bin'];

const MACOS = [
  ...['/opt/homebrew/opt/*/sbin', '/usr/local/opt/*/sbin', '/opt/local/sbin', '/Applications/MAMP/bin/php/*/bin'],
  ...['/Applications/XAMPP/xamppfiles/bin', '~/Library/Application Support/Herd/bin'],
];

const WINDOWS = [
  ...['C:/php', 'C:/tools/*', 'C:/xampp/php', 'C:/laragon/bin/php/*', 'C:/wamp64/bin/php/*', 'C:/MAMP/bin/php/*'],
  ...['~/scoop/apps/*/current', '~/.config/herd/bin/*'],
];

/** With forward slashes. A `*` stands for each folder in that place. */
export function phpFolders(
  environment: NodeJS.ProcessEnv,
  home: string,
  platform: NodeJS.Platform = process.platform,
): string[] {
  const usual = platform === 'win32' ? WINDOWS : [...UNIX, ...(platform === 'darwin' ? MACOS : LINUX)];
  return programFolders(usual, environment, home, platform);
}

/** Such as php-fpm8.2, php83-fpm and php-cgi.exe. */
export const isPhpServerName = (name: string): boolean => /^php[\d.]*-(?:fpm|cgi)[\d.]*(?:\.exe)?$/i.test(name);

/** The embedded PHP has Unix paths, so on Windows it sees `C:/site` as `/C/site`. */
export const guestPath = (file: string, platform: NodeJS.Platform = process.platform): string =>
  platform === 'win32'
    ? file.replaceAll('\\', '/').replace(/^([a-z]):/i, (_, drive: string) => `/${drive.toUpperCase()}`)
    : file;

/** PHP can't listen on a named pipe, so on Windows it takes a port of the loopback address. */
export const phpListensOnFile = (platform: NodeJS.Platform = process.platform): boolean => platform !== 'win32';

/** The folders that the embedded PHP is to see, given the names in the root folder. */
export function guestRoots(rootNames: () => string[], platform: NodeJS.Platform = process.platform): string[] {
  if (platform === 'win32') return Array.from({ length: 24 }, (_, index) => `${String.fromCharCode(67 + index)}:/`);
  // It has folders of its own by these names.
  return rootNames().flatMap((name) => (['dev', 'proc', 'internal', 'request'].includes(name) ? [] : `/${name}`));
}
