// A browser shows nothing of a loop or a failed handshake, and remembers a 301 that leads away. So it gets a page instead.
import { bytesBody, closeBody, type Body } from '../../http/body.ts';
import { navigatesTab } from '../../http/navigation.ts';
import { isRedirect } from '../../http/status.ts';
import { addressOf } from '../../live/url.ts';
import { follow, type Chain } from '../../redirects/chain.ts';
import { browserRoute } from '../../redirects/routes.ts';
import { verdictOn, type Verdict } from '../../redirects/verdict.ts';
import { abridged } from '../../redirects/wording.ts';
import type { MaybePromise } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { causeBox, maySeeCause, page } from '../../request/response/pages.ts';
import type { Bytes } from '../../text/bytes.ts';
import { escapeHtml } from '../../text/escape.ts';
import { Table } from '../../text/table.ts';
import { askedUrl } from './asked-url.ts';
import { remedyOffer } from './offer.ts';

const MOST_HOPS_SHOWN = 6;

function chainPage(request: Request, { hops, end }: Chain, verdict: Verdict): Bytes {
  const items = hops
    .slice(0, MOST_HOPS_SHOWN)
    .map(({ status, url }) => `<li>${status} to <code>${escapeHtml(abridged(url))}</code></li>`);
  if (hops.length > MOST_HOPS_SHOWN) items.push('<li>And so on.</li>');
  // In a loop, the browser may have a cookie for the next URL that this request didn't show.
  const { url = '' } = (end.kind === 'loop' || end.kind === 'endless' ? hops[0] : hops.at(-1)) ?? {};
  const onward = addressOf(url) ? ` <a href="${escapeHtml(url)}">Go on to ${escapeHtml(abridged(url))}</a>` : '';
  const offer = verdict.remedy ? remedyOffer(request, verdict.host, verdict.remedy) : '';
  return page(
    'Roost held back a redirect',
    `<ol>${items.join('')}</ol>\n${causeBox(verdict, offer)}<p>Other clients get the redirect itself.${onward}</p>\n`,
  );
}

function replaceHead({ response }: Request): void {
  const headers = new Table();
  for (const name of ['Server', 'Set-Cookie'])
    for (const value of response.headersOut.getAll(name)) headers.add(name, value);
  headers.add('Content-Type', 'text/html; charset=utf-8');
  headers.add('Cache-Control', 'no-store');
  headers.add('Roost-Held-Back', `${response.status} ${response.headersOut.get('location') ?? ''}`);
  Object.assign(response, { status: 409, reason: undefined, headersOut: headers });
}

async function lookAhead(request: Request, body: Body): Promise<Body> {
  const { configuration, runtime, connection, exchange } = request;
  const { method, headers, target } = exchange.head;
  const browser = { configuration, runtime, client: connection.remoteAddress };
  const start = { url: askedUrl(request, target), method, headers, landing: { port: connection.localPort } };
  // A script's redirect ends the chain at once: it may well lead to a payment or a login elsewhere.
  const chain = await follow(browser, start, browserRoute(configuration, addressOf(start.url), connection.localPort));
  // An error at the end has a page of its own.
  if (chain.end.kind === 'answer') return body;
  const verdict = await verdictOn(browser, chain);
  // The chain may pass through another site, whose causes are its own.
  if (!verdict || verdict.isDeliberate || !chain.hops.every((hop) => maySeeCause(hop.request))) return body;
  closeBody(body);
  replaceHead(request);
  return bytesBody(chainPage(request, chain, verdict));
}

export function holdBackRedirect(request: Request, body: Body): MaybePromise<Body> {
  if (!isRedirect(request.response.status) || request.response.status === 304 || request.trace) return body;
  const { head } = request.exchange;
  return navigatesTab(head) && head.target.startsWith('/') && maySeeCause(request) ? lookAhead(request, body) : body;
}
