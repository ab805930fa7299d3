// Judges a chain of redirects: what is wrong with it, which line is to blame, and what would mend it.
import type { Origin } from '../config/problems.ts';
import { liveSettings, standsInFor } from '../live/settings.ts';
import { addressOf, domainOf, type Address } from '../live/url.ts';
import type { VirtualHost } from '../request/hosts/virtual-host.ts';
import { defaultPortOf } from '../text/address.ts';
import type { Bytes } from '../text/bytes.ts';
import { partsOf, type Browser } from './asking.ts';
import { causeOf, follow, type Chain, type Hop } from './chain.ts';
import { knownSites } from './known-sites.ts';
import type { Remedy } from './remedy.ts';
import { browserRoute } from './routes.ts';
import { addedPath, isSameLine, remedyAfter, remedyForPath, tryAddress, type Trial } from './wanted-url.ts';
import { describeAdvice, describeEnd } from './wording.ts';

export interface Verdict {
  readonly text: Bytes;
  readonly origin: Origin | undefined;
  /** Whose line or script it is. */
  readonly host: VirtualHost;
  readonly remedy: Remedy | undefined;
  /** One path is sent to another server, as it would be on the host. */
  readonly isDeliberate: boolean;
}

type Judgement = Pick<Verdict, 'remedy' | 'isDeliberate'>;

/** Within a loop, a rule that was written is likelier to be wrong than DirectorySlash. */
function blame({ hops, end }: Chain): Hop | undefined {
  const suspects = end.kind === 'loop' ? hops.slice(end.from) : end.kind === 'endless' ? hops : hops.slice(-1);
  return suspects.find(({ cause }) => cause.origin) ?? suspects[0];
}

const frontPathOf = ({ request }: Hop): Bytes => request.host.config.get(liveSettings).url?.path ?? '/';

const startsAtFront = ([first]: readonly Hop[]): boolean =>
  first !== undefined && ['/', frontPathOf(first)].includes(partsOf(first.asking.url).target);

/** The site's own name with another scheme, port or `www`. */
function isOwnName({ asking, request: { host } }: Hop, target: Address): boolean {
  const asked = addressOf(asking.url);
  return (asked && domainOf(asked) === domainOf(target)) === true || standsInFor(host, target);
}

async function sendsFrontPageToo(browser: Browser, hop: Hop): Promise<boolean> {
  const start = { ...hop.asking, method: 'GET', url: partsOf(hop.asking.url).origin + frontPathOf(hop) };
  const { hops } = await follow(
    browser,
    start,
    browserRoute(browser.configuration, addressOf(start.url), start.landing.port),
  );
  return hops.some((other) => isSameLine(other, hop));
}

/** A script can't be tried. One that keeps the path and changes the rest is insisting on its stored address. */
async function tryScript(browser: Browser, hop: Hop, target: Address): Promise<Trial> {
  const isContent = hop.asking.method === 'GET' && (addedPath(hop) !== undefined || isOwnName(hop, target));
  return { address: isContent ? (await tryAddress(browser, hop, target)).address : undefined, isContent };
}

async function judge(browser: Browser, { hops, end }: Chain, hop: Hop): Promise<Judgement> {
  const target = addressOf(hop.url) ?? addressOf(hop.asking.url);
  const loops = end.kind === 'loop' || end.kind === 'endless';
  // On the live address itself, or in a script's loop, no other address is known to help.
  if (!target || hop.asking.landing.standIn || (loops && hop.isByScript))
    return { remedy: undefined, isDeliberate: false };
  const isOwn = isOwnName(hop, target);
  const { httpsPort } = browser.configuration.state.get(knownSites);
  const lacksHttps = (end.kind === 'no-listener' || end.kind === 'no-site') && target.port === httpsPort;
  if (lacksHttps && target.scheme === 'https' && target.name === addressOf(hop.asking.url)?.name)
    return { remedy: { kind: 'enable-https' }, isDeliberate: false };
  const trial = await (hop.isByScript ? tryScript : tryAddress)(browser, hop, target);
  const isWholeSite =
    trial.isContent || startsAtFront(hops) || (!hop.isByScript && (await sendsFrontPageToo(browser, hop)));
  const isAnotherServer =
    end.kind === 'leaves' || (end.kind === 'no-listener' && target.port !== defaultPortOf(target.scheme));
  const isDeliberate = isAnotherServer && !isWholeSite && !standsInFor(hop.request.host, target);
  // One path that names the site in another way is no reason to change a live address that suits the rest.
  const mayHelp = isWholeSite || (isOwn && !isDeliberate && !hop.request.host.config.get(liveSettings).url);
  return { remedy: mayHelp ? await remedyAfter(browser, hop, trial) : undefined, isDeliberate };
}

/** Nothing for a chain that ends well. A 401 or 404 at its end is the business of that URL, not of the chain. */
export async function verdictOn(browser: Browser, chain: Chain): Promise<Verdict | undefined> {
  const { end } = chain;
  const hop = blame(chain);
  if (!hop || end.kind === 'other-scheme') return undefined;
  const { files } = hop.request.host.config.get(liveSettings);
  // RoostLiveFiles leaves on the user's own wish.
  if (files && hop.cause.origin === files) return undefined;
  const text = `${hop.cause.text} ${describeEnd(chain, hop)}`;
  if (end.kind === 'answer') {
    const { request } = end.rehearsal;
    const remedy = remedyForPath(request);
    const { status = 200 } = end;
    if (!remedy && status < 500 && status !== 414) return undefined;
    return {
      text,
      origin: causeOf(request)?.origin ?? hop.cause.origin,
      host: request.host,
      remedy,
      isDeliberate: false,
    };
  }
  const { remedy, isDeliberate } = await judge(browser, chain, hop);
  const advice = describeAdvice(chain, hop, remedy, isDeliberate);
  return {
    text: `${text} ${advice}`.trimEnd(),
    origin: hop.cause.origin,
    host: hop.request.host,
    remedy,
    isDeliberate,
  };
}
