// The request line and headers that a backend is sent.
import { listTokens } from '../../http/syntax.ts';
import { defaultPortOf } from '../../text/address.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { Request } from '../../request/request.ts';
import { serverSettings } from '../../request/settings/core-settings.ts';
import { backendSettings } from '../backend/settings.ts';
import type { Target } from '../backend/target.ts';

/** They concern one connection, or are written anew for the next. */
const NOT_PASSED: ReadonlySet<Bytes> = new Set([
  ...['host', 'connection', 'proxy-connection', 'keep-alive', 'te', 'trailer', 'upgrade', 'expect'],
  ...['transfer-encoding', 'content-length'],
]);

const FORWARDED: ReadonlySet<Bytes> = new Set(['x-forwarded-for', 'x-forwarded-host', 'x-forwarded-server']);

export interface HeadOptions {
  readonly version: '1.0' | '1.1';
  /** The lines on framing and the connection. */
  readonly closing: Bytes;
  /** Whether the target is written as a whole URL, for another proxy. */
  readonly absolute: boolean;
}

const LINE_BREAK = /[\r\n]/g;

const field = (name: Bytes, value: Bytes): Bytes => `${name}: ${value.replace(LINE_BREAK, ' ')}\r\n`;

const appended = (name: Bytes, earlier: Bytes | undefined, value: Bytes): Bytes =>
  field(name, earlier === undefined ? value : `${earlier}, ${value}`);

/** This server's entry in a Via header. */
export function viaEntry(request: Request): Bytes {
  const { serverName, serverPort, hostname, host, config } = request;
  const port = serverPort === defaultPortOf(request.scheme) ? '' : `:${String(serverPort)}`;
  const software = config.get(backendSettings).via === 'full' ? ` (${config.get(serverSettings).software})` : '';
  return `${request.exchange.head.protocol.slice(5)} ${serverName === hostname ? host.name : serverName}${port}${software}`;
}

export const hostFor = (request: Request, target: Target): Bytes =>
  request.config.get(backendSettings).preserveHost
    ? (request.headersIn.get('host') ?? request.host.name)
    : target.authority;

function addedFields(request: Request, named: readonly Bytes[]): Bytes {
  const { addHeaders, via } = request.config.get(backendSettings);
  const earlier = (key: Bytes): Bytes | undefined => (named.includes(key) ? undefined : request.headersIn.get(key));
  let text = '';
  if (via === 'on' || via === 'full') text += appended('Via', earlier('via'), viaEntry(request));
  if (!addHeaders) return text;
  const host = request.headersIn.get('host');
  text += appended('X-Forwarded-For', earlier('x-forwarded-for'), request.clientAddress);
  if (host !== undefined) text += appended('X-Forwarded-Host', earlier('x-forwarded-host'), host);
  return text + appended('X-Forwarded-Server', earlier('x-forwarded-server'), request.host.name);
}

function isWithheld(request: Request, key: Bytes): boolean {
  if (key === 'proxy-authorization') return request.access.user !== undefined && !request.env.has('proxy-chain-auth');
  // What is included in a page must come whole.
  return request.parent !== undefined && key.startsWith('if-');
}

export function requestHead(request: Request, target: Target, { version, closing, absolute }: HeadOptions): Bytes {
  const { addHeaders, via } = request.config.get(backendSettings);
  const connection = request.headersIn.get('connection');
  const named = connection === undefined ? [] : listTokens(connection);
  const path = absolute ? `${target.scheme}://${target.authority}${target.path}` : target.path;
  let text = `${request.method} ${path} HTTP/${version}\r\n${field('Host', hostFor(request, target))}`;
  for (const { key, name, value } of request.headersIn.entries) {
    if (NOT_PASSED.has(key) || named.includes(key) || isWithheld(request, key)) continue;
    if (!(addHeaders && FORWARDED.has(key)) && !(via !== 'off' && key === 'via')) text += field(name, value);
  }
  if (absolute && target.remote?.authorization) text += field('Proxy-Authorization', target.remote.authorization);
  return `${text}${addedFields(request, named)}${closing}\r\n`;
}
