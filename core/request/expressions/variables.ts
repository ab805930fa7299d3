// What %{NAME} gives in an expression, apart from request headers and the time.
import type { Reading } from '../../config/reading.ts';
import { compactTime } from '../../expr/time.ts';
import { groupName, userName } from '../../platform/accounts.ts';
import { bracketed } from '../../text/address.ts';
import { toBytes, type Bytes } from '../../text/bytes.ts';
import { clientName } from '../hosts/host-names.ts';
import { handlerOf } from '../pipeline/handling.ts';
import type { Waitable } from '../request.ts';
import { serverSettings } from '../settings/core-settings.ts';

export type Variable = (request: Waitable) => Bytes | undefined;

/** The date in the module magic number of Apache 2.4. */
const API_VERSION = '20120211';

const onOff = (on: boolean): Bytes => (on ? 'on' : 'off');

export const REQUEST_VARIABLES: ReadonlyMap<Bytes, Variable> = new Map(
  Object.entries<Variable>({
    REQUEST_METHOD: ({ method }) => method,
    REQUEST_SCHEME: ({ scheme }) => scheme,
    REQUEST_URI: ({ uri }) => uri,
    DOCUMENT_URI: ({ uri }) => uri,
    REQUEST_FILENAME: ({ mapped }) => mapped.filename,
    SCRIPT_FILENAME: ({ mapped }) => mapped.filename,
    LAST_MODIFIED: ({ response }) => compactTime(response.modifiedAt ?? 0),
    SCRIPT_USER: ({ mapped }) => mapped.file && userName(mapped.file.uid),
    SCRIPT_GROUP: ({ mapped }) => mapped.file && groupName(mapped.file.gid),
    PATH_INFO: ({ mapped }) => mapped.pathInfo,
    QUERY_STRING: ({ query }) => query,
    IS_SUBREQ: ({ parent }) => String(parent !== undefined),
    THE_REQUEST: ({ visit }) => visit.asked.line,
    REMOTE_ADDR: ({ clientAddress }) => clientAddress,
    REMOTE_PORT: ({ clientPort }) => String(clientPort),
    REMOTE_HOST: (request) => clientName(request) ?? request.clientAddress,
    REMOTE_USER: ({ access }) => access.user,
    // Only mod_ident sets it, which Roost lacks.
    REMOTE_IDENT: () => undefined,
    SERVER_NAME: ({ serverName }) => bracketed(serverName),
    SERVER_PORT: ({ serverPort }) => String(serverPort),
    SERVER_ADMIN: ({ config }) => config.get(serverSettings).admin,
    SERVER_SOFTWARE: ({ config }) => config.get(serverSettings).software,
    SERVER_PROTOCOL: ({ parent, exchange }) => (parent ? 'INCLUDED' : exchange.head.protocol),
    SERVER_PROTOCOL_VERSION: ({ exchange }) => String(exchange.head.version),
    SERVER_PROTOCOL_VERSION_MAJOR: ({ exchange }) => String(Math.floor(exchange.head.version / 1000)),
    SERVER_PROTOCOL_VERSION_MINOR: ({ exchange }) => String(exchange.head.version % 1000),
    DOCUMENT_ROOT: ({ documentRoot }) => documentRoot,
    CONTEXT_PREFIX: ({ mapped }) => mapped.context?.prefix,
    CONTEXT_DOCUMENT_ROOT: (request) => request.mapped.context?.root ?? request.documentRoot,
    AUTH_TYPE: ({ access }) => access.authType,
    CONTENT_TYPE: ({ typed }) => typed.contentType,
    HANDLER: (request) => (request.response.produced ? handlerOf(request) : request.typed.handler),
    HTTP2: ({ exchange }) => onOff(exchange.head.version >= 2000),
    HTTPS: ({ isSecure }) => onOff(isSecure),
    IPV6: ({ connection }) => onOff(connection.remoteAddress.includes(':')),
    REQUEST_STATUS: ({ response }) => String(response.status),
    // Apache makes these up when it first logs something.
    REQUEST_LOG_ID: ({ visit }) => (visit.hasLogged ? visit.logId : undefined),
    CONN_LOG_ID: ({ visit, connection }) => (visit.hasLogged ? String(connection.id) : undefined),
    CONN_REMOTE_ADDR: ({ connection }) => connection.remoteAddress,
    API_VERSION: () => API_VERSION,
  }),
);

/** The request headers that have a variable of their own. */
export const HEADER_VARIABLES: ReadonlyMap<Bytes, Bytes> = new Map(
  ['Accept', 'Cookie', 'Forwarded', 'Host', 'Proxy-Connection', 'Referer', 'User-Agent'].map((header) => [
    `HTTP_${header.toUpperCase().replace('-', '_')}`,
    header,
  ]),
);

/** A variable of the environment that the server was started in. */
export function systemVariable({ environment }: Reading, name: Bytes): Bytes | undefined {
  const value = Object.hasOwn(environment, name) ? environment[name] : undefined;
  return value === undefined ? undefined : toBytes(value);
}
