import { underAuthConfig } from '../../config/directive.ts';
import { setsChoice, setsFlag } from '../../config/keywords.ts';
import type { Line } from '../../config/line.ts';
import { challenges, findAuthnProvider } from '../../auth/providers.ts';
import { parseStringExpression } from '../../request/expressions/expression.ts';
import { defineModule } from '../../request/module.ts';
import { lowerCase } from '../../text/bytes.ts';
import { authenticate, basicSettings, challenge, fakeCredentials } from './authenticate.ts';

function setFake(line: Line): void {
  const [user = '', password = 'password'] = line.args;
  const module = 'auth_basic';
  line.settings(basicSettings).fake =
    lowerCase(user) === 'off'
      ? undefined
      : {
          user: parseStringExpression(line, user, { module, failureCode: 'AH02455' }),
          password: parseStringExpression(line, password, { module, failureCode: 'AH02456' }),
        };
}

export const authBasicModule = defineModule({
  name: 'auth_basic',
  summary: 'Asks for a user name and password: AuthType Basic.',
  requires: ['authn_core', 'authn_file', 'authz_core', 'authz_user'],
  directives: {
    AuthBasicProvider: {
      ...underAuthConfig,
      syntax: 'provider ...',
      default: 'file',
      help: 'Where users are looked up, in order.',
      takes: [1, Infinity],
      apply: (line) =>
        (line.settings(basicSettings).providers ??= []).push(...line.args.map((name) => findAuthnProvider(line, name))),
    },
    AuthBasicAuthoritative: {
      ...underAuthConfig,
      ...setsFlag(basicSettings, 'isAuthoritative'),
      help: 'Off leaves a user whom no provider knows to other modules.',
    },
    AuthBasicFake: {
      ...underAuthConfig,
      syntax: 'Off|user [password]',
      help: 'Makes an Authorization header for a backend from two expressions.',
      takes: [1, 2],
      apply: setFake,
    },
    AuthBasicUseDigestAlgorithm: {
      ...underAuthConfig,
      ...setsChoice(basicSettings, 'usesDigestHashes', { MD5: true, Off: false }),
      help: 'Checks passwords against a file that htdigest wrote.',
    },
  },
  provides: [challenges.offer('basic', challenge)],
  hooks: { authenticate, fixups: { run: fakeCredentials, order: 'last' } },
});
