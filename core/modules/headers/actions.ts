// What each action of Header and RequestHeader does to a table of headers.
import type { Line } from '../../config/line.ts';
import type { Pattern } from '../../regex/pattern.ts';
import { substitute } from '../../regex/substitute.ts';
import type { Request, Waitable } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { Table } from '../../text/table.ts';
import { parseValue } from './value.ts';

export type Change = (request: Waitable, headers: Table) => void;

export interface Action {
  /** What follows the header's name. */
  readonly operands: readonly string[];
  readonly responseOnly?: boolean;
  readonly parse: (line: Line, name: Bytes, operands: readonly Bytes[]) => Change;
}

/** The response's type is kept apart from its headers, and would otherwise win over them. */
const isResponseType = (request: Request, headers: Table, name: Bytes): boolean =>
  name.length === 12 && headers !== request.headersIn && name.toLowerCase() === 'content-type';

function set(request: Request, headers: Table, name: Bytes, value: Bytes): void {
  if (isResponseType(request, headers, name)) request.typed.contentType = value;
  headers.set(name, value);
}

/** Items end at commas outside of quotes. Apache ignores space before an item, but not after it. */
const lists = (list: Bytes, value: Bytes): boolean =>
  list.match(/(?:[^,"]|"[^"]*"?)+/g)?.some((item) => item.replace(/^[\t-\r ]+/, '') === value) ?? false;

function replace(text: Bytes, pattern: Pattern, replacement: Bytes, everywhere: boolean): Bytes {
  let result = '';
  let copied = 0;
  for (let match = pattern.exec(text); match;) {
    result += text.slice(copied, match.index) + substitute(replacement, match.groups);
    copied = match.end;
    const from = match.end + (match.end === match.index ? 1 : 0);
    match = everywhere && from < text.length ? pattern.exec(text, from) : undefined;
  }
  return result + text.slice(copied);
}

const withValue = (change: (headers: Table, name: Bytes, value: Bytes, request: Request) => void): Action => ({
  operands: ['value'],
  parse: (line, name, [source = '']) => {
    const value = parseValue(line, source);
    return (request, headers) => {
      change(headers, name, value(request), request);
    };
  },
});

const edit = (everywhere: boolean): Action => ({
  operands: ['regex', 'replacement'],
  parse: (line, name, [source = '', template = '']) => {
    const pattern = line.pattern(source);
    const replacement = parseValue(line, template);
    return (request, headers) => {
      const edited = (text: Bytes): Bytes => replace(text, pattern, replacement(request), everywhere);
      if (request.typed.contentType !== undefined && isResponseType(request, headers, name))
        request.typed.contentType = edited(request.typed.contentType);
      const values = headers.getAll(name).map(edited);
      headers.unset(name);
      for (const value of values) headers.add(name, value);
    };
  },
});

export const ACTIONS = {
  add: withValue((headers, name, value) => {
    headers.add(name, value);
  }),
  append: withValue((headers, name, value) => {
    headers.merge(name, value);
  }),
  merge: withValue((headers, name, value) => {
    if (!lists(headers.get(name) ?? '', value)) headers.merge(name, value);
  }),
  set: withValue((headers, name, value, request) => {
    set(request, headers, name, value);
  }),
  setifempty: withValue((headers, name, value, request) => {
    if (!headers.has(name)) set(request, headers, name, value);
  }),
  unset: {
    operands: [],
    parse: (_, name) => (request, headers) => {
      if (isResponseType(request, headers, name)) request.typed.contentType = undefined;
      headers.unset(name);
    },
  },
  edit: edit(false),
  'edit*': edit(true),
  echo: {
    operands: [],
    responseOnly: true,
    parse: (line, source) => {
      const names = line.pattern(source);
      return ({ headersIn }, headers) => {
        for (const { name, value } of headersIn.entries) if (names.test(name)) headers.add(name, value);
      };
    },
  },
  note: {
    ...withValue((headers, name, note, { notes }) => {
      const value = headers.get(name);
      if (value === undefined) notes.unset(note);
      else notes.set(note, value);
    }),
    responseOnly: true,
  },
} satisfies Record<string, Action>;
