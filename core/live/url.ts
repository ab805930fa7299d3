// The address that a site has on its host.
import { defaultPortOf } from '../text/address.ts';
import type { Bytes } from '../text/bytes.ts';

export interface Address {
  readonly scheme: 'http' | 'https';
  /** In lower case and in ASCII. An IPv6 address has its brackets. */
  readonly name: Bytes;
  readonly port: number;
}

export interface LiveUrl extends Address {
  /** Percent-encoded, with a slash at each end. */
  readonly path: Bytes;
}

export const authorityOf = ({ scheme, name, port }: Address): Bytes =>
  port === defaultPortOf(scheme) ? name : `${name}:${port}`;

export const originOf = (address: Address): Bytes => `${address.scheme}://${authorityOf(address)}`;

export const formatLiveUrl = (url: LiveUrl): Bytes => originOf(url) + url.path;

function toUrl(text: string): URL | undefined {
  try {
    return /^https?:\/\/[^/\\]/i.test(text) ? new URL(text) : undefined;
  } catch {
    return undefined;
  }
}

const addressIn = ({ protocol, hostname, port }: URL): Address => {
  const scheme = protocol === 'https:' ? 'https' : 'http';
  return { scheme, name: hostname.replace(/\.$/, ''), port: port === '' ? defaultPortOf(scheme) : Number(port) };
};

/** Nothing unless it is an http or https URL. */
export function addressOf(text: string): Address | undefined {
  const url = toUrl(text);
  return url && addressIn(url);
}

/** Takes ordinary text. For one that is no live address, it gives the reason, as the end of a sentence. */
export function parseLiveUrl(text: string): LiveUrl | string {
  const url = /[\0- \x7f]/.test(text) ? undefined : toUrl(text);
  if (!url) return 'it must be a whole address without spaces, such as https://www.example.com/';
  const address = addressIn(url);
  if (!/^(?:[\w-]+(?:\.[\w-]+)*|\[[\da-f:.]+\])$/.test(address.name)) return 'its host name is not a plain one';
  if (address.port === 0) return 'no site has port 0';
  if (url.username || url.password) return 'it must not hold a user name or a password';
  if (/[?#]/.test(text)) return 'it must end with its path, without ? or #';
  if (/%(?![\da-f]{2})|%2f|%00/i.test(url.pathname)) return 'its path holds a percent sign that no folder can have';
  return { ...address, path: `${url.pathname}/`.replace(/\/+/g, '/') };
}

/** The name that its subdomains end in. */
export const domainOf = ({ name }: Address): Bytes => name.replace(/^www\./, '');

/** Whether it is the live address, with or without `https` and `www`. */
export function isLiveAddress(live: Address, address: Address): boolean {
  const isUsual = ({ scheme, port }: Address): boolean => port === defaultPortOf(scheme);
  return domainOf(address) === domainOf(live) && (address.port === live.port || (isUsual(address) && isUsual(live)));
}

export const isOnThisMachine = ({ name }: Address): boolean => /(?:^|\.)localhost$|^127\.[\d.]+$|^\[::1\]$/.test(name);
