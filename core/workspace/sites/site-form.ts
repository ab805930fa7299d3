import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Bytes } from '../../text/bytes.ts';
import { readDocument, refuseStale, rewrite, versionOf, type Document } from '../files/document.ts';
import { lineChanges } from '../files/line-changes.ts';
import type { LineChange, SiteChange, SiteForm } from '../model/site.ts';
import { refuseUnusablePhp } from '../php-choice.ts';
import { settleHttpsPort } from '../port-moves.ts';
import { requireCertificates } from '../site-certificates.ts';
import type { Workspace } from '../workspace.ts';
import { withAddressKept } from './kept-address.ts';
import { existingFolder } from './values.ts';
import { editSite, setProjectFolder } from './site-edit.ts';
import { readSiteFacts, type Surroundings } from './site-file.ts';

interface OpenSite {
  readonly name: string;
  readonly document: Document;
  readonly around: Surroundings;
}

async function openSite(workspace: Workspace, wanted: string): Promise<OpenSite> {
  const around = await workspace.surroundings();
  const { name, configFile } = workspace.siteFiles.find(wanted, around);
  return { name, document: await readDocument(configFile), around };
}

function edited({ name, document, around }: OpenSite, { changes, version }: SiteChange): Bytes {
  if (version !== undefined) refuseStale(document.path, document.content, version);
  return editSite(name, document.source, changes, around);
}

export async function getSiteForm(workspace: Workspace, wanted: string): Promise<SiteForm> {
  const { name, document, around } = await openSite(workspace, wanted);
  return { settings: readSiteFacts(name, document.source, around).settings, version: versionOf(document.content) };
}

export async function previewSiteChange(workspace: Workspace, change: SiteChange): Promise<LineChange[]> {
  const site = await openSite(workspace, change.name);
  const source = edited(site, change);
  const kept = await withAddressKept(workspace, await workspace.site(site.name), source, site.around);
  return lineChanges(site.document.source, kept?.source ?? source);
}

export async function changeSite(workspace: Workspace, change: SiteChange): Promise<SiteForm> {
  if (change.changes.php) await refuseUnusablePhp(change.changes.php);
  if (change.changes.https) await settleHttpsPort(workspace);
  await workspace.change(async () => {
    const site = await openSite(workspace, change.name);
    const source = edited(site, change);
    const { name, around, document } = site;
    const facts = readSiteFacts(name, source, around);
    const { documentRoot } = facts.settings;
    if (documentRoot !== readSiteFacts(name, document.source, around).settings.documentRoot) {
      await existingFolder('documentRoot', documentRoot);
    }
    await requireCertificates(workspace.layout, [{ name, configFile: document.path, ...facts }]);
    return [rewrite(document, source)];
  });
  return getSiteForm(workspace, change.name);
}

/** The document root keeps its place within the project, if the new folder has that place. */
export async function moveSite(workspace: Workspace, wanted: string, to: string): Promise<void> {
  await workspace.change(async () => {
    const folder = await existingFolder('folder', to);
    const { name, document, around } = await openSite(workspace, wanted);
    const old = readSiteFacts(name, document.source, around);
    const samePlace = path.join(folder, path.relative(old.folder, old.settings.documentRoot));
    const documentRoot = existsSync(samePlace) ? samePlace : folder;
    const source = editSite(name, document.source, { documentRoot }, around);
    return [rewrite(document, old.folder === old.settings.documentRoot ? source : setProjectFolder(source, folder))];
  });
}
