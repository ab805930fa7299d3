import { authzProviders, grantIf, listedNames, type AuthzProvider } from '../../auth/providers.ts';
import { parseStringExpression } from '../../request/expressions/expression.ts';
import { defineModule } from '../../request/module.ts';

const validUser: AuthzProvider = () => (request) => (request.access.user === undefined ? 'needs-user' : 'granted');

const user: AuthzProvider = (line, text) => {
  const names = parseStringExpression(line, text, { module: 'authz_user', failureCode: 'AH02594' });
  return (request) =>
    request.access.user === undefined
      ? 'needs-user'
      : grantIf(listedNames(names.expand(request)).includes(request.access.user));
};

export const authzUserModule = defineModule({
  name: 'authz_user',
  summary: 'Grants access by user name: Require user and Require valid-user.',
  requires: ['authz_core'],
  provides: [authzProviders.offer('user', user), authzProviders.offer('valid-user', validUser)],
});
