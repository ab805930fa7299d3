// Listen and <VirtualHost>: the addresses at which the server and its hosts are found.
import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';
import { mainServerOnly, type Directives } from '../../config/directive.ts';
import { always } from '../../config/inert.ts';
import type { Line } from '../../config/line.ts';
import { Section } from '../../config/settings.ts';
import { identitySettings, topologySettings, type HostAddress } from '../../request/hosts/virtual-host.ts';
import { serverSettings } from '../../request/settings/core-settings.ts';
import { sectionSettings } from '../../request/settings/sections.ts';
import type { Bytes } from '../../text/bytes.ts';

/** `port` is 0 for `*`, and undefined when there is none. */
function splitAddress(line: Line, text: Bytes): { host: Bytes; port: number | undefined } {
  const [matched, literal, name, digits] = /^\d+$/.test(text)
    ? [text, undefined, '', text]
    : (/^(?:\[(.+)\]|([^:[\]]*))(?::(\d+|\*))?$/.exec(text) ?? []);
  if (matched === undefined || (literal !== undefined && isIP(literal) !== 6))
    line.fail(`${text} is not an address with an optional port.`);
  const port = digits === undefined || digits === '*' ? undefined : Number(digits);
  if (port !== undefined && (port < 1 || port > 65535)) line.fail(`The port in ${text} must be 1 to 65535.`);
  return { host: literal ?? name ?? '', port: digits === '*' ? 0 : port };
}

/** Names other than localhost are not looked up: a configuration must load the same without a network. */
function addressesOf(host: Bytes): string[] {
  if (isIP(host)) return [ipaddr.process(host).toString()];
  return /^(?:.+\.)?localhost$/i.test(host) ? ['127.0.0.1', '::1'] : [];
}

function listenAt(line: Line): void {
  const { host, port } = splitAddress(line, line.arg());
  if (!port) line.fail('Listen needs a port, as in "Listen 8080" or "Listen 127.0.0.1:8080".');
  const [address] = addressesOf(host);
  if (address === undefined && host !== '' && host !== '*')
    line.fail(`Listen takes an IP address, and Roost doesn't look up the name ${host}.`);
  const listens = (line.mainSettings(topologySettings).listens ??= []);
  const twin = listens.find((other) => other.port === port && other.host === address);
  if (twin) line.fail(`Line ${String(twin.origin.line)} of ${twin.origin.file} listens on ${line.arg()} already.`);
  listens.push({ host: address, port, protocol: line.args[1]?.toLowerCase(), origin: line.origin });
}

function hostAddresses(line: Line, text: Bytes): HostAddress[] {
  // What doesn't end in a port is all name, and fails only when it is looked up.
  const { host, port = 0 } = /^\[|^\d+$|^[^:]*:[\d*]+$/.test(text) ? splitAddress(line, text) : { host: text };
  if (host === '') line.fail(`<VirtualHost> needs an address before the port, as in *:${String(port)}.`);
  if (['*', '_default_', '0.0.0.0', '::'].includes(host.toLowerCase())) return [{ address: '*', port, name: '*' }];
  const addresses = addressesOf(host);
  if (addresses.length === 0) {
    const message = `Roost doesn't look up the name ${host}, so this address is left out. Use * with a ServerName.`;
    line.warn(message, 'AH00547');
  }
  return addresses.map((address) => ({ address, port, name: host }));
}

function defineHost(line: Line): void {
  const section = new Section();
  const addresses = line.args.flatMap((text) => hostAddresses(line, text));
  (line.mainSettings(topologySettings).hosts ??= []).push({ section, addresses, origin: line.origin });
  line.enter({ kind: 'vhost', section, server: section });
  // In Apache, AllowEncodedSlashes is lost to any host that has a directive of the core.
  if (section.own(identitySettings) ?? section.own(serverSettings) ?? section.own(sectionSettings))
    section.edit(serverSettings).encodedSlashes ??= 'refuse';
}

export const addressDirectives: Directives = {
  Listen: {
    syntax: '[IP-address:]port [protocol]',
    contexts: mainServerOnly,
    help: 'An address and port at which to accept connections.',
    takes: [1, 2],
    apply: listenAt,
  },
  '<VirtualHost': {
    syntax: 'address[:port] ...',
    contexts: mainServerOnly,
    help: 'One site: its content applies to the requests that reach these addresses under its names.',
    takes: [1, Infinity],
    apply: defineHost,
  },
  NameVirtualHost: {
    syntax: 'address[:port]',
    contexts: ['server', 'vhost'],
    help: 'Marked an address for name-based hosts in Apache 2.2.',
    takes: 1,
    noEffect: { reason: 'Apache 2.4 ignores it too, so it can be removed.', warns: always, code: 'AH00548' },
  },
};
