// What a request's TLS connection must be like for it to be served.
import type { VirtualHost } from '../../request/hosts/virtual-host.ts';
import type { Outcome } from '../../request/module.ts';
import type { Request, Waitable } from '../../request/request.ts';
import { toBase64 } from '../../text/base64.ts';
import type { Bytes } from '../../text/bytes.ts';
import { checkCertificate } from './context.ts';
import { handshakeHost } from './hosts.ts';
import { accessSettings, handshakeSettings, serverEnd, sslOptions, type PemFile } from './settings.ts';
import { connectionVariables, lookUp, serverNameIn } from './variables.ts';

const FORBIDDEN_NOTE = 'ssl-access-forbidden';
const FAKE_PASSWORD = ':password';

/** The settings that two hosts must share for one's connection to serve the other. */
function securityOf({ config }: VirtualHost, withCertificate: boolean): string {
  const end = config.get(serverEnd);
  const paths = (...files: (readonly PemFile[])[]): Bytes[] => files.flat().map(({ path }) => path);
  const clients = [
    end.verify,
    end.verifyDepth,
    paths(end.caFile, end.caPath, end.crlFile, end.crlPath),
    end.checksRevocation,
  ];
  const server = [paths(end.certificates, end.keys), end.versions, end.ciphers, end.tls13Ciphers];
  return JSON.stringify([clients, config.get(handshakeSettings).library, withCertificate && server]);
}

function isCompatible(host: VirtualHost, other: VirtualHost): boolean {
  const { sniPolicy } = host.config.get(handshakeSettings);
  if (host === other || sniPolicy === 'insecure') return true;
  return (
    sniPolicy !== 'strict' && securityOf(host, sniPolicy === 'secure') === securityOf(other, sniPolicy === 'secure')
  );
}

export function checkServerName(request: Request): Outcome {
  const { connection, host, hostname } = request;
  if (!connection.tls || request.previous) return undefined;
  const group = request.configuration.hostTable.at(connection);
  const serverName = serverNameIn(connection.tls);
  const greeted = handshakeHost(group, serverName);
  if (serverName !== undefined && hostname === undefined) {
    return request.refuse(400, 'ssl', 'AH02031', `The handshake was for ${serverName}, but the request names no host.`);
  }
  if (
    serverName === undefined &&
    group.hosts.length > 1 &&
    [host, greeted].some(({ config }) => config.get(handshakeSettings).strictSni)
  ) {
    const text = 'The client named no host in the handshake, and SSLStrictSNIVHostCheck is On.';
    return request.refuse(403, 'ssl', 'AH02033', text);
  }
  if (isCompatible(host, greeted)) return undefined;
  const text = `The request is for ${host.name}, but its connection was made for ${greeted.name}, whose TLS settings differ.`;
  return request.refuse(421, 'ssl', 'AH02032', text, host.origin);
}

function checkRequirements(request: Waitable): Outcome {
  const { needsTls, verify, requirements } = request.config.get(accessSettings);
  const { tls } = request.connection;
  if (!request.isSecure && !needsTls) return undefined;
  if (!request.isSecure)
    return request.refuse(403, 'ssl', 'AH02219', `SSLRequireSSL allows ${request.uri} over HTTPS only.`, needsTls);
  const flaw = tls && verify && checkCertificate(tls, { ...request.config.get(serverEnd), verify: verify.level });
  if (flaw)
    return request.refuse(403, 'ssl', 'AH10158', `SSLVerifyClient refuses ${request.uri}: ${flaw}.`, verify.origin);
  const failed = requirements.find(({ condition }) => !condition.test(request));
  if (!failed) return undefined;
  const text = `The condition of SSLRequire doesn't hold for ${request.uri}.`;
  return request.refuse(403, 'ssl', 'AH02229', text, failed.origin);
}

export function checkAccess(request: Waitable): Outcome {
  const { userVariable } = request.config.get(accessSettings);
  const { FakeBasicAuth, StrictRequire } = request.config.get(sslOptions);
  const user =
    userVariable !== undefined && !FakeBasicAuth && request.connection.tls ? lookUp(request, userVariable) : undefined;
  if (user) request.access.user = user;
  const refusal = checkRequirements(request);
  if (refusal && StrictRequire) request.notes.set(FORBIDDEN_NOTE, '1');
  return refusal;
}

/** Under `StrictRequire`, no password makes up for a refusal, even with `Satisfy Any`. */
export const authenticate = (request: Request): Outcome =>
  request.notes.has(FORBIDDEN_NOTE) ? 403 : fakeBasicAuth(request);

/** `FakeBasicAuth`: logs the client in under its certificate's name, which nobody may then type as a user name. */
function fakeBasicAuth(request: Request): Outcome {
  if (!request.config.get(sslOptions).FakeBasicAuth || request !== request.initial) return undefined;
  const given = /^basic\s+(\S+)/i.exec(request.headersIn.get('authorization') ?? '')?.[1] ?? '';
  if (/^\/[^:]*:password$/.test(Buffer.from(given, 'base64').toString('latin1'))) {
    return request.refuse(403, 'ssl', 'AH02035', "The client gave a certificate's name as its user name.");
  }
  const name = connectionVariables(request, true)?.get('SSL_CLIENT_S_DN');
  if (name !== undefined) request.headersIn.set('Authorization', `Basic ${toBase64(name + FAKE_PASSWORD)}`);
  return undefined;
}
