// The syntax tree of one configuration file. It keeps every byte, so that printing gives back the input and an edit
// changes only its own lines. Parsing never fails: the reader reports unbalanced sections when it reaches them.
import type { Bytes } from '../text/bytes.ts';

/** One logical line: several lines of the file, where backslashes continue it. */
export interface SourceLine {
  /** As written, with indentation and line ends. */
  readonly raw: Bytes;
  /** Joined and trimmed. */
  readonly text: Bytes;
  readonly firstLine: number;
  /** The last line in the file, which is the one that Apache names in messages. */
  readonly line: number;
  /** For a line that stands in no file: what made it. */
  readonly via?: Bytes;
}

export interface Statement {
  /** Without a section's `<`. */
  readonly name: Bytes;
  /** The arguments as written, without a section's `>`. */
  readonly args: Bytes;
}

/** A blank line or a comment. */
export interface TriviaNode extends SourceLine {
  readonly kind: 'trivia';
}

export interface DirectiveNode extends SourceLine, Statement {
  readonly kind: 'directive';
}

/** `</Name>`. As a node in its own right, it is one that closes nothing. */
export interface ClosingNode extends SourceLine {
  readonly kind: 'closing';
  readonly name: Bytes;
}

export interface SectionNode extends SourceLine, Statement {
  readonly kind: 'section';
  readonly hasBracket: boolean;
  readonly children: SyntaxNode[];
  /** The tag that ended the section, which may bear another name. Missing if the file ended first. */
  closing?: ClosingNode;
}

export type SyntaxNode = TriviaNode | DirectiveNode | ClosingNode | SectionNode;

export interface Source {
  readonly file: Bytes;
  readonly nodes: readonly SyntaxNode[];
}

const isSpace = (code: number): boolean => code === 32 || (code >= 9 && code <= 13);

/** Trims ASCII white space only: `trim` would also take the byte 0xA0, which ends characters such as à. */
export function trimSpace(text: Bytes): Bytes {
  let start = 0;
  let end = text.length;
  while (start < end && isSpace(text.charCodeAt(start))) start++;
  while (end > start && isSpace(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

function* logicalLines(source: Bytes): Generator<SourceLine> {
  let raw = '';
  let joined = '';
  let firstLine = 1;
  let line = 0;
  for (const [physical] of source.matchAll(/[^\n]*\n|[^\n]+/g)) {
    line++;
    raw += physical;
    const continuation = /\\\r?\n$/.exec(physical.slice(-3));
    joined += continuation ? physical.slice(0, -continuation[0].length) : physical;
    if (continuation) continue;
    yield { raw, text: trimSpace(joined), firstLine, line };
    raw = joined = '';
    firstLine = line + 1;
  }
  if (raw) yield { raw, text: trimSpace(joined), firstLine, line };
}

function splitName(text: Bytes): Statement {
  const end = text.search(/[ \t-\r]/);
  return end < 0 ? { name: text, args: '' } : { name: text.slice(0, end), args: trimSpace(text.slice(end)) };
}

/** What one logical line is, taken by itself. */
export function parseLine(source: SourceLine): SyntaxNode {
  // Spelt out, because spreading is several times slower and this runs for every line.
  const { raw, text, firstLine, line } = source;
  if (text === '' || text.startsWith('#')) return { raw, text, firstLine, line, kind: 'trivia' };
  if (text.startsWith('</'))
    return { raw, text, firstLine, line, kind: 'closing', name: splitName(text).name.slice(2).replace(/>$/, '') };
  if (!text.startsWith('<')) return { raw, text, firstLine, line, kind: 'directive', ...splitName(text) };
  const bracket = text.lastIndexOf('>');
  const statement = splitName(text.slice(1, bracket < 0 ? undefined : bracket));
  return { raw, text, firstLine, line, kind: 'section', ...statement, hasBracket: bracket >= 0, children: [] };
}

export function parseSyntax(source: Bytes): SyntaxNode[] {
  const top: SyntaxNode[] = [];
  const open: SectionNode[] = [];
  for (const line of logicalLines(source)) {
    const node = parseLine(line);
    const parent = open.at(-1);
    if (node.kind === 'closing' && parent) {
      parent.closing = node;
      open.pop();
      continue;
    }
    (parent?.children ?? top).push(node);
    if (node.kind === 'section') open.push(node);
  }
  return top;
}

/** Every line in the order of the file, closing tags included. It doesn't recurse, so depth is no danger. */
export function* eachLine(nodes: readonly SyntaxNode[]): Generator<SyntaxNode> {
  const pending = [...nodes].reverse();
  for (let node = pending.pop(); node; node = pending.pop()) {
    yield node;
    if (node.kind !== 'section') continue;
    if (node.closing) pending.push(node.closing);
    for (const child of [...node.children].reverse()) pending.push(child);
  }
}

export const printSyntax = (nodes: readonly SyntaxNode[]): Bytes =>
  Array.from(eachLine(nodes), (node) => node.raw).join('');
