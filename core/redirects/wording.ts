// Says how a chain of redirects goes wrong.
import { reasonPhrase } from '../http/status.ts';
import { liveSettings, standsInFor } from '../live/settings.ts';
import { addressOf, isOnThisMachine, originOf } from '../live/url.ts';
import type { Bytes } from '../text/bytes.ts';
import { partsOf } from './asking.ts';
import { causeOf, MAX_REDIRECTS, type Chain, type Hop } from './chain.ts';
import type { Remedy } from './remedy.ts';

export const abridged = (url: Bytes): Bytes => (url.length > 120 ? `${url.slice(0, 120)}...` : url);

function describeLoop(cycle: readonly Hop[], blamed: Hop): Bytes {
  const [first = blamed] = cycle;
  const others = new Set(cycle.filter((hop) => hop !== blamed).map(({ cause }) => cause.text));
  const back =
    cycle.length === 1 ? 'That is the URL that was asked for' : `So ${abridged(first.asking.url)} is asked for again`;
  return [...[...others].slice(0, 2), `${back}, and the redirects loop until the browser gives up.`].join(' ');
}

function describeLeaving({ url, status, request: { host } }: Hop): Bytes {
  const address = addressOf(url);
  const live = host.config.get(liveSettings).url;
  const memory = status === 301 || status === 308 ? `, and a browser remembers a ${status}` : '';
  const leaving = `That leaves this machine for ${partsOf(url).authority}${memory}.`;
  const isTwin = address && live && standsInFor(host, address) && originOf(address) !== originOf(live);
  return isTwin ? `${leaving} Roost turns only the live address, ${originOf(live)}, into the local one.` : leaving;
}

/** The sentences that follow the blamed hop's own cause. */
export function describeEnd({ hops, end }: Chain, blamed: Hop): Bytes {
  const { name, port } = addressOf(blamed.url) ?? { name: '', port: 0 };
  switch (end.kind) {
    case 'loop':
      return describeLoop(hops.slice(end.from), blamed);
    case 'endless':
      return `The redirects loop without coming back to the same request, and a browser gives up after ${MAX_REDIRECTS}.`;
    case 'leaves':
      return describeLeaving(blamed);
    case 'no-listener':
      return `Roost doesn't listen on port ${port}.`;
    case 'https-on-plain':
      return `That asks for https on port ${port}, which speaks plain HTTP, so the handshake fails.`;
    case 'http-on-tls':
      return `That asks for plain http on port ${port}, which speaks only HTTPS.`;
    case 'no-site':
      return `No site on port ${port} is named ${name}.`;
    case 'bad-location':
      return 'That is not a URL that a browser can open.';
    case 'other-scheme':
      return '';
    case 'answer': {
      const { status = 200, rehearsal } = end;
      return `That gets ${status} ${reasonPhrase(status) ?? ''}. ${causeOf(rehearsal.request)?.text ?? ''}`.trimEnd();
    }
  }
}

/** What to do about it, or nothing. */
export function describeAdvice({ end }: Chain, hop: Hop, remedy: Remedy | undefined, isDeliberate: boolean): Bytes {
  if (remedy?.kind === 'enable-https') return 'The site needs HTTPS switched on.';
  if (remedy) {
    const advice = `With ${remedy.url} as its live address, the site sees that address while the browser stays here.`;
    const wanted = addressOf(remedy.url);
    // WordPress takes the scheme and the port from its stored address, and keeps the name that it was asked by.
    const isGuess = hop.isByScript && wanted && isOnThisMachine(wanted);
    return isGuess ? `${advice} If it has stored another address as its own, use that one.` : advice;
  }
  if (end.kind !== 'leaves' || hop.asking.landing.standIn) return '';
  if (!isDeliberate && !hop.isByScript) return 'No live address mends that, so the line itself has to change.';
  return hop.request.host.config.get(liveSettings).url
    ? ''
    : "If that is this site's own name, make it the live address.";
}
