// Follows redirects as a browser does, by rehearsal: no script runs, and nothing is contacted.
import { ASKED_AT } from '../live/settings.ts';
import { addressOf, isOnThisMachine } from '../live/url.ts';
import type { Rehearsal } from '../request/pipeline/explain.ts';
import type { Request } from '../request/request.ts';
import type { Cause } from '../request/trace.ts';
import { toText, type Bytes } from '../text/bytes.ts';
import type { Table } from '../text/table.ts';
import { ask, partsOf, type Asking, type Browser } from './asking.ts';
import { CookieJar } from './cookie-jar.ts';
import type { Obstacle, Route } from './routes.ts';

/** The limit in the Fetch standard. */
export const MAX_REDIRECTS = 20;

export interface Answer {
  readonly status: number;
  readonly headers: Table;
}

/** What a script really answered, where that is known. */
export type Recall = (asking: Asking) => Answer | undefined;

export interface Hop {
  readonly asking: Asking;
  readonly request: Request;
  readonly status: number;
  /** Where it leads. */
  readonly url: Bytes;
  readonly cause: Cause;
  readonly isByScript: boolean;
}

export type End =
  /** `status` is missing where a script would answer. */
  | { readonly kind: 'answer'; readonly rehearsal: Rehearsal; readonly status: number | undefined }
  /** `from` is the first hop that is part of it. */
  | { readonly kind: 'loop'; readonly from: number }
  | { readonly kind: Obstacle | 'no-site' | 'endless' | 'bad-location' | 'other-scheme' };

export interface Chain {
  readonly first: Rehearsal;
  readonly hops: readonly Hop[];
  readonly end: End;
}

export const locationOf = ({ status, headers }: Answer): Bytes | undefined =>
  [301, 302, 303, 307, 308].includes(status) ? headers.get('location') : undefined;

/** An error document is a later request in the chain, and the cause lies with an earlier one. */
export const causeOf = (request: Request | undefined): Cause | undefined =>
  request && (causeOf(request.previous) ?? request.cause);

function causeOfRedirect({ request, trace }: Rehearsal, url: Bytes): Cause {
  if (trace.reachedOut) {
    const { filename, isProxied } = request.mapped;
    return { text: `${isProxied ? 'The backend' : `The script ${filename}`} redirects to ${url}.`, origin: undefined };
  }
  return request.cause ?? causeOf(request) ?? { text: `The server redirects to ${url}.`, origin: undefined };
}

function resolve(location: Bytes, base: Bytes): URL | undefined {
  try {
    return new URL(toText(location), toText(base));
  } catch {
    return undefined;
  }
}

function methodAfter(status: number, method: Bytes): Bytes {
  const becomesGet = status === 303 ? method !== 'HEAD' : status <= 302 && method === 'POST';
  return becomesGet ? 'GET' : method;
}

function nextRequest({ asking, status }: Hop, url: URL, cookies: Bytes): Omit<Asking, 'landing'> {
  const method = methodAfter(status, asking.method);
  const headers = asking.headers.clone();
  const dropped = ['Host', 'Cookie', 'If-None-Match', 'If-Modified-Since', ASKED_AT];
  if (method !== asking.method) dropped.push('Content-Type', 'Content-Length', 'Transfer-Encoding', 'Origin');
  if (url.origin !== resolve('/', asking.url)?.origin) dropped.push('Authorization');
  for (const name of dropped) headers.unset(name);
  if (cookies !== '') headers.set('Cookie', cookies);
  return { url: url.origin + url.pathname + url.search, method, headers };
}

/** The first host of a port answers for all other names, which may be just what is wanted. */
function lacksSite({ request }: Rehearsal, { url, landing }: Asking): boolean {
  const address = addressOf(url);
  if (landing.standIn || !address || !isOnThisMachine(address) || request.response.status < 400) return false;
  const group = request.configuration.hostTable.at(request.connection);
  return group.first !== request.configuration.main && !group.byName(request.visit.hostname ?? '');
}

function answerTo(asking: Asking, { request, trace }: Rehearsal, recall: Recall | undefined): Answer | undefined {
  return trace.reachedOut
    ? recall?.(asking)
    : { status: request.response.status, headers: request.response.headersOut };
}

class Follower {
  readonly hops: Hop[] = [];
  private readonly route: Route;
  private readonly recall: Recall | undefined;
  private readonly jar: CookieJar;
  /** For each hop, all that its answer can depend on. */
  private readonly states: string[] = [];

  constructor({ url, headers }: Asking, route: Route, recall: Recall | undefined) {
    this.route = route;
    this.recall = recall;
    this.jar = new CookieJar(addressOf(url)?.name ?? '', headers.getAll('cookie').join(';'));
  }

  /** Gives the next request, or how the chain ends. */
  take(asking: Asking, rehearsal: Rehearsal): Asking | End {
    const { hops, states } = this;
    const answer = answerTo(asking, rehearsal, this.recall);
    const location = answer && locationOf(answer);
    const target = location === undefined ? undefined : resolve(location, asking.url);
    const state = `${asking.method} ${asking.url} ${this.jar.state}`;
    const from = states.lastIndexOf(state);
    // A script may keep a session, and answer the same request otherwise the second time.
    if (from >= 0 && (!answer || target?.href === hops[from]?.url)) return { kind: 'loop', from };
    if (!answer || location === undefined) {
      const isLost = hops.length > 0 && lacksSite(rehearsal, asking);
      return isLost ? { kind: 'no-site' } : { kind: 'answer', rehearsal, status: answer?.status };
    }
    if (hops.length === MAX_REDIRECTS) return { kind: 'endless' };
    const url = target?.href ?? location;
    const { request, trace } = rehearsal;
    const cause = causeOfRedirect(rehearsal, url);
    const hop = { asking, request, status: answer.status, url, cause, isByScript: trace.reachedOut };
    hops.push(hop);
    states.push(state);
    this.takeCookies(asking.url, answer);
    return target ? this.goTo(target, hop) : { kind: 'bad-location' };
  }

  private takeCookies(url: Bytes, { headers }: Answer): void {
    const address = addressOf(url);
    if (address) for (const cookie of headers.getAll('set-cookie')) this.jar.take(cookie, address, partsOf(url).path);
  }

  private goTo(url: URL, hop: Hop): Asking | End {
    const address = addressOf(url.href);
    if (!address) return { kind: 'other-scheme' };
    const landing = this.route(address);
    if (typeof landing === 'string') return { kind: landing };
    return { ...nextRequest(hop, url, this.jar.headerFor(address, url.pathname)), landing };
  }
}

export async function follow(browser: Browser, start: Asking, route: Route, recall?: Recall): Promise<Chain> {
  const follower = new Follower(start, route, recall);
  const first = await ask(browser, start);
  let next = follower.take(start, first);
  while (!('kind' in next)) next = follower.take(next, await ask(browser, next));
  return { first, hops: follower.hops, end: next };
}
