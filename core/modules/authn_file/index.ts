import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { DataFile } from '../../config/data-files.ts';
import { underAuthConfig } from '../../config/directive.ts';
import { defineSettings } from '../../config/settings.ts';
import { authnProviders, authTypeOf, type AuthnProvider } from '../../auth/providers.ts';
import { accountFiles, type AccountLine } from '../../auth/account-files.ts';
import { defineModule } from '../../request/module.ts';
import type { Waitable } from '../../request/request.ts';
import type { Runtime } from '../../request/runtime.ts';
import type { State } from '../../request/store.ts';
import type { Bytes } from '../../text/bytes.ts';
import { messageOf } from '../../text/errors.ts';
import { isKnownHash, isPasswordOf } from './hashes.ts';

const settings = defineSettings<{ file: DataFile | undefined }>({ file: undefined });

/** A user has several lines in a file for Digest, one for each realm. */
const readUsers = accountFiles('authn_file', (lines) => {
  const users = new Map<Bytes, AccountLine[]>();
  for (const line of lines) users.set(line.name, [...(users.get(line.name) ?? []), line]);
  return users;
});

/**
 * Hashes are slow by design, and a browser sends the password with every request. The key covers the stored hash, so a
 * changed file needs no notice. Requests that arrive while a check runs share it.
 */
const checks: State<LRUCache<string, boolean | Promise<boolean>>, Runtime> = {
  create: () => new LRUCache({ max: 1000 }),
};

function matches(request: Waitable, stored: Bytes, password: Bytes): boolean {
  const known = request.runtime.services.get(checks);
  const key = createHash('sha256').update(`${stored}:${password}`, 'latin1').digest('base64');
  const earlier = known.get(key);
  if (typeof earlier === 'boolean') return earlier;
  const answer = request.visit.waitFor(request, `password ${key}`, async () => {
    const check = earlier ?? isPasswordOf(stored, password).catch(() => false);
    known.set(key, check);
    const isRight = await check;
    known.set(key, isRight);
    return isRight ? 'right' : undefined;
  });
  return answer !== undefined;
}

function usersOf(request: Waitable): Map<Bytes, AccountLine[]> | undefined {
  const { file } = request.config.get(settings);
  if (!file) {
    const text = 'A password is needed here, but no AuthUserFile names the file to check it against.';
    request.log('authn_file', 'error', 'AH01619', text, authTypeOf(request)?.origin);
    return undefined;
  }
  try {
    return readUsers(request, file.path);
  } catch (error) {
    const text = `The password file ${file.path} can't be read: ${messageOf(error)}. A relative path starts at ServerRoot.`;
    request.log('authn_file', 'error', 'AH01620', text, file.origin, error);
    return undefined;
  }
}

const findUser: AuthnProvider = (request, user, realm) => {
  const users = usersOf(request);
  if (!users) return 'error';
  const line = users.get(user)?.find(({ rest }) => realm === undefined || rest.split(':')[0] === realm);
  if (!line) return undefined;
  const { rest, origin } = line;
  const hash = rest.split(':')[realm === undefined ? 0 : 1] ?? '';
  const hasPassword = (password: Bytes): boolean => {
    if (isKnownHash(hash)) return matches(request, hash, password);
    const text = `The password of "${user}" is not stored as a hash that Roost knows. Set it with htpasswd -B.`;
    request.logCause('authn_file', 'warn', undefined, text, origin);
    return false;
  };
  return { hash, origin, hasPassword };
};

export const authnFileModule = defineModule({
  name: 'authn_file',
  summary: 'Checks passwords against a file such as .htpasswd.',
  requires: ['authn_core'],
  directives: {
    AuthUserFile: {
      syntax: 'file',
      ...underAuthConfig,
      help: 'The file of users and their hashed passwords. A relative path starts at ServerRoot.',
      takes: 1,
      apply: (line) => (line.settings(settings).file = line.dataFile()),
    },
  },
  provides: [authnProviders.offer('file', findUser)],
});
