// Tells the prelude how a script's request to its live address reaches the local copy.
import { liveSettings, wildcardsOf } from '../../live/settings.ts';
import { domainOf } from '../../live/url.ts';
import type { Configuration } from '../../request/configuration.ts';
import type { VirtualHost } from '../../request/hosts/virtual-host.ts';
import type { Request } from '../../request/request.ts';
import type { State } from '../../request/store.ts';
import { defaultPortOf, hostAndPort } from '../../text/address.ts';
import type { Bytes } from '../../text/bytes.ts';
import { escapeRegExp } from '../../text/escape.ts';

/** A PCRE pattern for the live origins, the URL of a listener, and the Host that picks the site there. */
export type OwnRoute = Readonly<Record<'pattern' | 'listener' | 'host', Bytes>>;

/** The site's plain twin is taken where there is one, since no certificate names a loopback address. */
function listenerFor({ listens, hostTable }: Configuration, { name }: VirtualHost): Bytes | undefined {
  const urls = listens.flatMap(({ host, port, protocol }) => {
    const address = host === undefined || host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
    const served = hostTable.at({ localAddress: address, localPort: port }).byName(name.toLowerCase());
    if (!served?.config.get(liveSettings).url) return [];
    return protocol === 'https' ? `https://${hostAndPort(name, port)}` : `http://${hostAndPort(address, port)}`;
  });
  return urls.find((url) => url.startsWith('http:')) ?? urls[0];
}

function routeOf(configuration: Configuration, host: VirtualHost): OwnRoute | undefined {
  const { url } = host.config.get(liveSettings);
  if (!url) return undefined;
  const start = wildcardsOf(host).length > 0 ? String.raw`(?:[\w-]+\.)*` : String.raw`(?:www\.)?`;
  const port = url.port === defaultPortOf(url.scheme) ? '(?::80|:443)?' : `:${url.port}`;
  const pattern = `~^https?://${start}${escapeRegExp(domainOf(url))}${port}(?=[/?#]|$)~i`;
  // With no listener, the request must still not leave the machine.
  return { pattern, listener: listenerFor(configuration, host) ?? 'http://127.0.0.1:0', host: host.name };
}

const routes: State<Map<VirtualHost, OwnRoute | undefined>, Configuration> = { create: () => new Map() };

export function ownRouteOf({ configuration, host }: Request): OwnRoute | undefined {
  const known = configuration.state.get(routes);
  if (!known.has(host)) known.set(host, routeOf(configuration, host));
  return known.get(host);
}
