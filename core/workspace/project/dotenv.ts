// Reads a .env file as the PHP libraries do. Those for Node don't say on which line a value stands.
import type { Stated, Values } from './values.ts';

const ASSIGNMENT = /^[^\S\n]*(?:export[ \t]+)?([\w.]+)[^\S\n]*=[^\S\n]*(?:'([^']*)'|"((?:[^"\\]|\\[^])*)"|([^\n]*))/gm;

/** Gives the values of `earlier` files with this one's on top. */
export function readDotenv(file: string, text: string, earlier: Values = new Map()): Values {
  const values = new Map<string, readonly Stated[]>(earlier);
  const expand = (written: string): string =>
    written.replace(/\\([\\"$])|\$\{(\w+)(?::-([^}]*))?\}/g, (_, plain?: string, name?: string, fallback?: string) => {
      const known = values.get(name ?? '')?.[0]?.value ?? '';
      return plain ?? (known === '' ? (fallback ?? '') : known);
    });
  let line = 1;
  let counted = 0;
  for (const { 1: name = '', 2: single, 3: double, 4: bare = '', index } of text.matchAll(ASSIGNMENT)) {
    line += text.slice(counted, index).split('\n').length - 1;
    counted = index;
    const word = bare.replace(/(?:^|\s)#.*/, '').trim();
    values.set(name, [{ value: single ?? expand(double ?? (word === 'null' ? '' : word)), file, line }]);
  }
  return values;
}
