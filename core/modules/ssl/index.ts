import { authzProviders, grantIf, type AuthzProvider } from '../../auth/providers.ts';
import { backendTlsProviders } from '../../gateway/backend/tls-provider.ts';
import {
  expressionFunctions,
  expressionLists,
  expressionVariables,
} from '../../request/expressions/expression-library.ts';
import { logItems } from '../../request/log-items.ts';
import { defineModule } from '../../request/module.ts';
import { tlsProviders } from '../../request/protocols.ts';
import type { Request } from '../../request/request.ts';
import { accessDirectives } from './access-directives.ts';
import { authenticate, checkAccess, checkServerName } from './access.ts';
import { checkHosts, tlsAt } from './hosts.ts';
import { inertDirectives } from './inert-directives.ts';
import { sslLogItems } from './log-items.ts';
import { proxyDirectives, tlsForBackend } from './proxy.ts';
import { serverDirectives } from './server-directives.ts';
import { exportVariables, lookUp, peerExtensions } from './variables.ts';

const requirement =
  (holds: (request: Request) => boolean): AuthzProvider =>
  (line, text) => {
    if (text !== '') line.fail(`Require ${line.arg()} takes no arguments.`);
    return (request) => grantIf(holds(request));
  };

export const sslModule = defineModule({
  name: 'ssl',
  summary: 'Speaks HTTPS, with a certificate for each host.',
  directives: { ...serverDirectives, ...accessDirectives, ...proxyDirectives, ...inertDirectives },
  provides: [
    tlsProviders.offer('tls', tlsAt),
    backendTlsProviders.offer('tls', tlsForBackend),
    authzProviders.offer(
      'ssl',
      requirement(({ isSecure }) => isSecure),
    ),
    authzProviders.offer(
      'ssl-verify-client',
      requirement(({ connection }) => connection.tls?.authorized === true),
    ),
    expressionVariables.offer('ssl', (name) =>
      name.startsWith('SSL_') ? (request) => lookUp(request, name) : undefined,
    ),
    logItems.offer('ssl', sslLogItems),
    expressionFunctions.offer('ssl', lookUp),
    expressionLists.offer('PeerExtList', peerExtensions),
  ],
  hooks: {
    readRequest: { run: checkServerName, after: ['setenvif'] },
    checkAccess: { run: checkAccess, after: ['access_compat'] },
    authenticate: { run: authenticate, order: 'first' },
    fixups: exportVariables,
  },
  check: checkHosts,
});
