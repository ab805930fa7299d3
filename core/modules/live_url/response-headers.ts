// Going out, the live origin becomes the local one in headers, and what would fail at the local address is eased.
import { domainOf, originOf } from '../../live/url.ts';
import { lowerCase, type Bytes } from '../../text/bytes.ts';
import { Table } from '../../text/table.ts';
import type { Translation } from './stand-in.ts';

/** A browser would hold these against the local name, long after. */
const DROPPED = new Set(['strict-transport-security', 'alt-svc']);

function cookieDomain(domain: Bytes, { live, local }: Translation): Bytes | undefined {
  const name = lowerCase(domain).replace(/^\./, '');
  const isBelow = live.domain !== undefined && name !== live.name && name.endsWith(`.${live.domain}`);
  if (isBelow) return name.slice(0, -domainOf(live).length) + (local.domain ?? '');
  if (!`.${live.name}`.endsWith(`.${name}`)) return domain;
  // Without a domain, a cookie is for the name that the client used, which may be an IP address.
  return local.domain !== undefined && `.${local.name}`.endsWith(`.${local.domain}`) ? local.domain : undefined;
}

/** The value is the site's own data, and comes back as it left. */
function cookie(header: Bytes, translation: Translation): Bytes {
  const [pair = '', ...attributes] = header.split(';');
  // A browser refuses such a name without Secure. Most take it with Secure from localhost.
  const goesPlain = translation.local.scheme === 'http' && !/^\s*__(?:Secure|Host|Http)-/i.test(pair);
  const kept = attributes.flatMap((attribute) => {
    const [, start, domain] = /^(\s*domain\s*=\s*)(\S+)\s*$/i.exec(attribute) ?? [];
    if (start !== undefined && domain !== undefined) {
      const local = cookieDomain(domain, translation);
      return local === undefined ? [] : [start + local];
    }
    // The other two are valid only with Secure.
    return goesPlain && /^\s*(?:secure|partitioned|samesite\s*=\s*none)\s*$/i.test(attribute) ? [] : [attribute];
  });
  return [pair, ...kept].join(';');
}

/** Whether a source of a Content-Security-Policy lets the live origin in without spelling it as a URL. */
function admitsLive(source: Bytes, { live }: Translation): boolean {
  const [, wildcard, name] = /^(?:https?:\/\/)?(\*\.)?([^/]+)\/?$/.exec(lowerCase(source)) ?? [];
  return wildcard ? live.name.endsWith(`.${name ?? ''}`) : name === live.name || name === `${live.scheme}:`;
}

function policy(header: Bytes, translation: Translation): Bytes {
  const { local } = translation;
  const directives = header.split(';').flatMap((directive) => {
    const [name = '', ...sources] = directive.trim().split(/\s+/);
    if (local.scheme === 'http' && /^upgrade-insecure-requests$/i.test(name)) return [];
    const [first] = sources.filter((source) => admitsLive(source, translation));
    return first === undefined ? directive : directive.replace(` ${first}`, () => ` ${originOf(local)} ${first}`);
  });
  return directives.join(';').trim();
}

export function translateHeaders(headers: Table, translation: Translation): Table {
  const result = new Table();
  for (const { key, name, value } of headers.entries) {
    if (key === 'set-cookie') result.add(name, cookie(value, translation));
    else if (key.startsWith('content-security-policy'))
      result.add(name, policy(translation.outward.inText(value), translation));
    else if (!DROPPED.has(key)) result.add(name, translation.outward.inText(value));
  }
  return result;
}
