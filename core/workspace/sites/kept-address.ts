// A site that stores its address goes on working when that changes, because the old one becomes its live address.
import { open } from 'node:fs/promises';
import path from 'node:path';
import type { Bytes } from '../../text/bytes.ts';
import { encodeLike, readDocument, toDocument, type FileChange } from '../files/document.ts';
import { readMainSettings } from '../main-file.ts';
import type { KeptAddress } from '../model/site.ts';
import type { Workspace } from '../workspace.ts';
import { liveUrlOf } from './host-settings.ts';
import { editSite } from './site-edit.ts';
import { hostsIn } from './site-editor.ts';
import { readSiteFacts, type SiteFacts, type Surroundings } from './site-file.ts';
import type { SiteFile } from './site-files.ts';

const LOG_BYTES = 4 * 2 ** 20;
const ADMIN_POST = /"POST \S*\/wp-(?:admin\/|login\.php)[^"]*" [23]\d\d \S+ "(https?:\/\/[^/"]+)/g;

const originsOf = ({ url, httpsUrl }: SiteFacts): string[] => [...new Set([httpsUrl ?? url, url])];

async function endOf(file: string): Promise<Bytes> {
  const handle = await open(file);
  try {
    const position = Math.max((await handle.stat()).size - LOG_BYTES, 0);
    const { buffer, bytesRead } = await handle.read({ buffer: Buffer.alloc(LOG_BYTES), position });
    return buffer.toString('latin1', 0, bytesRead);
  } finally {
    await handle.close();
  }
}

/** Of a site's two addresses, the one at which WordPress was last administered, or else the one that Open opens. */
async function originInUse(log: string, origins: readonly string[]): Promise<string | undefined> {
  const posts = origins.length > 1 ? (await endOf(log).catch(() => '')).matchAll(ADMIN_POST) : [];
  return Array.from(posts, ([, origin = '']) => origin).findLast((origin) => origins.includes(origin)) ?? origins[0];
}

/** The site's new text with its address kept, if it needs that. */
export async function withAddressKept(
  { layout }: Workspace,
  site: SiteFile,
  source: Bytes,
  around: Surroundings,
): Promise<{ readonly source: Bytes; readonly kept: KeptAddress } | undefined> {
  const next = readSiteFacts(site.name, source, around);
  const [before, after] = [originsOf(site), originsOf(next)];
  if (site.settings.liveUrl + next.settings.liveUrl !== '' || before.join() === after.join()) return undefined;
  if (hostsIn(source).length === 0) return undefined;
  const { storedOrigins } = await import('../project/stored-address.ts');
  const stored = await storedOrigins({ folder: next.folder, documentRoot: next.settings.documentRoot }, before);
  const origin = await originInUse(path.join(layout.logs, `${site.name}-access.log`), stored);
  if (origin === undefined || !liveUrlOf(origin) || after.join() === origin) return undefined;
  const liveUrl = `${origin}/`;
  const message = `${site.name} stores its address, so ${liveUrl} is now its live address. It works unchanged at ${after.join(' and ')}.`;
  return { source: editSite(site.name, source, { liveUrl }, around), kept: { site: site.name, liveUrl, message } };
}

/** Adds to any set of changes what keeps the addresses that they would take away. */
export async function keepAddresses(
  workspace: Workspace,
  planned: readonly FileChange[],
): Promise<{ readonly changes: FileChange[]; readonly kept: KeptAddress[] }> {
  const { home, mainFile } = workspace.layout;
  const changes = new Map(planned.map((change) => [path.normalize(change.path), change]));
  const old = await workspace.surroundings();
  const newMain = changes.get(mainFile);
  const around = newMain ? { home, main: readMainSettings(toDocument(mainFile, newMain.after).source) } : old;
  const kept: KeptAddress[] = [];
  for (const site of workspace.siteFiles.list(old)) {
    const change = changes.get(site.configFile);
    if (change ? !change.after : !newMain || site.settings.documentRoot === '') continue;
    const document = change ? toDocument(change.path, change.after) : await readDocument(site.configFile);
    const result = await withAddressKept(workspace, site, document.source, around);
    if (!result) continue;
    const after = encodeLike(document, result.source);
    changes.set(site.configFile, { path: site.configFile, before: document.content, ...change, after });
    kept.push(result.kept);
  }
  return { changes: [...changes.values()], kept };
}
