// Has a request count as having come to the live address.
import { ASKED_AT, liveSettings } from '../../live/settings.ts';
import { addressOf, authorityOf, originOf, type LiveUrl } from '../../live/url.ts';
import type { Request } from '../../request/request.ts';
import { defaultPortOf } from '../../text/address.ts';
import { Table } from '../../text/table.ts';
import { findStandIn, standInOf, type StandIn } from './stand-in.ts';
import type { Swap } from './swap.ts';

const FORWARDED_SCHEME = 'X-Forwarded-Proto';

function translateHead(request: Request, inward: Swap): void {
  const headers = new Table();
  for (const { name, value } of request.headersIn.entries) headers.add(name, inward.inText(value));
  request.headersIn = headers;
  if (request.query === undefined) return;
  const { line, target } = request.exchange.head;
  request.query = inward.inText(request.query);
  request.target = target.replace(/\?.*/s, (query) => inward.inText(query));
  request.visit.asked = { line: line.replace(target, () => request.target), target: request.target };
}

function arriveAt(request: Request, standIn: StandIn): void {
  const { address, translation } = standIn;
  if (translation) translateHead(request, translation.inward);
  request.visit.identity = standIn;
  request.hostname = standIn.name;
  request.port = address.port === defaultPortOf(address.scheme) ? undefined : address.port;
  request.headersIn.set('Host', authorityOf(address));
  request.headersIn.unset(ASKED_AT);
}

/** An explanation may try an address that the site doesn't have, to see whether its rules would be content there. */
function triedUrl({ trace, exchange }: Request): LiveUrl | undefined {
  const address = trace && addressOf(exchange.head.headers.get(ASKED_AT) ?? '');
  return address && { ...address, path: '/' };
}

export function standIn(request: Request): undefined {
  const { url = triedUrl(request), origin } = request.host.config.get(liveSettings);
  if (!url) return;
  if (!request.previous) {
    const found = findStandIn(request, url);
    arriveAt(request, found);
    request.trace?.add('change', `Rules and scripts see this as a request to ${originOf(found.address)}`, origin);
  }
  if (!request.isSecure) return;
  // Many hosts end TLS at a proxy, and their customers' rules go by one of these.
  request.env.set('HTTPS', 'on');
  if (!request.headersIn.has(FORWARDED_SCHEME)) request.headersIn.set(FORWARDED_SCHEME, 'https');
}

/** A script has HTTPS to go by, and must not think that it stands behind a proxy. */
export function dropForwardedScheme(request: Request): void {
  const isOwn = standInOf(request)?.scheme === 'https' && !request.exchange.head.headers.has(FORWARDED_SCHEME);
  if (isOwn && request.headersIn.get(FORWARDED_SCHEME) === 'https' && !request.mapped.isProxied)
    request.headersIn.unset(FORWARDED_SCHEME);
}
