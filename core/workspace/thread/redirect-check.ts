// Follows a site's redirects from its front page and from other likely paths, for `roost check` and the list of sites.
import { liveSettings } from '../../live/settings.ts';
import { addressOf, originOf } from '../../live/url.ts';
import type { Browser } from '../../redirects/asking.ts';
import { causeOf, follow } from '../../redirects/chain.ts';
import { knownSites } from '../../redirects/known-sites.ts';
import { browserRoute, servedHosts, speaksTls, type Landing } from '../../redirects/routes.ts';
import { verdictOn } from '../../redirects/verdict.ts';
import { UNUSED_PATH } from '../../redirects/wanted-url.ts';
import { bracketed } from '../../text/address.ts';
import { toText } from '../../text/bytes.ts';
import type { Problem } from '../model/failure.ts';
import { causeOfError } from './explanation.ts';
import { remedyFix, toPlace } from './findings.ts';
import type { RedirectQuery, SiteProblem } from './protocol.ts';
import { toTable } from './recall.ts';

async function problemAt(browser: Browser, url: string, port: number): Promise<Problem | undefined> {
  const { configuration } = browser;
  const start = { url, method: 'GET', headers: toTable([['Accept', 'text/html,*/*']]), landing: { port } };
  const chain = await follow(browser, start, browserRoute(configuration, addressOf(url), port));
  const misplaced = causeOf(chain.first.request)?.livePath === undefined ? undefined : causeOfError(chain.first);
  if (misplaced) {
    const { text: message, ...rest } = misplaced;
    return { severity: 'warning', message, ...rest };
  }
  const verdict = await verdictOn(browser, chain);
  // An error at the end is reported where it lies, unless a live address mends it.
  if (!verdict || verdict.isDeliberate || (chain.end.kind === 'answer' && !verdict.remedy)) return undefined;
  const fix = remedyFix(configuration, verdict.host, verdict.remedy);
  return { severity: 'warning', message: toText(verdict.text), ...toPlace(verdict.origin), fix };
}

async function checkHost(
  browser: Browser,
  { port, standIn: host }: Required<Landing>,
  paths: readonly string[],
): Promise<Problem[]> {
  const scheme = speaksTls(browser.configuration, port) ? 'https' : 'http';
  const base = originOf({ scheme, name: bracketed(host.name), port });
  const top = host.config.get(liveSettings).url?.path ?? '/';
  const problems: Problem[] = [];
  const targets = ['/', top + UNUSED_PATH.slice(1), ...paths.map((path) => (path.startsWith('/') ? path : top + path))];
  for (const target of new Set(targets)) {
    const problem = await problemAt(browser, base + target, port);
    if (problem) problems.push(problem);
  }
  return problems;
}

export async function checkRedirects(browser: Browser, queries: readonly RedirectQuery[]): Promise<SiteProblem[]> {
  const { names } = browser.configuration.state.get(knownSites);
  const pathsOf = new Map<string | undefined, readonly string[]>(queries.map(({ site, paths }) => [site, paths]));
  const byLine = new Map<string, SiteProblem>();
  for (const served of servedHosts(browser.configuration)) {
    const site = names.get(served.standIn);
    const paths = pathsOf.get(site);
    for (const problem of paths ? await checkHost(browser, served, paths) : []) {
      const key = JSON.stringify([site, problem.file, problem.line]);
      if (!byLine.has(key)) byLine.set(key, { site, problem });
    }
  }
  return [...byLine.values()];
}
