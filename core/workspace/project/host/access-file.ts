// The lines of a .htaccess file that a usual host acts on.
import { decodeConfig } from '../../../config/decode.ts';
import { parseSyntax, type SyntaxNode } from '../../../config/syntax.ts';
import { splitWords } from '../../../config/words.ts';
import type { Bytes } from '../../../text/bytes.ts';
import { readProjectBytes } from '../project-file.ts';

export interface AccessLine {
  /** In lower case. */
  readonly name: string;
  readonly words: readonly Bytes[];
  /** The sections around it, but for `<IfModule>`. */
  readonly within: readonly { readonly name: string; readonly args: Bytes }[];
  readonly file: string;
  readonly line: number;
}

const MOST_DEPTH = 10;

/** mod_rewrite keeps backslashes, and lets one protect a space. */
const rewriteWords = (args: Bytes): Bytes[] =>
  Array.from(
    args.matchAll(/"([^"]*)"|'([^']*)'|(?:\\[ \t]|[^ \t])+/g),
    ([word, double, single]) => double ?? single ?? word,
  );

function linesOf(
  file: string,
  nodes: readonly SyntaxNode[],
  within: AccessLine['within'],
  depth: number,
): AccessLine[] {
  return nodes.flatMap((node) => {
    if (node.kind !== 'directive' && node.kind !== 'section') return [];
    const { args, line } = node;
    const name = node.name.toLowerCase();
    if (node.kind === 'directive')
      return {
        name,
        words: (/^rewrite(?:rule|cond)$/.test(name) ? rewriteWords : splitWords)(args),
        within,
        file,
        line,
      };
    if (depth === MOST_DEPTH || (name === 'ifmodule' && args.startsWith('!'))) return [];
    return linesOf(file, node.children, name === 'ifmodule' ? within : [...within, { name, args }], depth + 1);
  });
}

export function readAccessFile(file: string): AccessLine[] {
  const content = readProjectBytes(file);
  return content ? linesOf(file, parseSyntax(decodeConfig(content).text), [], 0) : [];
}

export const isRewriting = (lines: readonly AccessLine[]): boolean =>
  /^on$/i.test(lines.findLast(({ name }) => name === 'rewriteengine')?.words[0] ?? '');

export const flagsOf = (written: Bytes = ''): Bytes[] => written.replace(/^\[|\]$/g, '').split(',');

export const hasFlag = (written: Bytes | undefined, flag: RegExp): boolean =>
  flagsOf(written).some((one) => flag.test(one));
