// The cookies that a browser would hold along one chain of redirects, by RFC 6265.
import { isOnThisMachine, type Address } from '../live/url.ts';
import { isUnder } from '../request/hosts/host-table.ts';
import type { Bytes } from '../text/bytes.ts';

interface Cookie {
  readonly name: Bytes;
  readonly pair: Bytes;
  readonly domain: Bytes;
  readonly coversSubdomains: boolean;
  /** Unknown for one that came with the first request. */
  readonly path: Bytes | undefined;
  readonly isSecure: boolean;
}

const nameOf = (pair: Bytes): Bytes => pair.slice(0, Math.max(0, pair.indexOf('='))).trim();

const isTrusted = (address: Address): boolean => address.scheme === 'https' || isOnThisMachine(address);

function hasExpired(attributes: ReadonlyMap<string, Bytes>): boolean {
  const age = attributes.get('max-age') ?? '';
  return /^-?\d+$/.test(age) ? Number(age) <= 0 : Date.parse(attributes.get('expires') ?? '') <= Date.now();
}

export class CookieJar {
  private cookies: Cookie[];

  /** `header` is what the browser sent to `host`. */
  constructor(host: Bytes, header: Bytes) {
    const pairs = header.split(';').flatMap((pair) => pair.trim() || []);
    const unknown = { domain: host, coversSubdomains: false, path: undefined, isSecure: false };
    this.cookies = pairs.map((pair) => ({ ...unknown, name: nameOf(pair), pair }));
  }

  /** Differs whenever the content does. */
  get state(): string {
    return JSON.stringify(this.cookies.map((cookie) => JSON.stringify(cookie)).sort());
  }

  take(setCookie: Bytes, from: Address, askedPath: Bytes): void {
    const [pair = '', ...rest] = setCookie.split(';').map((part) => part.trim());
    const attributes = new Map(
      rest.map((part) => [(nameOf(part) || part).toLowerCase(), part.slice(part.indexOf('=') + 1).trim()]),
    );
    const given = attributes.get('domain')?.replace(/^\./, '').toLowerCase() ?? '';
    const domain = given === '' ? from.name : given;
    // No cookie may cover a whole top-level name, such as localhost.
    if (domain !== from.name && !(domain.includes('.') && from.name.endsWith(`.${domain}`))) return;
    const isSecure = attributes.has('secure');
    if (isSecure && !isTrusted(from)) return;
    const written = attributes.get('path');
    const path = written?.startsWith('/') ? written : askedPath.replace(/\/[^/]*$/, '') || '/';
    const name = nameOf(pair);
    this.cookies = this.cookies.filter(
      (old) => !(old.name === name && old.domain === domain && (old.path ?? path) === path),
    );
    if (!hasExpired(attributes))
      this.cookies.push({ name, pair, domain, coversSubdomains: given !== '', path, isSecure });
  }

  /** Empty if there is none to send. */
  headerFor(to: Address, askedPath: Bytes): Bytes {
    const fits = ({ domain, coversSubdomains, path = '/', isSecure }: Cookie): boolean =>
      (to.name === domain || (coversSubdomains && to.name.endsWith(`.${domain}`))) &&
      isUnder(askedPath, path) &&
      (!isSecure || isTrusted(to));
    return this.cookies
      .filter(fits)
      .map(({ pair }) => pair)
      .join('; ');
  }
}
