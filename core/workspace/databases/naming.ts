// Which database a site gets.
import { isDatabaseName } from '../../request/local-services.ts';
import type { SiteFile } from '../sites/site-files.ts';
import type { Workspace } from '../workspace.ts';
import { projectLoginOf } from './project-login.ts';
import { readRecord } from './record.ts';

/** The one that was made for its project before, unless another site has it now. */
export async function formerDatabase(workspace: Workspace, site: SiteFile): Promise<string | undefined> {
  const [{ owners = [] }, sites] = await Promise.all([readRecord(workspace.layout), workspace.sites()]);
  const own = owners.filter(
    ({ database, folder }) => folder === site.folder && !sites.some((other) => other.database === database),
  );
  return (own.findLast((owner) => owner.site === site.name) ?? own.at(-1))?.database;
}

/** The project's own name for it, or else the site's. Never one that another project's data or snapshots have. */
export async function nameFor(workspace: Workspace, site: SiteFile, stored: readonly string[]): Promise<string> {
  const former = await formerDatabase(workspace, site);
  if (former !== undefined) return former;
  const [{ owners = [] }, sites] = await Promise.all([readRecord(workspace.layout), workspace.sites()]);
  const used = [...stored, ...[...owners, ...sites].flatMap(({ database }) => database ?? [])];
  // Each is a folder, and many disks ignore case.
  const isFree = (name: string): boolean =>
    isDatabaseName(name) && !used.some((other) => other.toLowerCase() === name.toLowerCase());
  const own = (await projectLoginOf(site))?.name ?? '';
  if (isFree(own)) return own;
  const base = site.name.replace(/\W/g, '_').slice(0, 56);
  let name = base;
  for (let count = 2; !isFree(name); count++) name = `${base}_${count}`;
  return name;
}
