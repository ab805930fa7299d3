// Cuts a script into statements as the mysql client does, and a long INSERT into several, in bounded memory.
import type { Bytes } from '../../../../text/bytes.ts';

/** Where a piece of an INSERT stops. */
export type RowsEnd = 'statement' | 'between rows' | 'in a row';

export type Piece =
  | { kind: 'comment' | 'statement'; line: number; text: Bytes }
  /** `text` follows `head`, which ends in VALUES. */
  | { kind: 'rows'; line: number; text: Bytes; head: Bytes; headLine: number; end: RowsEnd }
  | { kind: 'fault'; line: number; text: string };

/** V8 frees strings of this size at once, and larger ones only after many have piled up. */
const SMALL_PIECE = 2 ** 16;
const WHOLE_ROW = 2 * 2 ** 20;
const WHOLE_INSERT = 16 * 2 ** 20;
const LONGEST_STATEMENT = 64 * 2 ** 20;
const LONGEST_LINE = 2 ** 16;
/** More than any mark that could straddle two chunks, a delimiter included. */
const LOOKAHEAD = 32;

const ROWS_HEAD = /^(?:INSERT|REPLACE)\b(?![^]*[\s)]SELECT\s)[^]*(?<!\bINTO\s*)[\s)`"]VALUES?\s*$/i;
// With `2>&1`, or in a container with a terminal, the dumping program's messages end up in the file.
const REMARK = /^(?:#|--(?:[\0- -]|$)|(?:\S*(?:mysql|mariadb-)dump(?:\.exe)?|Warning|Enter password):)/;
const SANDBOX = /^\/\*M?!999999\\-[^*]*\*\//;

export function countLines(text: Bytes): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

export class Splitter {
  readonly #pieceSize: number;
  #delimiter = ';';
  #codeStops = /[;'"`()#/-]/g;
  #backslashQuotes = `'"`;
  #quoteStops = /['"`\\]/g;

  #text = '';
  #at = 0;
  #ended = false;
  /** The piece so far is `#held` and then `#text` from `#start` on. It began on `#line`. */
  #held = '';
  #start = 0;
  #line = 1;

  #inStatement = false;
  /** What ends the string or comment that is being read. */
  #closer = '';
  #depth = 0;
  #head = '';
  #headLine = 0;
  #cutInRow = false;
  #place: 'head' | 'rows' | 'rest' = 'head';

  constructor(wholeInserts = false) {
    this.#pieceSize = wholeInserts ? WHOLE_INSERT : SMALL_PIECE;
  }

  /** Follows the session's settings, from the next statement on. */
  setSyntax(sqlMode: string, charset: string): void {
    const quotes = sqlMode.includes('ANSI_QUOTES') ? "'" : `'"`;
    this.#backslashQuotes = sqlMode.includes('NO_BACKSLASH_ESCAPES') ? '' : quotes;
    // In these, the second byte of a character may look like a backslash or a backtick.
    if (/^(sjis|cp932)$/.test(charset)) this.#quoteStops = /['"`\\\x81-\x9f\xe0-\xfc]/g;
    else this.#quoteStops = /^(gbk|gb18030|big5)$/.test(charset) ? /['"`\\\x81-\xfe]/g : /['"`\\]/g;
  }

  /** Takes the next chunk, or nothing at the end of the file. */
  *read(chunk?: Bytes): Iterable<Piece> {
    this.#held += this.#text.slice(this.#start, this.#at);
    this.#text = this.#text.slice(this.#at) + (chunk ?? '');
    this.#start = this.#at = 0;
    this.#ended = chunk === undefined;
    const limit = this.#text.length - (this.#ended ? 0 : LOOKAHEAD);
    while (this.#at < limit) {
      let piece: Piece | 'wait' | undefined;
      if (this.#closer) this.#seekCloser(limit);
      else piece = this.#inStatement ? this.#readCode(limit) : this.#readBetween();
      if (piece === 'wait') break;
      if (piece) yield piece;
    }
    const last = this.#ended ? this.#finishFile() : this.#relieve();
    if (last) yield last;
  }

  #take(): { line: number; text: Bytes } {
    const taken = { line: this.#line, text: this.#held + this.#text.slice(this.#start, this.#at) };
    this.#line += countLines(taken.text);
    this.#held = '';
    this.#start = this.#at;
    return taken;
  }

  #skip(length: number): void {
    this.#at += length;
    this.#take();
  }

  #takePiece(end: RowsEnd = 'statement'): Piece {
    if (!this.#head) return { kind: 'statement', ...this.#take() };
    this.#cutInRow = end === 'in a row';
    return { kind: 'rows', ...this.#take(), head: this.#head, headLine: this.#headLine, end };
  }

  get #size(): number {
    return this.#held.length + this.#at - this.#start;
  }

  #relieve(): Piece | undefined {
    if (!this.#inStatement) this.#take();
    else if (this.#head && this.#size > (this.#cutInRow ? 0 : this.#pieceSize + WHOLE_ROW)) {
      return this.#takePiece('in a row');
    }
    if (this.#size < LONGEST_STATEMENT) return undefined;
    return { kind: 'fault', line: this.#line, text: 'This statement has no end in 64 MB. A quote may be missing.' };
  }

  #finishFile(): Piece | undefined {
    if ((this.#closer && this.#closer !== '\n') || this.#depth > 0) {
      const line = this.#head ? this.#headLine : this.#line;
      const last = this.#line + countLines(this.#take().text.trimEnd());
      const text = `The file ends${last > line ? ` on line ${last},` : ''} in the middle of this statement.`;
      return { kind: 'fault', line, text: `${text} It was cut short, or a quote or a bracket is missing.` };
    }
    return this.#inStatement ? this.#takePiece() : undefined;
  }

  #readBetween(): Piece | 'wait' | undefined {
    const blank = /^(?:[ \t-\r\x1a]|\xef\xbb\xbf)*/.exec(this.#text.slice(this.#at, this.#at + LOOKAHEAD))?.[0] ?? '';
    this.#skip(blank.length);
    if (blank) return undefined;
    const end = this.#text.indexOf('\n', this.#at);
    if (end < 0 && !this.#ended && this.#text.length - this.#at < LONGEST_LINE) return 'wait';
    const line = this.#text.slice(this.#at, end < 0 ? undefined : end);
    if (REMARK.test(line)) {
      this.#closer = '\n';
      return { kind: 'comment', line: this.#line, text: line };
    }
    const delimiter = /^DELIMITER[ \t]+(['"`]?)(\S{1,16})\1(?!\S)/i.exec(line)?.[2];
    if (delimiter) {
      this.#delimiter = delimiter;
      this.#codeStops = new RegExp(`[\\x${delimiter.charCodeAt(0).toString(16).padStart(2, '0')}'"\`()#/-]`, 'g');
      this.#closer = '\n';
    } else if (SANDBOX.test(line)) {
      this.#skip(line.indexOf('*/') + 2);
    } else if (/^\/\*(?!M?!)/.test(line)) {
      this.#closer = '*/';
      this.#at += 2;
    } else if (/^USE\s+(`[^`]+`|\w+)\s*$/i.test(line)) {
      this.#at += line.length;
      return this.#takePiece();
    } else {
      this.#inStatement = true;
      this.#place = /^(INSERT|REPLACE)\b/i.test(line) ? 'head' : 'rest';
    }
    return undefined;
  }

  #seekCloser(limit: number): void {
    const [text, closer, stops] = [this.#text, this.#closer, this.#quoteStops];
    if (closer === '\n' || closer === '*/') {
      const end = text.indexOf(closer, this.#at);
      this.#at = end < 0 ? limit : end + closer.length;
      if (end >= 0) this.#closer = '';
      return;
    }
    const backslashes = this.#backslashQuotes.includes(closer);
    stops.lastIndex = this.#at;
    for (let at = this.#at; ; at = stops.lastIndex) {
      if (!stops.test(text) || stops.lastIndex > limit) {
        this.#at = Math.max(at, limit);
        return;
      }
      const found = text.charAt(stops.lastIndex - 1);
      if (found === closer) break;
      if (found === '\\' ? backslashes : found > '\x7f' && text.charAt(stops.lastIndex) >= '@') stops.lastIndex++;
    }
    this.#at = stops.lastIndex;
    this.#closer = '';
  }

  #readCode(limit: number): Piece | undefined {
    const text = this.#text;
    const betweenRows = this.#place === 'rows' && this.#depth === 0;
    const stops = betweenRows ? /[^ \t-\r]/g : this.#codeStops;
    stops.lastIndex = this.#at;
    if (!stops.test(text) || stops.lastIndex > limit) {
      this.#at = limit;
      return undefined;
    }
    const at = (this.#at = stops.lastIndex - 1);
    if (text.startsWith(this.#delimiter, at)) return this.#finishStatement();
    const found = text.charAt(at);
    if (found === '(' && this.#place === 'head' && this.#depth === 0) this.#lookForRows();
    if (found === ',' && betweenRows && (this.#cutInRow || this.#size > this.#pieceSize)) {
      const piece = this.#takePiece('between rows');
      this.#skip(1);
      return piece;
    }
    this.#at++;
    if (found === '(') this.#depth++;
    else if (found === ')') this.#depth--;
    else if (`'"\``.includes(found)) this.#closer = found;
    else if (found === '#' || (found === '-' && /^--([\0- ]|$)/.test(text.slice(at, at + 3)))) this.#closer = '\n';
    else if (found === '/' && /^\/\*(?!M?!)/.test(text.slice(at, at + 4))) {
      this.#closer = '*/';
      this.#at++;
    } else if (betweenRows && found !== ',') this.#place = 'rest';
    return undefined;
  }

  #lookForRows(): void {
    if (this.#size > LONGEST_LINE) this.#place = 'rest';
    else if (ROWS_HEAD.test(this.#held + this.#text.slice(this.#start, this.#at))) {
      ({ text: this.#head, line: this.#headLine } = this.#take());
      this.#place = 'rows';
    }
  }

  #finishStatement(): Piece {
    const piece = this.#takePiece();
    this.#skip(this.#delimiter.length);
    this.#inStatement = false;
    this.#head = '';
    this.#depth = 0;
    return piece;
  }
}
