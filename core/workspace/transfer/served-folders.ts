import { splitWords } from '../../config/words.ts';
import { compileWildcard } from '../../regex/wildcard.ts';
import type { Bytes } from '../../text/bytes.ts';
import { allNamed, everyEntry, firstWord, type Entry } from './entries.ts';

export const isAlias = ({ name }: Entry): boolean => /^(?:Script)?Alias(?:Match)?$/i.test(name);

export const aliasFolder = ({ args }: Entry): Bytes | undefined => splitWords(args)[1]?.replace(/\$\d.*/, '');

/** The folders below which mod_vhost_alias picks one by the host's name. */
export const virtualFolders = (entries: readonly Entry[]): Bytes[] =>
  everyEntry(entries)
    .filter(({ name, args }) => /^Virtual(?:DocumentRoot|ScriptAlias)/i.test(name) && !/^"?none"?$/i.test(args))
    .flatMap((entry) => firstWord(entry)?.replace(/[\\/][^\\/]*%.*/, '') ?? []);

export const documentRoots = (entries: readonly Entry[]): Bytes[] => [
  ...allNamed(entries, 'DocumentRoot').flatMap((entry) => firstWord(entry) ?? []),
  ...virtualFolders(entries),
];

/** The document roots, and the folders that aliases lead to. */
export const servedFolders = (entries: readonly Entry[]): Bytes[] =>
  [...documentRoots(entries), ...entries.filter(isAlias).map(aliasFolder)].flatMap((folder = '') => folder || []);

/** Whether a `<Directory>` for the first path applies to the second. */
export function covers(pattern: Bytes, folder: Bytes): boolean {
  return partsOf(pattern).length <= partsOf(folder).length && overlaps(pattern, folder);
}

/** Whether it applies to the second path, or to something below it. */
export function overlaps(pattern: Bytes, folder: Bytes): boolean {
  const parts = partsOf(folder);
  return partsOf(pattern).every((part, at) => {
    const name = parts[at];
    return name === undefined || name === part || compileWildcard(part)(name);
  });
}

const partsOf = (file: Bytes): Bytes[] => file.toLowerCase().split(/[\\/]/).filter(Boolean);
