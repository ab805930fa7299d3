// Reads the syntax of php.ini, as PHP does for a .user.ini file.
import type { Bytes } from '../text/bytes.ts';

export interface IniEntry {
  readonly name: Bytes;
  readonly value: Bytes;
  readonly line: number;
}

export interface IniFile {
  /** PHP keeps what stands ahead of a mistake. */
  readonly entries: readonly IniEntry[];
  readonly mistake?: { readonly near: Bytes; readonly line: number };
}

/** Gives the value of `${NAME}`. */
export type IniVariables = (name: Bytes) => Bytes | undefined;

const LEVELS = `ERROR WARNING PARSE NOTICE CORE_ERROR CORE_WARNING COMPILE_ERROR COMPILE_WARNING USER_ERROR USER_WARNING
  USER_NOTICE STRICT RECOVERABLE_ERROR DEPRECATED USER_DEPRECATED`.split(/\s+/);

const CONSTANTS: ReadonlyMap<Bytes, Bytes> = new Map([
  ...LEVELS.map((name, bit) => [`E_${name}`, String(1 << bit)] as const),
  ['E_ALL', String((1 << LEVELS.length) - 1)],
  ['PHP_INT_MAX', '9223372036854775807'],
  ['PATH_SEPARATOR', ':'],
  ['DIRECTORY_SEPARATOR', '/'],
]);

const SWITCH = /(?:(on|yes|true)|off|no|false|none|null)(?=[\s;]|$)/iy;
const WORD = /(?:[^\s;&|^~()!="'$\0]|\$(?!\{))+/y;
/** A backslash at the very end is a Windows folder's, and no escape. */
const DOUBLE_QUOTED = /[ \t]*"((?:\\"(?![\r\n]|$)|\\\\|[^"])*)"[ \t]*/y;
const SPACE = /[ \t]*/y;
const MAX_DEPTH = 100;

class Mistake extends Error {}

class IniReader {
  readonly entries: IniEntry[] = [];
  private readonly text: Bytes;
  private readonly variables: IniVariables;
  private at = 0;
  private counted = { upTo: 0, line: 1 };

  constructor(text: Bytes, variables: IniVariables) {
    this.text = text;
    this.variables = variables;
  }

  get line(): number {
    const { upTo, line } = this.counted;
    this.counted = { upTo: this.at, line: line + this.text.slice(upTo, this.at).split(/\r\n?|\n/).length - 1 };
    return this.counted.line;
  }

  get restOfLine(): Bytes {
    return /^.{0,30}/.exec(this.text.slice(this.at))?.[0] ?? '';
  }

  read(): void {
    // What follows such a section is meant for some folders or hosts, and only php.ini can have those.
    let isSpecial = false;
    this.take(/\xef\xbb\xbf/y);
    while (this.at < this.text.length) {
      if (this.take(/\s+|;.*/y)) continue;
      const section = this.take(/\[([^\]\r\n]*)\]/y);
      if (section) {
        isSpecial ||= /^(?:PATH|HOST)/i.test(section[1] ?? '');
        continue;
      }
      if (this.take(/(?=(?:on|yes|true|off|no|false|none|null)[ \t]*=)/iy)) throw new Mistake();
      const { line } = this;
      const [, name = '', index] = this.expect(/([^=\r\n\t;&|^$~(){}!"[]+)(\[[^\]\r\n]*\])?[ \t]*/y);
      if (!this.take(/=[ \t]*/y)) continue;
      const value = this.value();
      if (!isSpecial && index === undefined) this.entries.push({ name: name.trim(), value, line });
      this.expect(/[ \t]*(?=[;\r\n]|$)/y);
    }
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at += match[0].length;
    return match;
  }

  private expect(pattern: RegExp): RegExpExecArray {
    const match = this.take(pattern);
    if (!match) throw new Mistake();
    return match;
  }

  private value(): Bytes {
    if (this.take(/(?=[;\r\n]|$)/y)) return '';
    const word = this.take(SWITCH);
    if (word) return word[1] ? '1' : '';
    return this.expression(0);
  }

  /** The three operators have the same rank. */
  private expression(depth: number): Bytes {
    let value = this.operand(depth);
    for (let sign; (sign = this.take(/[ \t]*([&|^])/y)?.[1]);) {
      const [left, right] = [parseInt(value, 10), parseInt(this.operand(depth), 10)];
      value = String(sign === '&' ? left & right : sign === '|' ? left | right : left ^ right);
    }
    return value;
  }

  private operand(depth: number): Bytes {
    if (depth > MAX_DEPTH) throw new Mistake();
    this.take(SPACE);
    if (this.take(/~/y)) return String(~parseInt(this.operand(depth + 1), 10));
    if (this.take(/!/y)) return parseInt(this.operand(depth + 1), 10) ? '0' : '1';
    if (!this.take(/\(/y)) return this.joined();
    const value = this.expression(depth + 1);
    this.expect(/[ \t]*\)/y);
    return value;
  }

  private joined(): Bytes {
    const parts: Bytes[] = [];
    for (let part = this.part(); part !== undefined; part = this.part()) parts.push(part);
    if (parts.length === 0) throw new Mistake();
    return parts.join('');
  }

  private part(): Bytes | undefined {
    const lookUp = (name: Bytes): Bytes => this.variables(name) ?? '';
    const quoted = this.take(DOUBLE_QUOTED)?.[1];
    if (quoted !== undefined)
      return quoted.replace(
        /\\(["\\$])|\$\{([^}]*)\}/g,
        (_, plain?: Bytes, name?: Bytes) => plain ?? lookUp(name ?? ''),
      );
    const variable = this.take(/\$\{([^}\r\n]*)\}/y)?.[1];
    if (variable !== undefined) return lookUp(variable);
    const word = this.take(WORD)?.[0];
    if (word !== undefined) return CONSTANTS.get(word) ?? word;
    return this.take(/'([^']*)'/y)?.[1] ?? this.take(/[ \t]+(?![\s;]|$)/y)?.[0];
  }
}

export function parseIni(text: Bytes, variables: IniVariables = () => undefined): IniFile {
  const reader = new IniReader(text, variables);
  try {
    reader.read();
    return { entries: reader.entries };
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
    return { entries: reader.entries, mistake: { near: reader.restOfLine, line: reader.line } };
  }
}
