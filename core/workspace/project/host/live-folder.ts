// The document root's path on the host, from a path of the host whose end the project has.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { toText } from '../../../text/bytes.ts';
import { isLiveFolder } from '../../sites/host-settings.ts';
import { readProjectFile } from '../project-file.ts';
import type { ProjectFolders } from '../sources.ts';
import type { Stated } from '../values.ts';
import type { AccessLine } from './access-file.ts';

const SCRIPT_SETTING = /^auto_(?:pre|ap)pend_file$/i;

function pathIn({ name, words: [first = '', second = ''] }: AccessLine): string | undefined {
  if (/^auth(?:user|group|digest)file$/.test(name)) return first;
  if (name === 'php_value' && SCRIPT_SETTING.test(first)) return second;
  // A page cache tests for its files, in a folder that is named up to the first variable.
  return name === 'rewritecond' && /^!?-[fds]$/.test(second) ? first.replace(/[^/]*[%$].*/, '') : undefined;
}

export const pathsInAccessFile = (lines: readonly AccessLine[]): Stated[] =>
  lines.map((line) => ({ file: line.file, line: line.line, value: toText(pathIn(line) ?? '') }));

export const pathsInUserIni = (file: string): Stated[] =>
  (readProjectFile(file) ?? '').split('\n').flatMap((text, at) => {
    const [, name = '', , quoted, bare = ''] = /^\s*(\w+)\s*=\s*(?:(["'])(.*?)\2|([^;]*))/.exec(text) ?? [];
    return SCRIPT_SETTING.test(name) ? { file, line: at + 1, value: quoted ?? bare.trim() } : [];
  });

interface Match extends Stated {
  /** How many names the two paths have in common. */
  readonly length: number;
}

function matchOf(stated: Stated, { folder, documentRoot }: ProjectFolders): Match | undefined {
  const parts = stated.value.split(/[/\\]+/).filter((part, at) => at === 0 || part !== '');
  if (!isLiveFolder(stated.value) || parts.includes('..') || existsSync(stated.value)) return undefined;
  for (let cut = 2; cut < parts.length; cut++) {
    const home = [documentRoot, folder].find((one) => existsSync(path.join(one, ...parts.slice(cut))));
    if (home === undefined) continue;
    const value = path.posix.join(parts.slice(0, cut).join('/'), ...path.relative(home, documentRoot).split(path.sep));
    return isLiveFolder(value) ? { ...stated, value, length: parts.length - cut } : undefined;
  }
  return undefined;
}

export const findLiveFolder = (paths: readonly Stated[], folders: ProjectFolders): Stated | undefined =>
  paths.flatMap((stated) => matchOf(stated, folders) ?? []).sort((one, other) => other.length - one.length)[0];
