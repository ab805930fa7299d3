// The ways in which configuration names a server.
import { hostname } from 'node:os';

export interface Endpoint {
  readonly host: string;
  readonly port?: number;
  readonly socket?: string;
}

export interface ServerUrl extends Endpoint {
  readonly scheme: string;
  readonly user: string;
  readonly password: string;
  readonly path: string;
}

/** `db.example.com:3307`, `localhost:/tmp/mysql.sock`, `[::1]`, `p:localhost`, `ssl://smtp.example.com` and the like. */
export function parseEndpoint(written: string): Endpoint | undefined {
  const text = written.trim().replace(/^(?:p:|(?:ssl|tls|tcp):\/\/)|;.*/g, '');
  if (/^[\da-f]*:[\da-f]*:[\da-f:.]*$/i.test(text)) return { host: text };
  const parts = /^(?:\[([\da-f:.]+)\]|([\w.-]*))(?::(\d+))?(?::?(\/.*))?$/i.exec(text);
  if (!parts) return undefined;
  const [, numeric, named = '', port, socket] = parts;
  const host = numeric ?? (named === '' || named === '.' ? 'localhost' : named);
  return { host, port: port === undefined ? undefined : Number(port), socket };
}

const decoded = (text: string): string =>
  text.replace(/(?:%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());

/** People leave `@`, `/` and `#` unescaped in passwords, no part of which may be taken for the host. */
export function parseServerUrl(url: string): ServerUrl | undefined {
  const parts =
    /^([\w+]+):\/\/(?:([^?]*)@)?([\w.-]+(?::\d+)?|\[[^\]]+\](?::\d+)?)(?:\/([^?@]*))?(?:\?(\w+=.*))?$/.exec(url) ??
    /^([\w+]+):\/\/(.*)@([^/?]+)(?:\/([^?]*))?(?:\?(.*))?$/.exec(url);
  const [, scheme = '', login = '', authority = '', path = '', query] = parts ?? [];
  const endpoint = parts && parseEndpoint(authority);
  if (!endpoint) return undefined;
  const [user = '', ...password] = login.split(':').map(decoded);
  const socket = new URLSearchParams(query).get('unix_socket') ?? undefined;
  return { ...endpoint, socket, scheme: scheme.toLowerCase(), user, password: password.join(':'), path: decoded(path) };
}

export const isLoopbackName = (host: string): boolean =>
  /^(?:(?:.+\.)?localhost\.?|localhost\.localdomain|(?:::ffff:)?127(?:\.\d+){1,3}|0\.0\.0\.0|\[?[0:]*:0*1\]?)$/i.test(
    host,
  );

/** By its spelling alone: looking the name up would already tell the network of it. */
export const isElsewhere = ({ host, socket }: Endpoint): boolean =>
  socket === undefined && !isLoopbackName(host) && host.toLowerCase() !== hostname().toLowerCase();
