// Finds the system programs that some suites need. Free of any test runner, so that vitest and Playwright share it.
import fs from 'node:fs';
import path from 'node:path';

const SERVER_FOLDERS = ['/usr/local/sbin', '/usr/sbin', '/sbin'];
export const APACHE_MODULES = '/usr/lib/apache2/modules';

/** Takes a program's name (a version may follow it, as in php-fpm8.4), or the absolute path of any file or folder. */
export function findProgram(name: string): string | undefined {
  if (path.isAbsolute(name)) return fs.existsSync(name) ? name : undefined;
  const folders = [...(process.env.PATH ?? '').split(path.delimiter), ...SERVER_FOLDERS];
  for (const folder of folders.filter((candidate) => fs.existsSync(candidate))) {
    const found = fs
      .readdirSync(folder)
      .sort()
      .find((file) => file.startsWith(name) && /^(\d+\.\d+|\.exe)?$/.test(file.slice(name.length)));
    if (found) return path.join(folder, found);
  }
  return undefined;
}

export function findChromium(): string | undefined {
  return findProgram('chromium') ?? findProgram('chromium-browser') ?? findProgram('google-chrome');
}

/** Debian's libapache2-mod-php, whose file is named for its version. */
export function findModPhp(): string | undefined {
  const names = fs.existsSync(APACHE_MODULES) ? fs.readdirSync(APACHE_MODULES) : [];
  const found = names.findLast((name) => /^libphp[\d.]*\.so$/.test(name));
  return found && path.join(APACHE_MODULES, found);
}

const FINDERS: Record<string, typeof findProgram> = { chromium: findChromium, mod_php: findModPhp };

/** Says why a suite can't run here, or returns '' if it can. Where nothing may be skipped, it throws. */
export function missingPrograms(...names: string[]): string {
  const missing = names.filter((name) => !(FINDERS[name] ?? findProgram)(name));
  if (missing.length === 0) return '';
  const reason = `needs ${missing.join(', ')}`;
  if (process.env.CI === 'true' && process.env.ROOST_MAY_SKIP !== 'true')
    throw new Error(`This suite ${reason}. Install it, or allow skipping with ROOST_MAY_SKIP=true.`);
  return reason;
}
