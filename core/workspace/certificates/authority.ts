import type { X509Certificate } from 'node:crypto';
import { isIP } from 'node:net';
import path from 'node:path';
import { authorityBase } from '../layout.ts';
import { readPair, writePair, type StoredPair } from './key-pair.ts';
import { isLocalName } from './local-names.ts';
import type { Validity } from './signing.ts';

const DAY_MS = 86_400_000;
const AUTHORITY_DAYS = 3650;
/** Within the 398 days that browsers allow. */
const CERTIFICATE_DAYS = 397;
const RENEWAL_DAYS = 30;

/** A certificate to keep in the folder, as `NAME.crt` and `NAME.key`. */
export interface WantedCertificate {
  readonly name: string;
  /** The site's `ServerName` and its aliases. */
  readonly hosts: readonly string[];
}

export interface Renewal {
  /** The certificates that were written. The server must reload to use them. */
  readonly issued: readonly string[];
  /** Hosts that the authority may not vouch for, and that their certificates leave out. */
  readonly foreign: readonly { readonly name: string; readonly host: string }[];
}

// From yesterday, in case a clock is set back.
const validity = (now: number, days: number): Validity => ({
  notBefore: new Date(now - DAY_MS),
  notAfter: new Date(now + (days - 1) * DAY_MS),
});

const isCurrent = ({ parsed, keyFits }: StoredPair, now: number): boolean =>
  parsed !== undefined &&
  keyFits &&
  Date.parse(parsed.validFrom) <= now &&
  Date.parse(parsed.validTo) > now + RENEWAL_DAYS * DAY_MS;

const covers = (certificate: X509Certificate, host: string): boolean =>
  isIP(host)
    ? certificate.checkIP(host) !== undefined
    : (certificate.subjectAltName ?? '').split(', ').includes(`DNS:${host}`);

/** The authority, made on first use. One that is damaged or runs out is set aside, and the new one needs trusting. */
export async function ensureAuthority(folder: string, now = Date.now()): Promise<StoredPair> {
  const base = authorityBase(folder);
  const stored = await readPair(base);
  if (isCurrent(stored, now)) return stored;
  if (stored.certificate !== '' || stored.key !== '') await writePair(`${base}-until-${String(now)}`, stored);
  const { createAuthority } = await import('./signing.ts');
  await writePair(base, await createAuthority(validity(now, AUTHORITY_DAYS)));
  return readPair(base);
}

/**
 * Issues each certificate that is missing, damaged, near its end or short of a host. One that the user brought from
 * another authority is left alone. The caller holds the workspace's lock.
 */
export async function ensureCertificates(
  folder: string,
  wanted: readonly WantedCertificate[],
  now = Date.now(),
): Promise<Renewal> {
  const issued: string[] = [];
  const foreign: { name: string; host: string }[] = [];
  let authority: StoredPair | undefined;
  for (const { name, hosts } of wanted) {
    const stored = await readPair(path.join(folder, name));
    if (stored.parsed && !stored.parsed.issuer.includes('CN=Roost local authority')) continue;
    const all = [...new Set(hosts.map((host) => host.toLowerCase()))];
    const local = all.filter(isLocalName);
    foreign.push(...all.filter((host) => !isLocalName(host)).map((host) => ({ name, host })));
    authority ??= await ensureAuthority(folder, now);
    if (isCurrent(stored, now) && fits(stored, authority, local)) continue;
    const { issueCertificate } = await import('./signing.ts');
    const pair = await issueCertificate(
      authority,
      local.length > 0 ? local : ['localhost'],
      validity(now, CERTIFICATE_DAYS),
    );
    await writePair(path.join(folder, name), pair);
    issued.push(name);
  }
  return { issued, foreign };
}

function fits({ parsed }: StoredPair, authority: StoredPair, hosts: readonly string[]): boolean {
  if (!parsed || !authority.parsed) return false;
  return parsed.verify(authority.parsed.publicKey) && hosts.every((host) => covers(parsed, host));
}
