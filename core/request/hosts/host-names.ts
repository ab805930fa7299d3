// The names behind addresses.
import dns from 'node:dns/promises';
import type { Bytes } from '../../text/bytes.ts';
import type { Request, Waitable } from '../request.ts';
import { directorySettings } from '../settings/core-settings.ts';

const nothing = (): undefined => undefined;

export const nameOfAddress = (request: Waitable, address: string): Bytes | undefined =>
  request.visit.waitFor(request, `name of ${address}`, () =>
    dns
      .lookupService(address, 0)
      .then(({ hostname }) => (hostname === address ? undefined : hostname.toLowerCase()), nothing),
  );

/** Without waiting: what `nameOfAddress` has found already. */
export const knownName = ({ visit }: Request, address: string): Bytes | undefined => visit.known(`name of ${address}`);

export const addressesOfName = (request: Waitable, name: Bytes): string[] =>
  request.visit
    .waitFor(request, `addresses of ${name}`, () =>
      dns.lookup(name, { all: true }).then((found) => found.map(({ address }) => address).join(' '), nothing),
    )
    ?.split(' ') ?? [];

/** The client's name, if that name leads back to its address. */
export function confirmedClientName(request: Waitable): Bytes | undefined {
  const name = nameOfAddress(request, request.clientAddress);
  return name !== undefined && addressesOfName(request, name).includes(request.clientAddress) ? name : undefined;
}

/** The client's name as HostnameLookups has it. */
export function clientName(request: Waitable): Bytes | undefined {
  const { hostnameLookups } = request.config.get(directorySettings);
  // A name that an access rule has looked up is used all the same.
  if (hostnameLookups === 'off') return knownName(request, request.clientAddress);
  return hostnameLookups === 'double' ? confirmedClientName(request) : nameOfAddress(request, request.clientAddress);
}

/** Whether a name is the domain or lies below it. Only whole labels count. */
export const isInDomain = (name: Bytes, domain: Bytes): boolean =>
  domain.startsWith('.') ? name.endsWith(domain.toLowerCase()) : `.${name}`.endsWith(`.${domain.toLowerCase()}`);
