import type { Origin } from '../../config/problems.ts';
import { defineUnmergedSettings } from '../../config/settings.ts';
import { authTypeOf, findAccount, realmOf, type AuthnProvider } from '../../auth/providers.ts';
import { OK, type Outcome } from '../../request/module.ts';
import type { Waitable } from '../../request/request.ts';
import { parseTarget } from '../../request/url.ts';
import { lowerCase, type Bytes } from '../../text/bytes.ts';
import { quoteString } from '../../text/escape.ts';
import { parseCredentials, proof, type Credentials } from './credentials.ts';
import { checkNonce, issueNonce } from './nonces.ts';

interface DigestSettings {
  providers: AuthnProvider[] | undefined;
  domains: Bytes[];
  /** In seconds. */
  lifetime: number;
}

export const digestSettings = defineUnmergedSettings<DigestSettings>({
  providers: undefined,
  domains: [],
  lifetime: 300,
});

/** `isStale` tells the browser to try again without asking its user. */
export function challenge(request: Waitable, isStale = false): 401 {
  const { domains, lifetime } = request.config.get(digestSettings);
  const realm = realmOf(request) ?? '';
  const fields = [`realm=${quoteString(realm)}`, `nonce="${issueNonce(request, realm, lifetime)}"`, 'algorithm=MD5'];
  if (domains.length > 0) fields.push(`domain=${quoteString(domains.join(' '))}`);
  if (isStale) fields.push('stale=true');
  request.response.alwaysHeaders.set('WWW-Authenticate', `Digest ${fields.join(', ')}, qop="auth"`);
  return 401;
}

function refuse(request: Waitable, code: string, text: Bytes, origin?: Origin, isStale = false): 401 {
  request.log('auth_digest', 'error', code, text, origin ?? authTypeOf(request)?.origin);
  return challenge(request, isStale);
}

function isSameTarget(a: Bytes, b: Bytes): boolean {
  const [first, second] = [a, b].map(parseTarget).map(({ path, query }) => `${path}?${query ?? ''}`);
  return first === second;
}

function accept(request: Waitable, credentials: Credentials, hash: Bytes): Outcome {
  const { lifetime } = request.config.get(digestSettings);
  const { realm, nonce, cnonce, nc } = credentials;
  const state = checkNonce(request, realm, lifetime, nonce);
  if (state === 'foreign') return refuse(request, 'AH01776', 'The nonce is not from this server.', undefined, true);
  if (state === 'old') {
    request.because('The nonce has expired, so the browser has to ask again.');
    return challenge(request, true);
  }
  const next = lifetime === 0 ? `, nextnonce="${issueNonce(request, realm, lifetime)}"` : '';
  const info = `rspauth="${proof(credentials, hash, '')}"${next}, cnonce=${quoteString(cnonce)}, nc=${nc}, qop=auth`;
  request.response.headersOut.set('Authentication-Info', info);
  return OK;
}

function checkUser(request: Waitable, credentials: Credentials): Outcome {
  const { username, realm, response } = credentials;
  const account = findAccount(request, request.config.get(digestSettings).providers, username, realm);
  if (account === 'no-provider')
    request.log('auth_digest', 'error', 'AH01770', 'Nothing checks passwords. Switch on authn_file.');
  if (typeof account === 'string') return 500;
  if (!account) return refuse(request, 'AH01790', `There is no user "${username}" in the realm "${realm}".`);
  if (response !== proof(credentials, account.hash, request.exchange.head.method))
    return refuse(request, 'AH01794', `The password of "${username}" for ${request.uri} is wrong.`, account.origin);
  request.trace?.add('pass', `The password of "${username}" is right`, account.origin);
  return accept(request, credentials, account.hash);
}

function checkCredentials(request: Waitable, realm: Bytes, credentials: Credentials): Outcome {
  if (lowerCase(credentials.qop) !== 'auth') return refuse(request, 'AH10560', 'The credentials lack qop=auth.');
  request.access.user = credentials.username;
  request.access.authType = 'Digest';
  const { target } = request.exchange.head;
  if (!isSameTarget(credentials.uri, target)) {
    const text = `The credentials are for ${credentials.uri}, not for ${target}.`;
    return request.refuse(400, 'auth_digest', 'AH01786', text);
  }
  if (credentials.realm !== realm)
    return refuse(request, 'AH01788', `The credentials are for the realm "${credentials.realm}", not "${realm}".`);
  if (lowerCase(credentials.algorithm) !== 'md5')
    return refuse(request, 'AH01789', `The client chose the algorithm ${credentials.algorithm}, not MD5.`);
  return checkUser(request, credentials);
}

export function authenticate(request: Waitable): Outcome {
  const type = authTypeOf(request);
  if (!type || lowerCase(type.name) !== 'digest') return undefined;
  const realm = realmOf(request);
  if (realm === undefined) {
    const text = 'AuthType Digest needs an AuthName line beside it.';
    return request.refuse(500, 'auth_digest', 'AH01780', text, type.origin);
  }
  const header = request.headersIn.get('authorization');
  if (header === undefined) {
    request.because(`"${realm}" needs a user name and password, and the request has none.`, type.origin);
    return challenge(request);
  }
  if (!/^digest(?:\s|$)/i.test(header))
    return refuse(request, 'AH01781', "The request's Authorization header is not of the scheme Digest.");
  const credentials = parseCredentials(header.slice('digest'.length));
  if (credentials) return checkCredentials(request, realm, credentials);
  const text = "The request's Authorization header lacks a field that Digest needs, or has a malformed one.";
  return refuse(request, 'AH01782', text);
}
