import { existsSync } from 'node:fs';
import { mkdir, readdir, rm } from 'node:fs/promises';
import path from 'node:path';
import { toBuffer } from '../../text/bytes.ts';
import { fail } from '../failure-error.ts';
import { writeAtomically } from '../files/atomic-write.ts';
import { readContent } from '../files/document.ts';
import { siteFileOf } from '../layout.ts';
import type { NewSite, ProjectReport, SiteProposal } from '../model/site.ts';
import { refuseUnusablePhp } from '../php-choice.ts';
import { settleHttpsPort } from '../port-moves.ts';
import { requireCertificates } from '../site-certificates.ts';
import type { Workspace } from '../workspace.ts';
import { detectProject, indexFileIn } from './detect.ts';
import { settingsFrom } from './host-settings.ts';
import { freeName, holderOf } from './names.ts';
import { newSiteText } from './new-site.ts';
import { editSite } from './site-edit.ts';
import { localOrigin, readSiteFacts } from './site-file.ts';
import type { SiteFile } from './site-files.ts';
import { existingFile, existingFolder, nameFromFolder, siteName } from './values.ts';

const MOST_REMOVED_KEPT = 50;

async function propose(given: string, sites: readonly SiteFile[]): Promise<SiteProposal> {
  const folder = await existingFolder('folder', given);
  const existingSite = sites.find((site) => site.folder === folder)?.name;
  return { folder, name: freeName(nameFromFolder(folder), sites), existingSite, ...detectProject(folder) };
}

export const proposeSite = async (workspace: Workspace, folder: string): Promise<SiteProposal> =>
  propose(folder, await workspace.sites());

function refuseTaken(name: string, sites: readonly SiteFile[]): void {
  const holder = holderOf(name, sites);
  if (!holder) return;
  const message = `The name ${name} is taken by the site in ${holder.configFile}. Choose another, such as ${freeName(name, sites)}.`;
  fail('bad-input', message, { field: 'name' });
}

async function documentRootFor(proposal: SiteProposal, given: string | undefined): Promise<string> {
  return given === undefined
    ? proposal.documentRoot
    : existingFolder('documentRoot', path.resolve(proposal.folder, given));
}

/** Reads the project as it would be added. Findings of what `settings` states are left out. */
export async function inspectNewSite(workspace: Workspace, wanted: NewSite): Promise<ProjectReport> {
  const proposal = await proposeSite(workspace, wanted.folder);
  const folders = { folder: proposal.folder, documentRoot: await documentRootFor(proposal, wanted.documentRoot) };
  const origin = localOrigin(siteName(wanted.name ?? proposal.name), await workspace.surroundings());
  const dump = wanted.dump === undefined ? undefined : await existingFile('dump', wanted.dump);
  const report = await (await import('../project/inspection.ts')).inspectProject(folders, origin, dump);
  return { ...report, findings: report.findings.filter(({ setting }) => wanted.settings?.[setting] === undefined) };
}

export async function addSite(
  workspace: Workspace,
  wanted: NewSite,
): Promise<{ name: string; project: ProjectReport }> {
  const { settings = {} } = wanted;
  // Ahead of the lock, since a large dump takes a while.
  const project = await inspectNewSite(workspace, wanted);
  if (settings.php) await refuseUnusablePhp(settings.php);
  if (settings.https) await settleHttpsPort(workspace);
  let name = '';
  await workspace.change(async () => {
    const [sites, around] = await Promise.all([workspace.sites(), workspace.surroundings()]);
    const proposal = await propose(wanted.folder, sites);
    if (wanted.name === undefined && proposal.existingSite !== undefined) {
      const message = `This folder is already served as ${proposal.existingSite}. To serve it twice, give the second site a name.`;
      fail('bad-input', message, { field: 'name' });
    }
    name = siteName(wanted.name ?? proposal.name);
    refuseTaken(name, sites);
    const documentRoot = await documentRootFor(proposal, wanted.documentRoot);
    // A proxy or a fallback that was detected belongs to the document root that was detected.
    const plan = documentRoot === proposal.documentRoot ? proposal : { folder: proposal.folder, documentRoot };
    const listings = indexFileIn(documentRoot) === undefined;
    const host = { ...settings, ...settingsFrom(project.findings) };
    const plain = newSiteText({ ...plan, name, listings, host, hiddenDumps: project.hiddenDumps });
    const text = editSite(name, plain, { php: settings.php, https: settings.https }, around);
    const configFile = siteFileOf(workspace.layout, name);
    if (settings.https)
      await requireCertificates(workspace.layout, [{ name, configFile, ...readSiteFacts(name, text, around) }]);
    return [{ path: configFile, before: undefined, after: toBuffer(text) }];
  });
  return { name, project };
}

/** Keeps a copy of the site's file, whose name is the token for undoing. The project's folder isn't touched. */
export async function removeSite(workspace: Workspace, name: string): Promise<string> {
  const { removed } = workspace.layout;
  let token = '';
  await workspace.change(async () => {
    const site = await workspace.site(name);
    const content = await readContent(site.configFile);
    token = `${Date.now()}-${site.name}.conf`;
    await mkdir(removed, { recursive: true });
    await writeAtomically(path.join(removed, token), content ?? '');
    for (const old of (await readdir(removed)).sort().slice(0, -MOST_REMOVED_KEPT)) await rm(path.join(removed, old));
    return [{ path: site.configFile, before: content, after: undefined }];
  });
  return token;
}

/** Gives the site's name. */
export async function undoRemoveSite(workspace: Workspace, token: string): Promise<string> {
  const name = /^\d+-([^/\\]+)\.conf$/.exec(token)?.[1];
  const copy = path.join(workspace.layout.removed, token);
  if (name === undefined || !existsSync(copy)) fail('not-found', 'This removal can no longer be undone.');
  await workspace.change(async () => {
    refuseTaken(name, await workspace.sites());
    return [
      {
        path: siteFileOf(workspace.layout, name),
        before: undefined,
        after: await readContent(copy),
        mayBeBroken: true,
      },
    ];
  });
  await rm(copy, { force: true });
  return name;
}
