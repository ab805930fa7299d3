// Configuration on its way into or out of Roost: one tree for all its files, with the comments, that can be reshaped.
import { sectionLines } from '../../config/edit.ts';
import { parseSyntax, type SyntaxNode } from '../../config/syntax.ts';
import { splitWords } from '../../config/words.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { Place } from '../model/failure.ts';

export interface Entry {
  /** Empty for a comment or a blank line. */
  readonly name: Bytes;
  /** Of a comment, its whole text. */
  readonly args: Bytes;
  /** Only a section has them. */
  readonly children?: readonly Entry[];
  /** Set on a condition that doesn't hold on the server that it comes from. */
  readonly isSkipped?: boolean;
  /** Where it was written. */
  readonly place?: Place;
}

export const comment = (text: Bytes): Entry => ({ name: '', args: text && `# ${text}` });

export const BLANK = comment('');

export const isNamed = ({ name }: Entry, wanted: string): boolean => name.toLowerCase() === wanted.toLowerCase();

export const firstWord = (entry: Entry | undefined): Bytes | undefined => splitWords(entry?.args ?? '')[0];

/** Without what conditions skip. */
export const everyEntry = (entries: readonly Entry[]): Entry[] =>
  entries.flatMap((entry) => (entry.isSkipped ? [] : [entry, ...everyEntry(entry.children ?? [])]));

export const allNamed = (entries: readonly Entry[], name: string): Entry[] =>
  everyEntry(entries).filter((entry) => isNamed(entry, name));

/** The first argument of the last line with that name. */
export const valueOf = (entries: readonly Entry[], name: string): Bytes | undefined =>
  firstWord(allNamed(entries, name).at(-1));

/** Replaces each entry by what `change` gives for it, innermost first. */
export const reshape = (entries: readonly Entry[], change: (entry: Entry) => Entry | readonly Entry[]): Entry[] =>
  entries.flatMap((entry) => change(entry.children ? { ...entry, children: reshape(entry.children, change) } : entry));

export const linesOf = (entries: readonly Entry[]): Bytes[] =>
  entries.flatMap(({ name, args, children }) =>
    children ? sectionLines(name, args, linesOf(children)) : [name, args].filter(Boolean).join(' '),
  );

/** The entry that each line of `linesOf` stands for. */
export const entriesByLine = (entries: readonly Entry[]): Entry[] =>
  entries.flatMap((entry) => (entry.children ? [entry, ...entriesByLine(entry.children), entry] : entry));

const fromNodes = (nodes: readonly SyntaxNode[]): Entry[] =>
  nodes.map((node) => {
    if (node.kind === 'section') return { name: node.name, args: node.args, children: fromNodes(node.children) };
    return node.kind === 'directive' ? { name: node.name, args: node.args } : { name: '', args: node.text };
  });

export const fromLines = (lines: readonly Bytes[]): Entry[] => fromNodes(parseSyntax(lines.join('\n')));

/** Without blank lines at either end, or two in a row. */
export function tidied(entries: readonly Entry[]): Entry[] {
  const isBlank = (entry: Entry | undefined): boolean => !entry?.name && !entry?.args;
  const last = entries.findLastIndex((entry) => !isBlank(entry));
  return entries
    .filter((entry, at) => at <= last && !(isBlank(entry) && isBlank(entries[at - 1])))
    .map((entry) => (entry.children ? { ...entry, children: tidied(entry.children) } : entry));
}
