// Roost has no load balancer. Its lines are checked all the same, so that what passes here passes on the host.
import { anywhere, type Directives } from '../../config/directive.ts';
import { always, checkFlag, inert } from '../../config/inert.ts';
import type { Line } from '../../config/line.ts';
import { leadingInteger } from '../../config/numbers.ts';
import type { Bytes } from '../../text/bytes.ts';
import { checkBalancerParameters, workerParameters } from './parameters.ts';
import { proxySettings } from './settings.ts';
import { checkBackendUrl } from './url.ts';

const NO_BALANCER = 'Roost has no load balancer.';

const ofBalancers = inert(NO_BALANCER);

export const isBalancer = (url: Bytes): boolean => /^balancer:/i.test(url);

const nameOf = (line: Line, url: Bytes): Bytes =>
  /^[^:]*:\/\/[^/]*/.exec(url)?.[0].toLowerCase() ??
  line.fail(`${line.name} needs a balancer's name, such as balancer://cluster, not "${url}".`);

const declare = (line: Line, url: Bytes): void =>
  void (line.serverSettings(proxySettings).balancers ??= []).push(nameOf(line, url));

export const hasBalancer = (line: Line, url: Bytes): boolean =>
  line.serverSettings(proxySettings).balancers?.includes(nameOf(line, url)) ?? false;

export function defineBalancer(line: Line, url: Bytes, words: readonly Bytes[]): void {
  declare(line, url);
  checkBalancerParameters(line, words);
  line.warn(`Roost has no load balancer, so requests for ${url} get 500. Name one backend instead.`);
}

function addMember(line: Line): void {
  const [balancer = '', url, ...words] = line.inDirectory ? [line.place.path ?? '', ...line.args] : line.args;
  if (url === undefined) line.fail("BalancerMember needs a balancer's name and a URL, or in <Proxy> a URL alone.");
  declare(line, balancer);
  checkBackendUrl(line, url);
  workerParameters(line, words);
}

function checkGrowth(line: Line): void {
  if (leadingInteger(line, 0) > 1000) line.fail('BalancerGrowth takes 0 to 1000.');
}

export const balancerDirectives: Directives = {
  BalancerMember: {
    syntax: '[balancer-url] url [key=value ...]',
    contexts: anywhere,
    help: 'Adds a backend to a load balancer.',
    takes: 'raw',
    noEffect: { reason: `${NO_BALANCER} Name one backend in ProxyPass instead.`, warns: always },
    apply: addMember,
  },
  BalancerGrowth: ofBalancers('number', 'How many balancers may be added while the server runs.', checkGrowth),
  BalancerInherit: {
    ...ofBalancers('On|Off', "Whether virtual hosts get the main server's balancers.", checkFlag),
    takes: 'flag',
  },
  BalancerPersist: {
    ...ofBalancers('On|Off', 'Whether changes to balancers outlast a restart.', checkFlag),
    takes: 'flag',
  },
  ProxyStatus: ofBalancers('Off|On|Full', 'Shows load balancers on the status page.', (line) =>
    line.choice({ Off: 0, On: 1, Full: 2 }),
  ),
};
