import ipaddr from 'ipaddr.js';
import type { Line } from '../../config/line.ts';
import type { Origin } from '../../config/problems.ts';
import { parseSubnet, type Subnet } from '../../expr/subnet.ts';
import { addressesOfName } from '../../request/hosts/host-names.ts';
import type { Waitable } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';

export interface Proxy {
  readonly has: (address: Bytes, request: Waitable) => boolean;
  /** An internal proxy may also name private addresses. */
  readonly internal: boolean;
  readonly origin: Origin;
}

export const subnetAt = (line: Line, text: Bytes): Subnet =>
  parseSubnet(text) ?? line.fail(`${line.name} can't read ${text} as an IP address or a network such as 10.0.0.0/8.`);

export function parseProxy(line: Line, text: Bytes, internal: boolean): Proxy {
  const isName = /^(?![\d.]+$)[\w.-]+$/.test(text);
  // Checking a configuration never waits for DNS.
  if (isName) line.warn(`Roost looks up ${text} for each request. Apache does so once, and won't start if it fails.`);
  const has: Proxy['has'] = isName
    ? (address, request) => addressesOfName(request, text).includes(address)
    : subnetAt(line, text);
  return { has, internal, origin: line.origin };
}

const isPrivate = (address: ipaddr.IPv4 | ipaddr.IPv6): boolean =>
  address.kind() === 'ipv4'
    ? ['private', 'loopback', 'linkLocal'].includes(address.range())
    : !address.match(ipaddr.parseCIDR('2000::/3'));

export interface Chain {
  readonly client: Bytes;
  /** The part of the header that is not believed. */
  readonly rest: Bytes;
  /** The proxies that were passed, nearest first, without the internal ones. */
  readonly passed: readonly Bytes[];
  /** Why the rest is not believed. */
  readonly doubt?: Bytes;
}

/** Reads a list of addresses from its end, for as long as each was named by a proxy that is trusted to. */
export function followChain(request: Waitable, list: Bytes, proxies: readonly Proxy[] | undefined): Chain {
  const passed: Bytes[] = [];
  let client = request.clientAddress;
  let rest = list;
  // Once outside, a private address is somebody else's network.
  let internal = proxies !== undefined;
  while (rest !== '') {
    const proxy = proxies?.find(({ has }) => has(client, request));
    if (proxies && !proxy) return { client, rest, passed, doubt: `${client} is not a listed proxy` };
    internal &&= proxy?.internal === true;
    const comma = rest.lastIndexOf(',');
    const text = rest.slice(comma + 1).replace(/^ +| +$/g, '');
    if (!ipaddr.isValid(text)) return { client, rest, passed, doubt: `"${text}" is not an IP address` };
    const address = ipaddr.process(text);
    if (!internal && isPrivate(address))
      return { client, rest, passed, doubt: `only a RemoteIPInternalProxy may name the private address ${text}` };
    if (!internal) passed.push(client);
    client = address.toString();
    rest = rest.slice(0, Math.max(0, comma));
  }
  return { client, rest, passed };
}
