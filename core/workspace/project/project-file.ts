import { readFileSync, statSync } from 'node:fs';
import { toText } from '../../text/bytes.ts';
import { toDocument } from '../files/document.ts';
import { orNothing } from '../files/or-nothing.ts';

const MOST_BYTES = 2 ** 20;

export const isFile = (file: string): boolean =>
  orNothing(() => statSync(file, { throwIfNoEntry: false }))?.isFile() ?? false;

/** Nothing, for a file that is missing, unreadable or too large to be configuration. */
export const readProjectBytes = (file: string): Buffer | undefined =>
  orNothing(() => (isFile(file) && statSync(file).size <= MOST_BYTES ? readFileSync(file) : undefined));

/** As text, with `\n` for line ends. */
export function readProjectFile(file: string): string | undefined {
  const content = readProjectBytes(file);
  if (!content) return undefined;
  const { source, encoding } = toDocument(file, content);
  return (encoding === 'Latin-1' ? source : toText(source)).replaceAll('\r\n', '\n');
}
