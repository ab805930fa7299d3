// The SSL_* variables, for scripts, expressions, rewrite rules and log formats.
import { X509Certificate } from 'node:crypto';
import type { TLSSocket } from 'node:tls';
import { HEADER_VARIABLES, REQUEST_VARIABLES } from '../../request/expressions/variables.ts';
import type { Request, Waitable } from '../../request/request.ts';
import type { Runtime } from '../../request/runtime.ts';
import type { State } from '../../request/store.ts';
import type { Bytes } from '../../text/bytes.ts';
import { Table } from '../../text/table.ts';
import { certificateVariables, extensionValues } from './certificate-variables.ts';
import { peerChain } from './context.ts';
import { derValues, inside } from './der.ts';
import { sslOptions } from './settings.ts';

const WHOLE_CERTIFICATE = /_CERT(?:_CHAIN_\d+)?$/;
const STRING_TAGS = [0x0c, 0x13, 0x16];

const remembered: State<Record<'standard' | 'legacy', WeakMap<TLSSocket, Table>>, Runtime> = {
  create: () => ({ standard: new WeakMap(), legacy: new WeakMap() }),
};

/** The name that the client gave in the handshake. */
export const serverNameIn = (socket: TLSSocket): Bytes | undefined =>
  'servername' in socket && typeof socket.servername === 'string' ? socket.servername : undefined;

function sessionVariables(socket: TLSSocket): Record<string, Bytes | undefined> {
  const cipher = socket.getCipher().name;
  const bits = /CHACHA20|(?:AES|ARIA|CAMELLIA)_?256/.test(cipher) ? '256' : '128';
  const id = inside(derValues(socket.getSession())[0])[3]?.content.toString('hex');
  return {
    SSL_TLS_SNI: serverNameIn(socket),
    SSL_PROTOCOL: socket.getProtocol() ?? undefined,
    SSL_CIPHER: cipher,
    SSL_CIPHER_EXPORT: 'false',
    SSL_CIPHER_USEKEYSIZE: bits,
    SSL_CIPHER_ALGKEYSIZE: bits,
    SSL_COMPRESS_METHOD: 'NULL',
    SSL_SECURE_RENEG: 'true',
    SSL_SESSION_ID: id,
    SSL_SESSION_RESUMED: socket.isSessionReused() ? 'Resumed' : 'Initial',
    SSL_VERSION_INTERFACE: 'mod_ssl/2.4',
    SSL_VERSION_LIBRARY: `OpenSSL/${process.versions.openssl}`,
  };
}

function describeConnection(socket: TLSSocket, legacyNames: boolean): Table {
  const variables = new Table();
  if (socket.destroyed) return variables;
  const [client, ...chain] = peerChain(socket);
  const server = socket.getX509Certificate()?.raw;
  for (const [name, value] of [
    ...Object.entries(sessionVariables(socket)),
    ...(server ? certificateVariables('SERVER', server, legacyNames) : []),
    ...(client ? certificateVariables('CLIENT', client, legacyNames) : []),
  ]) {
    if (value) variables.add(name, value);
  }
  variables.add('SSL_CLIENT_VERIFY', client ? (socket.authorized ? 'SUCCESS' : 'GENEROUS') : 'NONE');
  if (!client) variables.add('SSL_CLIENT_CERT', '');
  // The last is the trusted authority, which Node has added.
  const sent = socket.authorized ? chain.slice(0, -1) : chain;
  for (const [index, raw] of sent.entries())
    variables.add(`SSL_CLIENT_CERT_CHAIN_${String(index)}`, new X509Certificate(raw).toString());
  return variables;
}

export function connectionVariables(
  request: Request,
  legacyNames = request.config.get(sslOptions).LegacyDNStringFormat,
): Table | undefined {
  const socket = request.connection.tls;
  if (!socket) return undefined;
  const known = request.runtime.services.get(remembered)[legacyNames ? 'legacy' : 'standard'];
  const variables = known.get(socket) ?? describeConnection(socket, legacyNames);
  known.set(socket, variables);
  return variables;
}

/** `%{SSL:name}`, which also knows the request's own variables. */
export function lookUp(request: Waitable, written: Bytes): Bytes | undefined {
  const name = written.toUpperCase();
  if (name.startsWith('SSL_')) return connectionVariables(request)?.get(name.replace(/(_DN_[A-Z]+)_0$/, '$1'));
  if (name.startsWith('ENV:')) return request.notes.get(name.slice(4)) ?? request.env.get(name.slice(4));
  const header = name.startsWith('HTTP:') ? name.slice(5) : HEADER_VARIABLES.get(name);
  return header === undefined ? REQUEST_VARIABLES.get(name)?.(request) : request.headersIn.get(header);
}

/** `PeerExtList`: the text in the client certificate's extensions with this object id. */
export function peerExtensions({ connection }: Request, id: Bytes): Bytes[] {
  const [client] = connection.tls ? peerChain(connection.tls) : [];
  const values = client ? extensionValues(client, id) : [];
  return values.filter(({ tag }) => STRING_TAGS.includes(tag)).map(({ content }) => content.toString('latin1'));
}

export function exportVariables(request: Request): undefined {
  const { connection, env } = request;
  if (!connection.tls || !request.isSecure) return;
  const serverName = serverNameIn(connection.tls);
  env.set('HTTPS', 'on');
  if (serverName !== undefined) env.set('SSL_TLS_SNI', serverName);
  const { StdEnvVars, ExportCertData } = request.config.get(sslOptions);
  if (!StdEnvVars && !ExportCertData) return;
  for (const { name, value } of connectionVariables(request)?.entries ?? []) {
    if (WHOLE_CERTIFICATE.test(name) ? ExportCertData : StdEnvVars) env.set(name, value);
  }
}
