// A statement as a list of tokens that can be edited without touching its strings, comments or layout.
import { upperCase, type Bytes } from '../../../../text/bytes.ts';

export interface Token {
  kind: 'word' | 'name' | 'string' | 'symbol';
  text: Bytes;
  /** A word in capitals, or a symbol. Empty for what is quoted, which is never a keyword. */
  key: string;
  /** The space and comments before it. */
  gap: Bytes;
  /** What is written in its place. */
  edit?: Bytes;
}

export interface Syntax {
  sqlMode: string;
  /** Whether a versioned comment counts as code. The mark is such as `!50003` or `M!100100`. */
  runs: (mark: string, following: Bytes) => boolean;
}

const GAP = /[ \t-\r]+|(?:#|--(?=[\0- ]|$))[^\n]*|\/\*(?!M?!)[^]*?\*\//y;
const VERSIONED = /\/\*(M?!(?:\d{5,6})?)/y;
const WORD = /[\w$\x80-\xff]+/y;

function matchAt(pattern: RegExp, text: Bytes, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

function endOfQuoted(sql: Bytes, start: number, backslashes: boolean): number {
  const quote = sql[start];
  for (let at = start + 1; at < sql.length; at++) {
    if (backslashes && sql[at] === '\\') at++;
    else if (sql[at] === quote && sql[++at] !== quote) return at;
  }
  return sql.length;
}

/** Versioned comments are settled here: the marks of one that runs are dropped, and so is all of one that doesn't. */
export function tokenize(sql: Bytes, syntax: Syntax): Token[] {
  const backslashes = !syntax.sqlMode.includes('NO_BACKSLASH_ESCAPES');
  const nameQuotes = syntax.sqlMode.includes('ANSI_QUOTES') ? '`"' : '`';
  const tokens: Token[] = [];
  let gap = '';
  let versioned: 'runs' | 'skipped' | undefined;
  for (let at = 0; at < sql.length;) {
    const space = matchAt(GAP, sql, at)?.[0];
    const opening = space ? null : matchAt(VERSIONED, sql, at);
    const character = sql.charAt(at);
    if (space) {
      gap += space;
      at += space.length;
    } else if (opening) {
      at += opening[0].length;
      const runs = versioned !== 'skipped' && syntax.runs(opening[1] ?? '', sql.slice(at, at + 40));
      versioned = runs ? 'runs' : 'skipped';
      gap += ' ';
    } else if (versioned && sql.startsWith('*/', at)) {
      versioned = undefined;
      gap += ' ';
      at += 2;
    } else {
      const word = matchAt(WORD, sql, at)?.[0];
      let kind: Token['kind'] = word ? 'word' : 'symbol';
      if (nameQuotes.includes(character)) kind = 'name';
      else if (`'"`.includes(character)) kind = 'string';
      const quoted = kind === 'name' || kind === 'string';
      const text = quoted ? sql.slice(at, endOfQuoted(sql, at, backslashes && kind === 'string')) : (word ?? character);
      at += text.length;
      if (versioned === 'skipped') continue;
      tokens.push({ kind, text, key: quoted ? '' : upperCase(text), gap });
      gap = '';
    }
  }
  return tokens;
}

export const render = (tokens: Token[]): Bytes =>
  tokens.map((token) => token.gap + (token.edit ?? token.text)).join('');

export const isName = (token: Token | undefined): token is Token => token?.kind === 'word' || token?.kind === 'name';

/** A token without its quotes. */
export function valueOf(token: Token | undefined): Bytes {
  if (token?.kind !== 'name' && token?.kind !== 'string') return token?.text ?? '';
  const quote = token.text.charAt(0);
  return token.text.slice(1, -1).replaceAll(quote + quote, quote);
}

export const keyAt = (tokens: Token[], at: number): string => tokens[at]?.key ?? '';

export const keysAt = (tokens: Token[], at: number, ...keys: string[]): boolean =>
  keys.every((key, index) => keyAt(tokens, at + index) === key);

export const findKeys = (tokens: Token[], ...keys: string[]): number =>
  tokens.findIndex((_, at) => keysAt(tokens, at, ...keys));

/** The place of an option's value, given the place after its name: the `=` between them is optional. */
export const afterEquals = (tokens: Token[], at: number): number => (keyAt(tokens, at) === '=' ? at + 1 : at);

/** Writes `text` in the place of the tokens from `start` up to, but not including, `end`. */
export function replace(tokens: Token[], start: number, end: number, text = ''): void {
  tokens.slice(start, end).forEach((token, index) => (token.edit = index === 0 ? text : ''));
}

/** The place after the bracket that closes the one at `open`. */
export function afterBrackets(tokens: Token[], open: number): number {
  let depth = 0;
  for (let at = open; at < tokens.length; at++) {
    if (keyAt(tokens, at) === '(') depth++;
    else if (keyAt(tokens, at) === ')' && --depth === 0) return at + 1;
  }
  return tokens.length;
}

/** Splits at the commas that are not in brackets. */
export function listItems(tokens: Token[]): Token[][] {
  const items: Token[][] = [];
  let start = 0;
  for (let at = 0; at < tokens.length; at++) {
    if (keyAt(tokens, at) === '(') at = afterBrackets(tokens, at) - 1;
    else if (keyAt(tokens, at) === ',') {
      items.push(tokens.slice(start, at));
      start = at + 1;
    }
  }
  return [...items, tokens.slice(start)];
}

/** The names that may stand for a table, a view or a routine. */
export const namesIn = (tokens: Token[]): Bytes[] => [
  ...new Set(tokens.filter((token, at) => isName(token) && !/^(AS|@)$/.test(keyAt(tokens, at - 1))).map(valueOf)),
];
