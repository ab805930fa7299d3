// Turns an exchange into a request: reads its target and Host, and picks the virtual host.
import type { LogLevel } from '../../log/levels.ts';
import type { RequestHead } from '../../http/exchange.ts';
import type { Bytes } from '../../text/bytes.ts';
import { AuthorityCache } from '../hosts/authority.ts';
import type { Outcome } from '../module.ts';
import { Request, type Waitable } from '../request.ts';
import type { Runtime } from '../runtime.ts';
import { connectionSettings } from '../settings/connection-settings.ts';
import { serverSettings } from '../settings/core-settings.ts';
import type { State } from '../store.ts';
import { parseTarget, type Target } from '../url.ts';
import type { Visit } from '../visit.ts';
import { runEach } from './phases.ts';

const authorities: State<AuthorityCache, Runtime> = { create: () => new AuthorityCache() };

function badRequest(request: Request, level: LogLevel, code: string, text: Bytes): number {
  request.logCause('core', level, code, text);
  return 400;
}

function pickHost(request: Request): Outcome {
  const group = request.configuration.hostTable.at(request.connection);
  const { hostname } = request;
  const named = hostname === undefined ? group.byPath(request.uri) : group.byName(hostname);
  const host = named ?? group.first;
  request.host = request.visit.host = host;
  request.visit.hostname = hostname;
  request.config = host.config;
  request.trace?.add(
    named ? 'pass' : 'note',
    named
      ? `Host ${hostname ?? host.name}`
      : `No host is named ${hostname ?? 'in the request'}, so ${host.origin ? `the first one, ${host.name},` : 'the main server'} answers`,
    host.origin,
  );
  if (named || hostname === undefined || !group.first.config.get(serverSettings).strictHostCheck) return undefined;
  return badRequest(request, 'warn', 'AH10157', `No host is named ${hostname}, and StrictHostCheck is On.`);
}

function pathOf({ method, target }: RequestHead, { path, authority }: Target): Bytes {
  if (method === '') return '';
  if (path.startsWith('/') && authority === undefined) return method === 'CONNECT' ? '' : path;
  if (method === 'OPTIONS' && authority !== undefined && target.endsWith(`//${authority}`)) return '*';
  return path === '' || method === 'CONNECT' ? '/' : path.replace(/^https?:(?=\/)/i, '');
}

function checkTarget(request: Request, { scheme, authority }: Target): Outcome {
  const { method, target, uri } = request;
  const refuse = (code: string, why: Bytes): number =>
    badRequest(request, 'debug', code, `The target "${target}" ${why}.`);
  if (method === 'CONNECT')
    return /^[^/]+:\d+$/.test(target) ? undefined : refuse('AH03470', 'is not a host with a port');
  if (!uri.startsWith('/') && scheme === undefined && !(uri === '*' && method === 'OPTIONS')) {
    // Apache refuses this before it reads any header, so logs show none.
    request.headersIn.clear();
    return refuse('AH03470', uri === '*' ? 'goes with OPTIONS only' : 'does not start with a slash');
  }
  if (scheme !== undefined && !/^https?$/i.test(scheme)) return refuse('AH03470', 'is not an http or https URL');
  if (authority !== undefined && /:(?!\d*$)[^:\]@]*$/.test(authority)) return refuse('AH03470', 'has a bad port');
  if (authority?.includes('@') && request.config.get(connectionSettings).strict)
    return refuse('AH02422', 'holds a user name');
  return undefined;
}

/** An absolute target outranks the Host header, unless it is for another scheme than the connection's. */
function readHost(request: Request, { scheme, authority }: Target): Outcome {
  const header = request.headersIn.get('host');
  const absolute = scheme?.toLowerCase() === request.scheme ? authority?.replace(/^.*@|:$/g, '') : undefined;
  const given = request.method === 'CONNECT' ? request.target : (absolute ?? header ?? '');
  const named = request.runtime.services.get(authorities).parse(given, request.config.get(connectionSettings).strict);
  if (!named) return badRequest(request, 'debug', 'AH00550', `"${given}" is not a host name.`);
  request.hostname = named.hostname;
  request.port = named.port;
  if (header !== undefined && given !== header) request.headersIn.set('Host', given);
  if (request.exchange.head.version < 1001 || (header !== undefined && named.hostname !== undefined)) return undefined;
  return badRequest(request, 'debug', 'AH00569', 'An HTTP/1.1 request must have a Host header.');
}

function readHead(request: Request): Outcome {
  const { head, fault } = request.exchange;
  const target = parseTarget(head.target);
  request.target = head.target;
  request.uri = pathOf(head, target);
  request.query = target.query;
  // An unmet expectation is the one fault that leaves the head sound, so the host that it names answers.
  const sound = !fault || fault.status === 417;
  const refusal = sound ? (checkTarget(request, target) ?? readHost(request, target) ?? pickHost(request)) : undefined;
  if (refusal !== undefined || !fault) return refusal;
  request.logCause(fault.module, fault.level, fault.code, fault.message);
  return fault.status;
}

/** Its host is the address's first, until `arrive` has picked one. */
export function newRequest(visit: Visit): Request {
  const { connection, head } = visit.exchange;
  return new Request(visit, visit.configuration.hostTable.at(connection).first, head.headers.clone());
}

/** The status that ends the request at once, if any. */
export const arrive = (request: Waitable): Outcome => readHead(request) ?? runEach(request, 'readRequest');
