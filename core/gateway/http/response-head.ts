// Reads a backend's status line and headers.
import { TOO_LONG, type Input } from '../../http/http1/input.ts';
import { trimBlanks } from '../../http/http1/lines.ts';
import { isToken } from '../../http/syntax.ts';
import type { Bytes } from '../../text/bytes.ts';
import { Table } from '../../text/table.ts';
import type { BackendSettings } from '../backend/settings.ts';

const STATUS_LINE = /^HTTP\/(\d\.\d) (\d{3})(?: (.*))?/;
const MAX_FIELDS = 1000;

export interface ResponseHead {
  /** Such as `1.1`. */
  readonly version: Bytes;
  readonly status: number;
  readonly reason: Bytes | undefined;
  readonly fields: Table;
  /** A line that was taken for a header, and is the start of the body. */
  readonly stray?: Bytes;
}

/** A backend has sent something that is not HTTP. */
export class BadResponse extends Error {
  readonly part: 'status' | 'header' | 'size' | 'cut' | 'length';

  constructor(part: BadResponse['part'], message: Bytes) {
    super(message);
    this.part = part;
  }
}

export interface HeadRules {
  readonly maxFieldSize: number;
  readonly badHeader: BackendSettings['badHeader'];
}

export class HeadReader {
  private head: ResponseHead | undefined;
  /** The last field, which the next line may continue. */
  private name: Bytes = '';
  private value: Bytes = '';
  private readonly rules: HeadRules;

  constructor(rules: HeadRules) {
    this.rules = rules;
  }

  get isMidway(): boolean {
    return this.head !== undefined;
  }

  /** Nothing until a whole head is there. Throws `BadResponse`. */
  read(input: Input): ResponseHead | undefined {
    for (;;) {
      const raw = input.readLine(this.rules.maxFieldSize);
      if (raw === undefined) return undefined;
      if (raw === TOO_LONG)
        throw new BadResponse(this.head ? 'size' : 'status', 'a line of its head is longer than responsefieldsize=');
      const line = raw.endsWith('\r') ? raw.slice(0, -1) : raw;
      const { head } = this;
      if (!head && isBareBody(line)) return bareHead(line);
      if (!head) this.head = line === '' ? undefined : parseStatusLine(line);
      else if (line === '') return this.finish(head);
      else if (!this.takeField(head.fields, line)) return { ...this.finish(head), stray: `${raw}\n` };
    }
  }

  /** False if the line starts the body. */
  private takeField(fields: Table, line: Bytes): boolean {
    if (this.name && (line.startsWith(' ') || line.startsWith('\t'))) {
      this.value += ` ${trimBlanks(line, 0)}`;
      return true;
    }
    this.flush(fields);
    const colon = line.indexOf(':');
    if (colon < 0 && this.rules.badHeader !== 'error') return this.rules.badHeader === 'ignore';
    const name = line.slice(0, Math.max(colon, 0));
    if (!isToken(name)) throw new BadResponse('header', `"${line.slice(0, 60)}" is not a header`);
    if (fields.entries.length >= MAX_FIELDS) throw new BadResponse('header', 'its headers never come to an end');
    this.name = name;
    this.value = trimBlanks(line, colon + 1);
    return true;
  }

  private flush(fields: Table): void {
    if (this.name) fields.add(this.name, this.value);
    this.name = '';
  }

  private finish(head: ResponseHead): ResponseHead {
    this.flush(head.fields);
    this.head = undefined;
    return head;
  }
}

const isBareBody = (line: Bytes): boolean => line !== '' && !STATUS_LINE.test(line) && !line.includes('\0');

/** Apache takes an answer without a status line for HTTP/0.9, and loses the end of its first line. */
const bareHead = (line: Bytes): ResponseHead => ({
  version: '0.9',
  status: 200,
  reason: undefined,
  fields: new Table(),
  stray: line,
});

function parseStatusLine(line: Bytes): ResponseHead {
  const [, version, status, reason] = STATUS_LINE.exec(line) ?? [];
  if (version === undefined || !version.startsWith('1') || Number(status) < 100)
    throw new BadResponse('status', `"${line.slice(0, 60)}" is not an HTTP status line`);
  return { version, status: Number(status), reason: reason === '' ? undefined : reason, fields: new Table() };
}
