// The directives on the way out: other proxies to go through, and hosts that are off limits.
import { isIP } from 'node:net';
import { serverOrHost, type Directive, type Directives } from '../../config/directive.ts';
import type { Line } from '../../config/line.ts';
import { parseSubnet } from '../../expr/subnet.ts';
import { backendSettings } from '../../gateway/backend/settings.ts';
import { toBuffer, type Bytes } from '../../text/bytes.ts';
import { proxySettings } from './settings.ts';
import { parseBackendUrl } from './url.ts';

function addRemote(line: Line): void {
  const url = parseBackendUrl(line.arg(1)) ?? line.fail(`${line.name} needs a URL such as http://proxy:3128 second.`);
  if (url.scheme !== 'http') line.warn(`Roost speaks plain HTTP to the proxy ${url.authority}, whatever its scheme.`);
  const authorization = line.args.length > 2 ? `Basic ${toBuffer(line.arg(2)).toString('base64')}` : undefined;
  const pattern = line.name === 'ProxyRemoteMatch' ? line.pattern(line.arg()) : undefined;
  const wanted = line.arg().toLowerCase();
  const prefix = wanted === '*' ? '' : wanted.includes(':') ? wanted : `${wanted}:`;
  (line.settings(proxySettings).remotes ??= []).push({
    matches: (target) => pattern?.test(target) ?? target.toLowerCase().startsWith(prefix),
    remote: { host: url.host, port: url.port, authorization },
  });
}

function hostTest(word: Bytes): (host: Bytes) => boolean {
  const name = word.toLowerCase().replace(/\.$/, '');
  const subnet = /^[\d./]+$/.test(word) ? parseSubnet(word) : undefined;
  if (subnet) return (host) => isIP(host) > 0 && subnet(host);
  return (host) => (name.startsWith('.') ? host.endsWith(name) : host.includes(name));
}

const remote = (first: string, help: string): Directive => ({
  syntax: `${first} remote-server [username:password]`,
  contexts: serverOrHost,
  help,
  takes: [2, 3],
  apply: addRemote,
});

export const routeDirectives: Directives = {
  ProxyRemote: remote('match', 'Reaches the backends of a scheme or URL prefix, or * for all, through another proxy.'),
  ProxyRemoteMatch: remote('regex', 'Reaches the backends whose URL matches through another proxy.'),
  NoProxy: {
    syntax: 'host ...',
    contexts: serverOrHost,
    help: 'Hosts, domains and subnets that are reached directly, in spite of ProxyRemote.',
    takes: [1, Infinity],
    apply: (line) => (line.settings(proxySettings).direct ??= []).push(...line.args.map(hostTest)),
  },
  ProxyBlock: {
    syntax: '*|word|host|domain ...',
    contexts: serverOrHost,
    help: 'Refuses to connect to backends whose name holds one of these.',
    takes: [1, Infinity],
    apply: (line) => (line.settings(proxySettings).blocked ??= []).push(...line.args.map((word) => word.toLowerCase())),
  },
  ProxySourceAddress: {
    syntax: 'address',
    contexts: serverOrHost,
    help: 'The local address that connections to backends come from.',
    takes: 1,
    apply: (line) => {
      if (!isIP(line.arg())) line.fail(`ProxySourceAddress takes an IP address, not "${line.arg()}".`);
      line.settings(backendSettings).sourceAddress = line.arg();
    },
  },
};
