// Keeps a site's file for each subfolder of the parked folders. A file that the user has edited is theirs from then on.
import { readdir, stat } from 'node:fs/promises';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { toBuffer } from '../../text/bytes.ts';
import { toFailure } from '../failure-error.ts';
import { readContent, versionOf, type FileChange } from '../files/document.ts';
import { isInside, siteFileOf } from '../layout.ts';
import { changeStoredSettings, readSettings } from '../settings-file.ts';
import type { Workspace } from '../workspace.ts';
import { detectProject, indexFileIn } from './detect.ts';
import { settingsFrom } from './host-settings.ts';
import { nameGiver } from './names.ts';
import { newSiteText } from './new-site.ts';
import { localOrigin, type Surroundings } from './site-file.ts';
import { nameFromFolder } from './values.ts';

export const isProjectName = (name: string): boolean => !name.startsWith('.') && name !== 'node_modules';

/** Nothing, for a folder that can't be read: its disk may only be unplugged. */
async function subfoldersOf(parked: string): Promise<string[] | undefined> {
  const names = await readdir(parked).catch(() => undefined);
  if (!names) return undefined;
  const paths = names
    .filter(isProjectName)
    .sort()
    .map((name) => path.join(parked, name));
  const found = await Promise.all(paths.map((one) => stat(one).catch(() => undefined)));
  return paths.filter((_, at) => found[at]?.isDirectory());
}

async function siteText(
  workspace: Workspace,
  name: string,
  folder: string,
  around: Surroundings,
): Promise<Buffer | undefined> {
  try {
    const detected = detectProject(folder);
    const { documentRoot } = detected;
    const { guessHost } = await import('../project/inspection.ts');
    const host = settingsFrom(await guessHost({ folder, documentRoot }, localOrigin(name, around)));
    return toBuffer(
      newSiteText({ ...detected, name, folder, listings: indexFileIn(documentRoot) === undefined, host }),
    );
  } catch (error) {
    workspace.notify({ severity: 'warning', message: `A parked subfolder is not served. ${toFailure(error).message}` });
    return undefined;
  }
}

async function plan(workspace: Workspace): Promise<FileChange[]> {
  const { layout } = workspace;
  const { parkedFolders, parkedSites = {} } = await readSettings(layout.settingsFile);
  const listings = await Promise.all(parkedFolders.map(subfoldersOf));
  const unreadable = parkedFolders.filter((_, at) => !listings[at]);
  // The workspace holds private keys.
  const folders = new Set(listings.flatMap((listing = []) => listing).filter((one) => !isInside(one, layout.home)));
  const [sites, around] = await Promise.all([workspace.sites(), workspace.surroundings()]);
  const written = new Map(Object.entries(parkedSites));
  const changes: FileChange[] = [];
  const write = (folder: string, name: string, before: Buffer | undefined, after: Buffer | undefined): void => {
    changes.push({ path: siteFileOf(layout, name), before, after, mayBeBroken: true });
    if (after) written.set(folder, { name, version: versionOf(after) });
  };
  // A project is often an empty folder first, so what was detected may have changed.
  for (const [folder, { name, version }] of Object.entries(parkedSites)) {
    if (unreadable.includes(path.dirname(folder))) continue;
    if (!folders.has(folder)) written.delete(folder);
    const before = await readContent(siteFileOf(layout, name));
    if (versionOf(before) !== version) continue;
    write(folder, name, before, folders.has(folder) ? await siteText(workspace, name, folder, around) : undefined);
  }
  const takeName = nameGiver(sites);
  for (const folder of folders) {
    if (written.has(folder) || sites.some((site) => site.folder === folder)) continue;
    const name = takeName(nameFromFolder(folder));
    write(folder, name, undefined, await siteText(workspace, name, folder, around));
  }
  const record = Object.fromEntries(written);
  if (isDeepStrictEqual(record, parkedSites)) return changes;
  return [
    ...changes,
    { ...(await changeStoredSettings(layout.settingsFile, { parkedSites: record })), mayBeBroken: true },
  ];
}

export async function syncParkedSites(workspace: Workspace): Promise<void> {
  const { parkedFolders, parkedSites = {} } = await readSettings(workspace.layout.settingsFile);
  if (parkedFolders.length + Object.keys(parkedSites).length > 0) await workspace.change(() => plan(workspace));
}
