// What a visit's host passes for, and the swaps between the address that the client used and the live one.
import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { ASKED_AT, standsInFor, wildcardsOf } from '../../live/settings.ts';
import { addressOf, domainOf, originOf, type Address, type LiveUrl } from '../../live/url.ts';
import type { Configuration } from '../../request/configuration.ts';
import type { Names } from '../../request/hosts/virtual-host.ts';
import type { Request } from '../../request/request.ts';
import type { State } from '../../request/store.ts';
import { bracketed, defaultPortOf } from '../../text/address.ts';
import { lowerCase, type Bytes } from '../../text/bytes.ts';
import { unescapeUrl } from '../../text/escape.ts';
import { Swap, type Side } from './swap.ts';

export class Translation {
  readonly live: Side;
  readonly local: Side;
  readonly outward: Swap;
  readonly inward: Swap;
  /** Tells what was sent under this translation from what was sent under another. */
  readonly tag: string;

  constructor(live: Side, local: Side) {
    this.live = live;
    this.local = local;
    this.outward = new Swap(live, local);
    this.inward = new Swap(local, live);
    this.tag = createHash('sha1').update(this.outward.key).digest('hex').slice(0, 8);
  }
}

export class StandIn implements Names {
  readonly address: Address;
  readonly name: Bytes;
  readonly port: number;
  readonly scheme: Bytes;
  readonly aliases: readonly Bytes[];
  /** Decoded, with a slash at each end. */
  readonly path: Bytes;
  /** Missing for a client that is at the live address. */
  readonly translation: Translation | undefined;

  constructor(url: LiveUrl, address: Address, translation?: Translation) {
    this.address = address;
    this.name = address.name.replace(/^\[|\]$/g, '');
    this.port = address.port;
    this.scheme = address.scheme;
    this.aliases = address.name === url.name ? [] : [url.name];
    this.path = unescapeUrl(url.path);
    this.translation = translation;
  }
}

export const standInOf = ({ visit }: Request): StandIn | undefined =>
  visit.identity instanceof StandIn ? visit.identity : undefined;

function forClientAt(local: Address, url: LiveUrl, wildcards: readonly Bytes[]): StandIn {
  if (originOf(local) === originOf(url)) return new StandIn(url, url);
  const above = wildcards.find((domain) => local.name.endsWith(`.${domain}`));
  const domain = above ?? wildcards[0];
  const address = above === undefined ? url : { ...url, name: local.name.slice(0, -above.length) + domainOf(url) };
  const live = { ...url, domain: domain && domainOf(url) };
  return new StandIn(url, address, new Translation(live, { ...local, name: above ?? local.name, domain }));
}

const known: State<LRUCache<string, StandIn>, Configuration> = { create: () => new LRUCache({ max: 500 }) };

/** For the client's own request, as it arrived. */
export function findStandIn(
  { host, hostname, port, connection, headersIn, configuration, trace }: Request,
  url: LiveUrl,
): StandIn {
  const askedAt = addressOf(headersIn.get(ASKED_AT) ?? '');
  if (askedAt && (trace || standsInFor(host, askedAt))) return new StandIn(url, askedAt);
  const scheme = connection.tls ? 'https' : 'http';
  const local = {
    scheme,
    name: bracketed(hostname ?? lowerCase(host.name)),
    port: port ?? (hostname === undefined ? connection.localPort : defaultPortOf(scheme)),
  } as const;
  const key = `${originOf(local)} ${host.origin?.file ?? ''} ${host.origin?.line ?? 0} ${host.name}`;
  const standIns = configuration.state.get(known);
  const standIn = standIns.get(key) ?? forClientAt(local, url, wildcardsOf(host));
  standIns.set(key, standIn);
  return standIn;
}
