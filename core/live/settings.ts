import type { Origin } from '../config/problems.ts';
import { defineSettings } from '../config/settings.ts';
import type { VirtualHost } from '../request/hosts/virtual-host.ts';
import { lowerCase, type Bytes } from '../text/bytes.ts';
import { domainOf, isLiveAddress, type Address, type LiveUrl } from './url.ts';

export interface LiveSettings {
  url: LiveUrl | undefined;
  origin: Origin | undefined;
  /** The RoostLiveFiles line that is On. */
  files: Origin | undefined;
}

export const liveSettings = defineSettings<LiveSettings>({ url: undefined, origin: undefined, files: undefined });

/**
 * A request header with an origin, from a client that means the live address itself: Explain, or the site's own script.
 * The request counts as having come there, and its answer is not translated.
 */
export const ASKED_AT = 'Roost-Asked-At';

/** The `NAME` of each `ServerAlias *.NAME`. With one, subdomains map too. */
export const wildcardsOf = ({ aliases }: VirtualHost): Bytes[] =>
  aliases.filter((alias) => /^\*\.[^*?]+$/.test(alias)).map((alias) => lowerCase(alias.slice(2)));

/** Whether the host stands in for that address. */
export function standsInFor(host: VirtualHost, address: Address): boolean {
  const { url } = host.config.get(liveSettings);
  if (!url) return false;
  const isBelow = wildcardsOf(host).length > 0 && address.name.endsWith(`.${domainOf(url)}`);
  return isLiveAddress(url, isBelow ? { ...address, name: url.name } : address);
}
