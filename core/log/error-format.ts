// ErrorLogFormat: fields between spaces, each left out whole when an item in it has no value.
import { getSystemErrorMap } from 'node:util';
import { threadId } from 'node:worker_threads';
import { describeOrigin, type Origin } from '../config/problems.ts';
import type { Connection } from '../http/exchange.ts';
import { bracketed } from '../text/address.ts';
import type { Bytes } from '../text/bytes.ts';
import { escapeLogMessage } from '../text/escape.ts';
import { strftime } from '../text/strftime.ts';
import type { Table } from '../text/table.ts';
import { inMicroseconds } from './clock.ts';
import { LOG_LEVELS, type LogLevel } from './levels.ts';

/** What a log line can say about the request that it concerns. */
export interface LoggedRequest {
  readonly connection: Connection;
  readonly clientAddress: string;
  readonly clientPort: number;
  readonly serverName: Bytes;
  readonly headersIn: Table;
  readonly env: Table;
  readonly notes: Table;
  /** Made up on first use. */
  readonly logId: string;
}

export interface LogEntry {
  readonly module: string;
  readonly level: LogLevel;
  readonly code: string | undefined;
  readonly message: Bytes;
  /** The line of configuration that it is about. */
  readonly origin?: Origin;
  /** The system's error behind it, such as EACCES. */
  readonly errno?: string;
  /** The ServerName of the host whose log it is. */
  readonly hostName: Bytes;
  readonly request: LoggedRequest | undefined;
}

export interface StampedEntry extends LogEntry {
  /** In milliseconds since the epoch. */
  readonly time: number;
  /** Set for the line that is written once ahead of a connection's or a request's first message. */
  readonly introduces?: 'connection' | 'request';
}

/** Gives nothing when a required item has no value. */
export type ErrorFormat = (entry: StampedEntry) => Bytes | undefined;

type Item = (entry: StampedEntry, argument: string | undefined) => Bytes | undefined;

function timestamp(now: number, argument = ''): string {
  if (argument.includes('%')) return strftime(argument, now);
  const digits = String(inMicroseconds(now)).slice(-6);
  const fraction = argument.includes('u') ? `.${digits}` : argument.includes('m') ? `.${digits.slice(0, 3)}` : '';
  const format = argument.includes('c') ? `%F %T${fraction}` : `%a %b %d %T${fraction} %Y`;
  return strftime(argument.includes('z') ? `${format} %z` : format, now);
}

const endpoint = (address: string, port: number, flags = ''): string =>
  `${flags.includes('b') ? bracketed(address) : address}:${port}`;

/** Apache gives the system's error by its number and description. */
function describeSystemError(code: string): Bytes | undefined {
  for (const [number, [name, text]] of getSystemErrorMap()) {
    if (name === code) return `(${-number})${text.charAt(0).toUpperCase()}${text.slice(1)}`;
  }
  return undefined;
}

const ITEMS: Record<string, Item> = {
  a: ({ request }, argument) =>
    request &&
    (argument?.includes('c')
      ? endpoint(request.connection.remoteAddress, request.connection.remotePort, argument)
      : endpoint(request.clientAddress, request.clientPort, argument)),
  A: ({ request }, argument) =>
    request && endpoint(request.connection.localAddress, request.connection.localPort, argument),
  e: ({ request }, name = '') => request?.env.get(name),
  E: ({ errno }) => errno && describeSystemError(errno),
  // Roost has no source position to give; the module stands for it.
  F: ({ module }) => `mod_${module}`,
  i: ({ request }, name = '') => request?.headersIn.get(name),
  k: ({ request }) => request && String(request.connection.keepAlives),
  l: ({ level, introduces }) => (introduces ? undefined : level),
  L: ({ request, introduces }, argument) => {
    if (!request || (argument === 'C' && introduces !== 'connection')) return undefined;
    return argument ? `${process.pid.toString(36)}-${request.connection.id.toString(36)}` : request.logId;
  },
  m: ({ module, introduces }) => (introduces ? undefined : module),
  M: ({ code, message, origin }) =>
    `${code ? `${code}: ` : ''}${message}${origin ? ` (${describeOrigin(origin)})` : ''}`,
  n: ({ request }, name = '') => request?.notes.get(name),
  P: () => String(process.pid),
  t: ({ time }, argument) => timestamp(time, argument),
  T: () => String(threadId),
  v: ({ hostName }) => hostName,
  V: ({ request, hostName }) => request?.serverName ?? hostName,
};

interface Part {
  readonly value: (entry: StampedEntry) => Bytes | undefined;
  readonly required?: boolean;
}

function itemPart(item: Item, modifiers: string, argument: string | undefined): Part {
  const leastLevel = Number(/\d+/.exec(modifiers)?.[0] ?? 0);
  const fallback = modifiers.includes('-') ? '-' : undefined;
  return {
    required: modifiers.includes('+'),
    value: (entry) => {
      if (LOG_LEVELS.indexOf(entry.level) < leastLevel) return undefined;
      const value = item(entry, argument);
      return value ? escapeLogMessage(value) : fallback;
    },
  };
}

const TOKEN = /%[% ]|%([-+\d]*)(?:\{([^}]*)\})?([-+\d]*)(.?)|( +)|\\(.?)|[^%\\ ]+/gs;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

export const hasItem = (format: Bytes, letter: string): boolean =>
  [...format.matchAll(TOKEN)].some((token) => token[4] === letter);

/** `isMain` is false for a line that is written once for a connection or a request. */
export function parseErrorFormat(format: Bytes, isMain: boolean, fail: (message: string) => never): ErrorFormat {
  if (hasItem(format, 'M') !== isMain)
    fail(isMain ? 'The format must hold %M, the message.' : 'Only the main format can hold %M, the message.');
  let field: Part[] = [];
  const fields = [field];
  for (const [token, before = '', argument, after = '', letter, spaces, escaped] of format.matchAll(TOKEN)) {
    if (spaces !== undefined || token === '% ') fields.push((field = []));
    if (letter !== undefined) {
      const item = ITEMS[letter] ?? fail(`${token} is not an item of ErrorLogFormat.`);
      if (isMain && (before + after).includes('+'))
        fail(`${token} can't have "+" in the main format, which would lose messages.`);
      if (Number(/\d+/.exec(before)?.[0]) >= LOG_LEVELS.length) fail(`The level in ${token} must be 15 or less.`);
      field.push(itemPart(item, before + after, argument));
    } else if (token !== '% ') {
      const text = token === '%%' ? '%' : escaped === undefined ? token : (ESCAPES[escaped] ?? escaped);
      field.push({ value: () => text });
    }
  }
  return (entry) => {
    let line = '';
    for (const parts of fields) {
      const values = parts.map((part) => part.value(entry));
      if (parts.some((part, index) => part.required && values[index] === undefined)) return undefined;
      if (!values.includes(undefined)) line += values.join('');
    }
    return line;
  };
}

export const DEFAULT_ERROR_FORMAT = parseErrorFormat(
  String.raw`[%{u}t] [%-m:%l] [pid\ %P:tid\ %T] [client\ %a] %M% ,\ referer:\ %{Referer}i`,
  true,
  (message) => {
    throw new Error(message);
  },
);
