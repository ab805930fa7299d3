import { readdir } from 'node:fs/promises';
import path from 'node:path';
import type { Problem } from '../model/failure.ts';

/** Other people's code, and places that can hold very many folders. */
const SKIPPED = new Set(['node_modules', '.git', '.svn', '.hg']);

const MISNAMED = /^(?:\.?htaccess\.txt|_?htaccess)$/i;

export interface HtaccessFiles {
  readonly files: string[];
  /** PHP's counterpart, which is checked with them. */
  readonly userInis: string[];
  /** About files that were meant to be .htaccess. */
  readonly hints: Problem[];
  /** Noted on the way, to spare a second search. */
  hasPhp: boolean;
}

const misnamed = (file: string): Problem => ({
  severity: 'warning',
  file,
  message: `Apache doesn't read ${path.basename(file)}. To take effect, it must be named .htaccess.`,
  fix: { kind: 'rename-to-htaccess', label: 'Rename it to .htaccess', file },
});

/** Whether requests read it, so that a change needs no reload. */
export const isFolderSettings = (file: string): boolean => ['.htaccess', '.user.ini'].includes(path.basename(file));

export const isMisnamedHtaccess = (file: string): boolean => MISNAMED.test(path.basename(file));

/** Looks through a folder level by level, so that a limit cuts off the deepest folders. It follows no links. */
export async function findHtaccessFiles(root: string, mostFolders = Infinity): Promise<HtaccessFiles> {
  const found: HtaccessFiles = { files: [], userInis: [], hints: [], hasPhp: false };
  const folders = [root];
  for (const folder of folders) {
    const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
    const files = entries.filter((entry) => !entry.isDirectory()).map(({ name }) => name);
    if (files.includes('.user.ini')) found.userInis.push(path.join(folder, '.user.ini'));
    found.hasPhp ||= files.some((name) => /\.php$/i.test(name));
    if (files.includes('.htaccess')) found.files.push(path.join(folder, '.htaccess'));
    else
      found.hints.push(...files.filter((name) => MISNAMED.test(name)).map((name) => misnamed(path.join(folder, name))));
    for (const entry of entries) {
      if (entry.isDirectory() && !SKIPPED.has(entry.name) && folders.length < mostFolders)
        folders.push(path.join(folder, entry.name));
    }
  }
  return found;
}
