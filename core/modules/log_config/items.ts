// The % items of a log format.
import { threadId } from 'node:worker_threads';
import type { Delivery } from '../../http/exchange.ts';
import { clientName, nameOfAddress } from '../../request/hosts/host-names.ts';
import type { LogItems, LogValue } from '../../request/log-items.ts';
import type { Request, Waitable } from '../../request/request.ts';
import { defaultPortOf } from '../../text/address.ts';
import { beforeNul, lowerCase, type Bytes } from '../../text/bytes.ts';
import { escapeLogField } from '../../text/escape.ts';
import { durationItem, timeItem } from './time.ts';

type Read = (request: Waitable, argument: Bytes, delivery: Delivery) => Bytes | undefined;

/** An item whose value a client may have chosen. */
const escaped =
  (read: Read) =>
  (argument: Bytes): LogValue =>
  (request, delivery) => {
    const value = read(request, argument, delivery);
    return value && escapeLogField(value);
  };

/** An item whose argument picks a value. As in Apache, one that picks none is logged as it stands. */
const oneOf =
  (values: Readonly<Record<string, LogValue>>) =>
  (argument: Bytes): LogValue =>
    new Map(Object.entries(values)).get(lowerCase(argument)) ?? (() => argument);

function cookie({ headersIn }: Request, wanted: Bytes): Bytes | undefined {
  for (const pair of headersIn.get('cookie')?.split(';') ?? []) {
    const [, name, value] = /^([^=]*)=(.+)$/s.exec(pair) ?? [];
    if (name !== undefined && lowerCase(name.trim()) === lowerCase(wanted)) return value?.trim();
  }
  return undefined;
}

function sentField({ ownLines = '' }: Delivery, key: Bytes): Bytes | undefined {
  const line = ownLines.split('\r\n').find((sent) => sent.toLowerCase().startsWith(`${key}: `));
  return line?.slice(key.length + 2);
}

function responseHeader(request: Request, name: Bytes, delivery: Delivery): Bytes | undefined {
  const { headersOut } = request.response;
  const { contentType } = request.typed;
  const key = lowerCase(name);
  // Apache has taken these out of its table by the time that it logs.
  if (key === 'server' || key === 'date') return undefined;
  if (key === 'connection' || key === 'keep-alive' || key === 'transfer-encoding') return sentField(delivery, key);
  if (key === 'content-type' && contentType) return contentType.replace(/\s*;.*/s, '');
  if (key === 'content-length') return request.sent?.length?.toString();
  return key === 'set-cookie' ? headersOut.getAll(key).join(', ') || undefined : headersOut.get(key);
}

const requestLine = ({ exchange }: Request): Bytes | undefined =>
  beforeNul(exchange.head.line).replace(/^(\S+ +\w+:\/\/[^/:@ ]*:)[^/@ ]*@/, '$1XXXXXXXX@') || undefined;

function peerName(request: Waitable): Bytes {
  const { remoteAddress } = request.connection;
  return (clientName(request) && nameOfAddress(request, remoteAddress)) ?? remoteAddress;
}

const canonicalPort: LogValue = ({ host, scheme }) => String(host.port || defaultPortOf(scheme));
const processId: LogValue = () => String(process.pid);
const user = escaped((request) => request.access.user)('');

const CONNECTION_STATES = { kept: '+', closed: '-', aborted: 'X' };

export const ITEMS: LogItems = {
  a: (argument) => (request) => (argument === 'c' ? request.connection.remoteAddress : request.clientAddress),
  A: () => (request) => request.connection.localAddress,
  b: () => (_, delivery) => (delivery.bodyBytes > 0 ? String(delivery.bodyBytes) : undefined),
  B: () => (_, delivery) => String(delivery.bodyBytes),
  C: escaped(cookie),
  D: (_, line) => durationItem('us', line),
  e: escaped((request, name) => request.env.get(name)),
  f: escaped((request) => request.mapped.filename || undefined),
  h: escaped((request, argument) =>
    argument === 'c' ? peerName(request) : (clientName(request) ?? request.clientAddress),
  ),
  H: escaped((request) => request.exchange.head.protocol),
  i: escaped((request, name) => request.headersIn.get(name)),
  // Apache counts one less on the request that closes a connection.
  k: () => (request, delivery) =>
    String(Math.max(0, request.connection.keepAlives - (delivery.connection === 'closed' ? 1 : 0))),
  // Only mod_ident learns this name.
  l: () => () => undefined,
  L: (argument) => (request) => (request.visit.hasLogged && argument !== 'c' ? request.logId : undefined),
  m: escaped((request) => request.method || undefined),
  n: escaped((request, name) => request.notes.get(name)),
  o: escaped(responseHeader),
  p: oneOf({
    '': canonicalPort,
    canonical: canonicalPort,
    local: (request) => String(request.connection.localPort),
    remote: (request) => String(request.clientPort),
  }),
  P: oneOf({ '': processId, pid: processId, tid: () => String(threadId), hextid: () => threadId.toString(16) }),
  q: escaped(({ query }) => (query === undefined ? '' : `?${query}`)),
  r: escaped(requestLine),
  R: escaped((request) => request.typed.handler),
  s: () => (request) => String(request.response.status),
  t: timeItem,
  T: durationItem,
  u: () => (request, delivery) => (request.access.user === '' ? '""' : user(request, delivery)),
  U: escaped((request) => request.uri || undefined),
  v: escaped((request) => request.host.name),
  V: escaped((request) => request.serverName),
  X: () => (_, delivery) => CONNECTION_STATES[delivery.connection],
  '^ti': escaped((request, name) => request.exchange.trailers.get(name)),
  // Roost sends no trailers.
  '^to': () => () => undefined,
};
