import { STATUS_CODES } from 'node:http';
import { addressOf } from '../../live/url.ts';
import { partsOf, type Asking, type Browser } from '../../redirects/asking.ts';
import { causeOf, follow, type Chain, type Recall } from '../../redirects/chain.ts';
import * as routes from '../../redirects/routes.ts';
import { verdictOn } from '../../redirects/verdict.ts';
import { remedyForPath } from '../../redirects/wanted-url.ts';
import type { Configuration } from '../../request/configuration.ts';
import type { Rehearsal } from '../../request/pipeline/explain.ts';
import type { Request } from '../../request/request.ts';
import type { Cause, Mark } from '../../request/trace.ts';
import { toBytes, toText } from '../../text/bytes.ts';
import { fail } from '../failure-error.ts';
import type { ExplainStep, Explanation } from '../model/configuration.ts';
import { UNKNOWN_HOST_NAME } from '../templates.ts';
import { enableFix, remedyFix, toPlace } from './findings.ts';
import type { Question } from './protocol.ts';
import { toTable } from './recall.ts';

const OUTCOMES: Readonly<Record<Mark, ExplainStep['outcome']>> = {
  note: 'noted',
  skip: 'noted',
  pass: 'passed',
  change: 'changed',
  fail: 'refused',
};

/** The line that answers for unknown names would be a true cause, and no help. */
const unknownSite = ({ host, hostname = '' }: Request): Cause | undefined =>
  host.name === UNKNOWN_HOST_NAME
    ? {
        text: `No site on this port is named ${hostname}. If it should be, see whether it is off or broken.`,
        origin: undefined,
      }
    : undefined;

export function causeOfError({ request, trace }: Rehearsal): Explanation['cause'] {
  const { status } = request.response;
  if (status < 400) return undefined;
  const known = unknownSite(request) ?? causeOf(request) ?? trace.steps.findLast(({ mark }) => mark === 'fail');
  const text = known ? toText(known.text) : `The answer is ${status} ${STATUS_CODES[status] ?? ''}.`;
  const fix =
    enableFix(causeOf(request)?.missingModule) ??
    remedyFix(request.configuration, request.host, remedyForPath(request));
  return { text, ...toPlace(known?.origin), fix };
}

async function causeOfChain(browser: Browser, chain: Chain): Promise<Explanation['cause']> {
  const verdict = await verdictOn(browser, chain);
  if (!verdict) return undefined;
  const { text, origin, host, remedy } = verdict;
  return { text: toText(text), ...toPlace(origin), fix: remedyFix(browser.configuration, host, remedy) };
}

async function describe(browser: Browser, chain: Chain): Promise<Explanation> {
  const { first, hops, end } = chain;
  const steps = first.trace.steps.map(({ phase, mark, text, origin, depth }) => ({
    phase,
    text: toText(text),
    outcome: OUTCOMES[mark],
    depth,
    ...toPlace(origin),
  }));
  return {
    status: first.request.response.status,
    cause: causeOfError(first) ?? (await causeOfChain(browser, chain)),
    redirects: hops.map(({ status, url, cause }) => ({ status, url: toText(url), ...toPlace(cause.origin) })),
    finalAnswer: hops.length > 0 && end.kind === 'answer' ? (end.status ?? 'script') : undefined,
    steps,
    changedSince: [],
    reachesScript: first.trace.reachedOut,
  };
}

/** 400 is what the server sends back, though no browser shows it for https. */
function wrongScheme(url: string, port: number): Explanation {
  const text = url.startsWith('https:')
    ? `Port ${port} speaks plain HTTP, so the handshake for https fails. Use http:// on this port, or the site's HTTPS port.`
    : `Port ${port} speaks only HTTPS, so a plain http request is refused. Use https:// on this port.`;
  const steps = [{ phase: 'virtualHost', text, outcome: 'refused', depth: 0 } as const];
  return { status: 400, cause: { text }, redirects: [], steps, changedSince: [], reachesScript: false };
}

/** A site's own name comes first, since a live address may have that name too. */
function atLiveAddress(configuration: Configuration, { url, typedUrl = '' }: Question): routes.Landing | undefined {
  const [local, typed] = [addressOf(url), addressOf(typedUrl)];
  if (!local || !typed) return undefined;
  const isSite =
    routes.listensOn(configuration, local.port) && routes.groupAt(configuration, local.port).byName(local.name);
  return isSite ? undefined : routes.findStandIn(configuration, typed, partsOf(typedUrl).path);
}

export async function explainQuestion(
  { configuration, runtime }: Browser,
  question: Question,
  recall?: Recall,
): Promise<Explanation> {
  const { url, typedUrl = url, method, client } = question;
  const browser = { configuration, runtime, client };
  const asking = (whole: string, landing: routes.Landing): Asking => ({
    url: toBytes(whole),
    method,
    headers: toTable(question.headers),
    landing,
  });
  const live = atLiveAddress(configuration, question);
  if (live)
    return describe(browser, await follow(browser, asking(typedUrl, live), routes.liveRoute(configuration, live)));
  const port = question.port ?? Number(/:(\d+)$/.exec(partsOf(url).authority)?.[1]);
  if (!routes.listensOn(configuration, port)) {
    const ports = [...new Set(configuration.listens.map((listen) => listen.port))];
    fail('bad-input', `Roost doesn't listen on port ${port}, but on ${ports.join(' and ')}.`, { field: 'url' });
  }
  if (routes.speaksTls(configuration, port) !== url.startsWith('https:')) return wrongScheme(url, port);
  const route = routes.browserRoute(configuration, addressOf(url), port);
  return describe(browser, await follow(browser, asking(url, { port }), route, recall));
}
