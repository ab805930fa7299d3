// Where a .htaccess file's rules send a whole site: to https, to www, or to its one true name.
import { addressOf, domainOf, formatLiveUrl, type LiveUrl } from '../../../live/url.ts';
import type { Bytes } from '../../../text/bytes.ts';
import { liveUrlOf } from '../../sites/host-settings.ts';
import { flagsOf, hasFlag, isRewriting, type AccessLine } from './access-file.ts';
import { expand, holds, matches, meetsAll, NO_CASE, type Probe } from './conditions.ts';

const ANY_PAGE = 'any-page';
const MOST_HOPS = 6;
const MOST_DOMAINS = 10;

export interface Destination {
  readonly url: LiveUrl;
  /** The lines that led there. */
  readonly lines: readonly AccessLine[];
}

function rewritten({ words }: AccessLine, conditions: readonly AccessLine[], probe: Probe): Bytes | undefined {
  const [pattern = '', target = '', flags] = words;
  const ofRule = matches(pattern, probe.page, hasFlag(flags, NO_CASE));
  const ofCondition = ofRule && meetsAll(conditions, probe, ofRule);
  if (!ofCondition || hasFlag(flags, /^(?:p|proxy|f|forbidden|g|gone|r=[45]\d\d)$/i)) return undefined;
  for (const flag of flagsOf(flags)) {
    const [, name, value = ''] = /^e(?:nv)?=([^:]+):?(.*)/i.exec(flag) ?? [];
    if (name) probe.environment.set(name.toUpperCase(), expand(value, probe, ofRule, ofCondition) ?? '');
  }
  return expand(target, probe, ofRule, ofCondition);
}

function redirected({ name, words }: AccessLine, probe: Probe): Bytes | undefined {
  const [from = '', to = ''] = words.slice(-2);
  const uri = probe.base + probe.page;
  if (name === 'sslrequiressl' && probe.scheme === 'http') return `https://${probe.name}${uri}`;
  if (/^redirect(?:permanent|temp)?$/.test(name) && uri.startsWith(from)) return to + uri.slice(from.length);
  const groups = name === 'redirectmatch' ? matches(from, uri, false) : undefined;
  return groups && expand(to, probe, groups);
}

/** By line, the URL of each rule that would redirect this page. */
function redirectsOf(lines: readonly AccessLine[], url: LiveUrl, page: Bytes): Map<AccessLine, Bytes> {
  const probe: Probe = { ...url, base: url.path, page, environment: new Map() };
  const rewrites = isRewriting(lines);
  const found = new Map<AccessLine, Bytes>();
  let conditions: AccessLine[] = [];
  for (const line of lines) {
    if (!line.within.every(({ name, args }) => name === 'if' && holds(args, probe))) continue;
    if (line.name === 'rewritecond') conditions.push(line);
    const isRule = line.name === 'rewriterule';
    const target = isRule && rewrites ? rewritten(line, conditions, probe) : redirected(line, probe);
    if (isRule) conditions = [];
    if (target !== undefined && addressOf(target)) found.set(line, target);
  }
  return found;
}

/** Only a rule that takes both the front page and any other speaks of the whole site. */
function nextHop(lines: readonly AccessLine[], from: LiveUrl): [AccessLine, LiveUrl] | undefined {
  const ofFront = redirectsOf(lines, from, '');
  for (const [line, target] of redirectsOf(lines, from, ANY_PAGE)) {
    const keepsPage = new RegExp(`^([^?]*)${ANY_PAGE}/?(?:\\?.*)?$`).exec(target)?.[1];
    // `^(.+)$` and `.` leave only the front page out.
    if (!ofFront.has(line) && (keepsPage === undefined || !/^\^?\(?\.\+?\)?\$?$/.test(line.words[0] ?? ''))) continue;
    const address = addressOf(target);
    const to = keepsPage === undefined ? address && { ...address, path: from.path } : liveUrlOf(keepsPage);
    // A rule that leaves the folder out of its target is met only by those who come by the wrong address.
    const url = to && { ...to, path: to.path === '/' ? from.path : to.path };
    if (url && (ofFront.has(line) || formatLiveUrl(url) !== formatLiveUrl(from))) return [line, url];
  }
  return undefined;
}

/** Where the redirects end. Nothing if they never do, as for a site that has moved away altogether. */
export function followRedirects(lines: readonly AccessLine[], start: LiveUrl): Destination | undefined {
  const taken: AccessLine[] = [];
  let url = start;
  for (let hop = nextHop(lines, url); hop; hop = nextHop(lines, url)) {
    if (taken.push(hop[0]) > MOST_HOPS) return undefined;
    url = hop[1];
  }
  return { url, lines: [...new Set(taken)] };
}

/** The domain that a line's target spells out. cPanel puts a backslash before each mark. */
function domainNamedBy({ name, words }: AccessLine): Bytes | undefined {
  const target = name === 'rewriterule' ? words[1] : name.startsWith('redirect') ? words.at(-1) : undefined;
  const address = addressOf(
    /^https?:\/\/[\w.-]+\.[a-z]+(?=[/$%]|$)/i.exec(target?.replaceAll('\\', '') ?? '')?.[0] ?? '',
  );
  return address && domainOf(address);
}

/** The domain whose visitors the rules send to its own https, www or bare name. Such rules let a local name be. */
export function tendedDomain(lines: readonly AccessLine[], path: Bytes): Destination | undefined {
  const domains = new Set(lines.flatMap((line) => domainNamedBy(line) ?? []));
  for (const domain of [...domains].slice(0, MOST_DOMAINS)) {
    for (const name of [domain, `www.${domain}`]) {
      const end = followRedirects(lines, { scheme: 'http', name, port: 80, path });
      if (end?.lines.some((line) => domainNamedBy(line) === domain) && domainOf(end.url) === domain) return end;
    }
  }
  return undefined;
}
