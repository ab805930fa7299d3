import { existsSync, readdirSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { homedir } from 'node:os';
import { run } from '../../platform/run.ts';
import { systemCode } from '../../platform/system-error.ts';
import { missingToolAdvice, trustStores, type Command, type TrustStore } from '../../platform/trust-stores.ts';
import type { AuthorityInfo } from '../model/state.ts';
import { authorityBase } from '../layout.ts';
import { ensureAuthority } from './authority.ts';
import { readPair } from './key-pair.ts';

/** Long enough for the user to answer the system's question. */
const PATIENCE_MS = 120_000;

/** Whose trust is meant. */
export interface Account {
  readonly platform: NodeJS.Platform;
  readonly home: string;
}

interface Refusal {
  readonly toolIsMissing: boolean;
  readonly message: string;
}

const currentAccount = (): Account => ({ platform: process.platform, home: homedir() });

async function ask([program, ...args]: Command, { platform }: Account): Promise<Refusal | undefined> {
  const { failure, stdout, stderr } = await run({ program, args }, { timeoutMs: PATIENCE_MS });
  if (systemCode(failure?.cause) === 'ENOENT')
    return { toolIsMissing: true, message: missingToolAdvice(platform, program) };
  return failure && { toolIsMissing: false, message: (stderr || stdout || `${program} ${failure.message}`).trim() };
}

async function findStores(folder: string, { platform, home }: Account): Promise<TrustStore[] | undefined> {
  const base = authorityBase(folder);
  const { parsed } = await readPair(base);
  if (!parsed) return undefined;
  const list = (profiles: string): string[] => (existsSync(profiles) ? readdirSync(profiles) : []);
  const commonName = /^CN=(.*)$/m.exec(parsed.subject)?.[1] ?? parsed.serialNumber;
  const certificate = { file: `${base}.crt`, commonName, sha1: parsed.fingerprint.replaceAll(':', '') };
  return trustStores(platform, { home, exists: existsSync, list }, certificate);
}

/** Asks each store whether it trusts the authority of this certificates folder. */
export async function describeAuthority(folder: string, account = currentAccount()): Promise<AuthorityInfo> {
  const stores = await findStores(folder, account);
  if (!stores) return { trusted: false, notes: [] };
  const notes = new Set<string>();
  let trusted = true;
  for (const store of stores) {
    const refusal = await ask(store.check, account);
    if (refusal) trusted = false;
    notes.add(refusal?.toolIsMissing ? refusal.message : `${refusal ? 'Not trusted' : 'Trusted'} in ${store.name}.`);
  }
  return { certificateFile: `${authorityBase(folder)}.crt`, trusted, notes: [...notes] };
}

/** Adds the authority to the user's trust stores, or takes it out. What a store refuses is told in the notes. */
export async function setAuthorityTrust(
  folder: string,
  trusted: boolean,
  account = currentAccount(),
): Promise<AuthorityInfo> {
  if (trusted) await ensureAuthority(folder);
  const problems: string[] = [];
  for (const store of (await findStores(folder, account)) ?? []) {
    const isTrusted = (await ask(store.check, account)) === undefined;
    if (isTrusted === trusted) continue;
    const refusal = trusted ? await addTo(store, account) : await ask(store.remove, account);
    if (refusal && !refusal.toolIsMissing) problems.push(`Nothing changed in ${store.name}: ${refusal.message}`);
  }
  const info = await describeAuthority(folder, account);
  return { ...info, notes: [...problems, ...info.notes] };
}

async function addTo({ create, add }: TrustStore, account: Account): Promise<Refusal | undefined> {
  if (create) await mkdir(create.folder, { recursive: true, mode: 0o700 });
  return (create && (await ask(create.command, account))) ?? ask(add, account);
}
