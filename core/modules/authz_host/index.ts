import { splitWords } from '../../config/words.ts';
import { parseSubnet } from '../../expr/subnet.ts';
import { authzProviders, grantIf, type AuthzProvider } from '../../auth/providers.ts';
import { parseStringExpression } from '../../request/expressions/expression.ts';
import { addressesOfName, confirmedClientName, isInDomain } from '../../request/hosts/host-names.ts';
import { defineModule } from '../../request/module.ts';
import type { Bytes } from '../../text/bytes.ts';

const ip: AuthzProvider = (line, text) => {
  const subnets = splitWords(text).map(
    (word) => parseSubnet(word) ?? line.fail(`"${word}" is not an IP address or a network such as 10.1.0.0/16.`),
  );
  if (subnets.length === 0) line.fail('"Require ip" needs an address or a network.');
  return ({ clientAddress }) => grantIf(subnets.some((contains) => contains(clientAddress)));
};

const local: AuthzProvider =
  () =>
  ({ clientAddress, connection }) =>
    grantIf(clientAddress.startsWith('127.') || clientAddress === '::1' || clientAddress === connection.localAddress);

const namesIn = (text: Bytes): Bytes[] => splitWords(text.replace(/#.*/s, ''));

const host: AuthzProvider = (line, text) => {
  const domains = parseStringExpression(line, text, { module: 'authz_host', failureCode: 'AH02593' });
  return (request) => {
    const name = confirmedClientName(request);
    if (name === undefined) {
      const problem = `"Require host" needs the client's name, and DNS confirms none for ${request.clientAddress}.`;
      request.log('authz_host', 'error', 'AH01753', problem, line.origin);
      return 'denied';
    }
    const list = domains.expand(request);
    if (list.includes('#')) {
      const problem = '"Require host" has a comment on its line. Move it to a line of its own.';
      if (list.startsWith('#')) request.log('authz_host', 'error', 'AH10120', problem, line.origin);
      else request.log('authz_host', 'warn', 'AH10121', problem, line.origin);
    }
    return grantIf(namesIn(list).some((domain) => isInDomain(name, domain)));
  };
};

const forwardDns: AuthzProvider = (line, text) => {
  const names = parseStringExpression(line, text, { module: 'authz_host', failureCode: 'AH03354' });
  return (request) =>
    grantIf(
      namesIn(names.expand(request)).some((name) => {
        const addresses = addressesOfName(request, name);
        if (addresses.length === 0)
          request.log('authz_host', 'warn', 'AH03356', `DNS has no address for ${name}.`, line.origin);
        return addresses.includes(request.clientAddress);
      }),
    );
};

export const authzHostModule = defineModule({
  name: 'authz_host',
  summary: "Grants access by the client's address or name: Require ip, host, local and forward-dns.",
  requires: ['authz_core'],
  provides: Object.entries({ ip, local, host, 'forward-dns': forwardDns }).map(([name, provider]) =>
    authzProviders.offer(name, provider),
  ),
});
