// Where to look for a program. An app that was started from an icon has a bare PATH, so that alone won't do.
import fs from 'node:fs';
import path from 'node:path';

/** The folders on the PATH and then the usual ones, with forward slashes. */
export function programFolders(
  usual: readonly string[],
  environment: NodeJS.ProcessEnv,
  home: string,
  platform: NodeJS.Platform,
): string[] {
  const windows = platform === 'win32';
  const paths = windows ? path.win32 : path.posix;
  const onPath = (environment.PATH ?? '').split(paths.delimiter).filter((folder) => paths.isAbsolute(folder));
  const all = [...onPath, ...usual.map((folder) => folder.replace(/^~/, () => home))];
  return [...new Set(windows ? all.map((folder) => folder.replaceAll('\\', '/')) : all)];
}

export function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch {
    return [];
  }
}

/** Puts each fitting name in the place of a `*`. */
export function expandFolder(pattern: string, fitting: RegExp): string[] {
  const [before = '', after] = pattern.split('/*');
  if (after === undefined) return [pattern];
  return namesIn(before).flatMap((name) => (fitting.test(name) ? `${before}/${name}${after}` : []));
}
