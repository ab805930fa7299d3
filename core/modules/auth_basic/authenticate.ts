// Reads the user and password from the request, and has the providers check them.
import type { Origin } from '../../config/problems.ts';
import { defineSettings } from '../../config/settings.ts';
import { authTypeOf, digestHash, findAccount, realmOf, type AuthnProvider } from '../../auth/providers.ts';
import type { StringExpression } from '../../request/expressions/expression.ts';
import { OK, type Outcome } from '../../request/module.ts';
import type { Waitable } from '../../request/request.ts';
import { fromBase64, toBase64 } from '../../text/base64.ts';
import { lowerCase, type Bytes } from '../../text/bytes.ts';
import { quoteString } from '../../text/escape.ts';

interface BasicSettings {
  providers: AuthnProvider[] | undefined;
  isAuthoritative: boolean;
  usesDigestHashes: boolean;
  fake: { readonly user: StringExpression; readonly password: StringExpression } | undefined;
}

export const basicSettings = defineSettings<BasicSettings>({
  providers: undefined,
  isAuthoritative: true,
  usesDigestHashes: false,
  fake: undefined,
});

export function challenge(request: Waitable): 401 {
  request.response.alwaysHeaders.set('WWW-Authenticate', `Basic realm=${quoteString(realmOf(request) ?? '')}`);
  return 401;
}

function refuse(request: Waitable, code: string, text: Bytes, origin: Origin): number {
  request.log('auth_basic', 'error', code, text, origin);
  return challenge(request);
}

/** The text ends at a NUL. */
function decodeCredentials(encoded: Bytes): [user: Bytes, password: Bytes] {
  const [, user = '', password = ''] = /^([^:\0]*):?([^\0]*)/.exec(fromBase64(encoded)) ?? [];
  return [user, password];
}

function checkCredentials(request: Waitable, encoded: Bytes, realm: Bytes, origin: Origin): Outcome {
  const { providers, isAuthoritative, usesDigestHashes } = request.config.get(basicSettings);
  const [user, password] = decodeCredentials(encoded);
  request.access.user = user;
  const account = findAccount(request, providers, user, usesDigestHashes ? realm : undefined);
  if (account === 'no-provider')
    request.log('auth_basic', 'error', 'AH01616', 'Nothing checks passwords. Switch on authn_file.', origin);
  if (typeof account !== 'object') {
    if (!isAuthoritative) return undefined;
    return account ? 500 : refuse(request, 'AH01618', `There is no user "${user}" for ${request.uri}.`, origin);
  }
  if (!(usesDigestHashes ? account.hash === digestHash(user, realm, password) : account.hasPassword(password)))
    return refuse(request, 'AH01617', `The password of "${user}" for ${request.uri} is wrong.`, account.origin);
  request.trace?.add('pass', `The password of "${user}" is right`, account.origin);
  return OK;
}

export function authenticate(request: Waitable): Outcome {
  const type = authTypeOf(request);
  if (!type || lowerCase(type.name) !== 'basic') return undefined;
  const realm = realmOf(request);
  if (realm === undefined) {
    const text = 'AuthType Basic needs an AuthName line beside it.';
    return request.refuse(500, 'auth_basic', 'AH01615', text, type.origin);
  }
  request.access.authType = 'Basic';
  const header = request.headersIn.get('authorization');
  if (header === undefined) {
    request.because(`"${realm}" needs a user name and password, and the request has none.`, type.origin);
    return challenge(request);
  }
  const encoded = /^basic(?: \s*(.*))?$/is.exec(header);
  if (encoded) return checkCredentials(request, encoded[1] ?? '', realm, type.origin);
  return refuse(request, 'AH01614', "The request's Authorization header is not of the scheme Basic.", type.origin);
}

export function fakeCredentials(request: Waitable): Outcome {
  const { fake } = request.config.get(basicSettings);
  if (!fake) return undefined;
  const [user, password] = [fake.user.evaluate(request).value, fake.password.evaluate(request).value];
  if (user === undefined || password === undefined) return 500;
  if (user && password) request.headersIn.set('Authorization', `Basic ${toBase64(`${user}:${password}`)}`);
  else request.headersIn.unset('authorization');
  return undefined;
}
