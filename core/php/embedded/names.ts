// Host names, as this machine resolves them.
import dns from 'node:dns/promises';

/** Browsers take every name under .localhost for this machine, and not every resolver does. */
export const resolvable = (name: string): string => (/\.localhost\.?$/i.test(name) ? 'localhost' : name);

/** Answers the prelude's gethostbyname(): from a name in hexadecimal to its IPv4 addresses as JSON. */
export async function lookUp(hex: string): Promise<string> {
  const name = resolvable(Buffer.from(hex, 'hex').toString());
  const found = /^[^\0]+$/.test(name) ? await dns.lookup(name, { family: 4, all: true }).catch(() => []) : [];
  return JSON.stringify([...new Set(found.map(({ address }) => address))]);
}
