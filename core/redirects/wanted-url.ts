// Finds the live address that a site's rules want, by trying it.
import { liveSettings } from '../live/settings.ts';
import { lacksFolder, placeOf } from '../live/subfolder.ts';
import { addressOf, formatLiveUrl, isOnThisMachine, originOf, parseLiveUrl, type Address } from '../live/url.ts';
import type { Request } from '../request/request.ts';
import { bracketed, defaultPortOf } from '../text/address.ts';
import { lowerCase, type Bytes } from '../text/bytes.ts';
import { escapePath } from '../text/escape.ts';
import { ask, partsOf, type Asking, type Browser } from './asking.ts';
import { causeOf, follow, type Hop } from './chain.ts';
import type { Remedy } from './remedy.ts';
import { listensOn, trialRoute } from './routes.ts';

/** Stands for any pretty URL, which is where rules for a subfolder fail. */
export const UNUSED_PATH = '/no-such-page';

export interface Trial {
  /** Where the rules came to rest. Missing if they didn't. */
  readonly address: Address | undefined;
  /** Whether the line left the request alone there, and so is about the address and not about the path. */
  readonly isContent: boolean;
}

export const isSameLine = ({ cause: { origin: one } }: Hop, { cause: { origin: other } }: Hop): boolean =>
  one?.file === other?.file && one?.line === other?.line;

/** A rule that builds on `%{HTTP_HOST}` brings Roost's port along, which the host doesn't have. */
function withoutOwnPort({ asking, request }: Hop, address: Address): Address {
  const isOwn = listensOn(request.configuration, address.port) || address.port === addressOf(asking.url)?.port;
  return isOwn ? { ...address, port: defaultPortOf(address.scheme) } : address;
}

function askingAt({ asking, request }: Hop, address: Address, target: Bytes): Asking {
  return { ...asking, url: originOf(address) + target, landing: { port: asking.landing.port, standIn: request.host } };
}

/** Puts the request that `hop` answered to the site again, as if the site lived where the hop leads. */
export async function tryAddress(browser: Browser, hop: Hop, given: Address): Promise<Trial> {
  const tried = withoutOwnPort(hop, given);
  const start = askingAt(hop, tried, partsOf(hop.asking.url).target);
  const { hops, end } = await follow(browser, start, trialRoute(start.landing, tried));
  const last = addressOf(hops.at(-1)?.url ?? start.url);
  // One rule may ask for https on the name that it is given, and the next for the real name.
  if (end.kind === 'leaves' && last && isOnThisMachine(tried) && !isOnThisMachine(last))
    return { address: (await tryAddress(browser, hop, last)).address, isContent: true };
  const isContent = !hops[0] || !isSameLine(hops[0], hop);
  const isAtRest = end.kind === 'answer' && (isContent || (end.status ?? 200) < 400);
  return { address: isAtRest ? last : undefined, isContent };
}

/** What a redirect has put before the path that was asked for, or before one of the project's files, such as its login. */
export function addedPath({ asking, url, request }: Hop): Bytes | undefined {
  const [from, to] = [partsOf(asking.url).path, partsOf(url).path];
  return placeOf(request, to) ?? (to.endsWith(from) ? `${to.slice(0, -from.length)}/` : undefined);
}

async function pathAt(browser: Browser, hop: Hop, address: Address, isContent: boolean): Promise<Bytes> {
  const own = hop.request.host.config.get(liveSettings).url?.path ?? '/';
  if (own !== '/') return own;
  const { request } = await ask(browser, { ...askingAt(hop, address, UNUSED_PATH), method: 'GET' });
  const expected = causeOf(request)?.livePath;
  if (expected !== undefined) return escapePath(expected);
  const added = (isContent ? addedPath(hop) : undefined) ?? '/';
  const isLanguage = /^\/[a-z]{2}(?:[-_][a-z]{2})?\/$/i.test(added);
  return !isLanguage && lacksFolder(request, added) ? added : '/';
}

function remedyWith({ host }: Request, wanted: Bytes): Remedy | undefined {
  const url = parseLiveUrl(wanted);
  const { url: present } = host.config.get(liveSettings);
  if (typeof url === 'string' || (present && formatLiveUrl(present) === formatLiveUrl(url))) return undefined;
  return { kind: 'set-live-url', url: formatLiveUrl(url) };
}

export async function remedyAfter(browser: Browser, hop: Hop, trial: Trial): Promise<Remedy | undefined> {
  const { address, isContent } = trial;
  return address && remedyWith(hop.request, originOf(address) + (await pathAt(browser, hop, address, isContent)));
}

/** For a site whose rules expect a subfolder. Nothing tells its host's name, so one without a live address keeps its own. */
export function remedyForPath(request: Request): Remedy | undefined {
  const path = causeOf(request)?.livePath;
  if (path === undefined) return undefined;
  const { host, connection } = request;
  const { url } = host.config.get(liveSettings);
  const origin = url ? originOf(url) : `${connection.tls ? 'https' : 'http'}://${bracketed(lowerCase(host.name))}`;
  return remedyWith(request, origin + escapePath(path));
}
