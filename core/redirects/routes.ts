// Where a browser's request for an address would arrive, if it arrives at all.
import type { Connection } from '../http/exchange.ts';
import { liveSettings, standsInFor } from '../live/settings.ts';
import { domainOf, isOnThisMachine, originOf, type Address } from '../live/url.ts';
import type { Configuration } from '../request/configuration.ts';
import type { HostGroup } from '../request/hosts/host-table.ts';
import type { VirtualHost } from '../request/hosts/virtual-host.ts';
import { tlsSettingsOf } from '../request/protocols.ts';
import { lowerCase, type Bytes } from '../text/bytes.ts';

export interface Landing {
  readonly port: number;
  /** The host that stands in for the address, which is then a live one. */
  readonly standIn?: VirtualHost;
}

export type Obstacle = 'leaves' | 'no-listener' | 'https-on-plain' | 'http-on-tls';

export type Route = (address: Address) => Landing | Obstacle;

export function connectionTo(localPort: number, remoteAddress = '127.0.0.1'): Connection {
  const localAddress = remoteAddress === '::1' ? '::1' : '127.0.0.1';
  return { id: 0, localAddress, localPort, remoteAddress, remotePort: 50_000, tls: undefined, keepAlives: 0 };
}

export const groupAt = ({ hostTable }: Configuration, port: number): HostGroup => hostTable.at(connectionTo(port));

export const listensOn = ({ listens }: Configuration, port: number): boolean =>
  listens.some((listen) => listen.port === port);

export const speaksTls = (configuration: Configuration, port: number): boolean =>
  tlsSettingsOf(configuration, connectionTo(port)) !== undefined;

/** Each host that answers to its own name, with the port where it does. */
export const servedHosts = (configuration: Configuration): Required<Landing>[] =>
  [...new Set(configuration.listens.map(({ port }) => port))].flatMap((port) => {
    const group = groupAt(configuration, port);
    return group.hosts.flatMap((standIn) =>
      group.byName(lowerCase(standIn.name)) === standIn ? { port, standIn } : [],
    );
  });

/**
 * As a browser goes that has reached `start` on `port`. Any other name that isn't this machine's counts as being in
 * the hosts file only together with one of Roost's ports.
 */
export function browserRoute(configuration: Configuration, start?: Address, port?: number): Route {
  return (address) => {
    if (start && port !== undefined && originOf(address) === originOf(start)) return { port };
    const isListening = listensOn(configuration, address.port);
    const isNamed = isListening && groupAt(configuration, address.port).byName(address.name) !== undefined;
    if (!isNamed && !isOnThisMachine(address) && address.name !== start?.name) return 'leaves';
    if (!isListening) return 'no-listener';
    if (speaksTls(configuration, address.port) === (address.scheme === 'https')) return { port: address.port };
    return address.scheme === 'https' ? 'https-on-plain' : 'http-on-tls';
  };
}

/** Of several sites with one live origin, the one whose path fits best. */
export function findStandIn(configuration: Configuration, address: Address, path: Bytes): Landing | undefined {
  const fit = ({ standIn, port }: Required<Landing>): number => {
    const own = standIn.config.get(liveSettings).url?.path ?? '/';
    const isSameScheme = speaksTls(configuration, port) === (address.scheme === 'https');
    return (`${path}/`.startsWith(own) ? 2 * own.length : 0) + (isSameScheme ? 1 : 0);
  };
  return servedHosts(configuration)
    .filter(({ standIn }) => standsInFor(standIn, address))
    .sort((one, other) => fit(other) - fit(one))[0];
}

/** As a browser goes on the site's host, where the live address leads to the site. */
export function liveRoute(configuration: Configuration, site: Landing): Route {
  const otherwise = browserRoute(configuration);
  return (address) => (site.standIn && standsInFor(site.standIn, address) ? site : otherwise(address));
}

/** As if a site lived at `tried`, with or without `https` and `www`. */
export const trialRoute =
  (site: Landing, tried: Address): Route =>
  (address) =>
    domainOf(address) === domainOf(tried) ? site : 'leaves';
