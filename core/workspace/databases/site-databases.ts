// Gives a site a database, and takes it away.
import { DATABASE_NAME_RULE, isDatabaseName } from '../../request/local-services.ts';
import type { DatabaseService } from '../../services/database/service.ts';
import { fail } from '../failure-error.ts';
import { readDocument, rewrite, type FileChange } from '../files/document.ts';
import type { DatabaseEntry } from '../model/database.ts';
import { setDatabase } from '../sites/site-edit.ts';
import type { SiteFile } from '../sites/site-files.ts';
import type { Workspace } from '../workspace.ts';
import { nameFor } from './naming.ts';
import { changeRecord } from './record.ts';

export function databaseOf({ name, database, configFile }: SiteFile): string {
  if (database === undefined)
    fail('not-found', `The site ${name} has no database. Give it one with: roost db create ${name}`);
  if (!isDatabaseName(database)) fail('configuration', DATABASE_NAME_RULE, { file: configFile });
  return database;
}

async function lineChange(workspace: Workspace, site: SiteFile, database: string | undefined): Promise<FileChange> {
  const document = await readDocument(site.configFile);
  return rewrite(document, setDatabase(document.source, database, await workspace.surroundings()));
}

const takeLineOut = (workspace: Workspace, site: string): Promise<void> =>
  workspace.change(async () => [await lineChange(workspace, await workspace.site(site), undefined)]);

export interface Attached {
  readonly name: string;
  /** False if the site had it already, or has got back one that was there. */
  readonly isNew: boolean;
  /** For when the work that it was made for has failed. */
  undo(): Promise<void>;
}

/** The caller has the site's turn. */
export async function attach(
  workspace: Workspace,
  service: DatabaseService,
  siteName: string,
  wanted?: string,
): Promise<Attached> {
  if (wanted !== undefined && !isDatabaseName(wanted)) fail('bad-input', DATABASE_NAME_RULE, { field: 'name' });
  const stored = (await service.list()).map(({ name }) => name);
  const before = await workspace.site(siteName);
  await workspace.change(async () => {
    const site = await workspace.site(siteName);
    if (site.database === undefined)
      return [await lineChange(workspace, site, wanted ?? (await nameFor(workspace, site, stored)))];
    if ((wanted ?? site.database) === site.database) return [];
    fail('refused', `The site ${site.name} has the database ${site.database}. To swap it, change its RoostDatabase.`);
  });
  const site = await workspace.site(siteName);
  const name = databaseOf(site);
  await changeRecord(workspace.layout, ({ owners = [] }) => ({
    owners: [
      ...owners.filter(({ database, folder }) => database !== name || folder !== site.folder),
      { database: name, site: site.name, folder: site.folder },
    ],
  }));
  await service.create(name);
  const isNew = !stored.includes(name);
  const undo = async (): Promise<void> => {
    if (before.database !== undefined) return;
    await takeLineOut(workspace, siteName);
    if (isNew) await service.drop(name);
  };
  return { name, isNew, undo };
}

export async function createDatabase(
  workspace: Workspace,
  site: string,
  wanted?: string,
): Promise<Omit<Attached, 'undo'>> {
  const siteName = (await workspace.site(site)).name;
  const { name, isNew } = await workspace.databases.inTurn(siteName, (service) =>
    attach(workspace, service, siteName, wanted),
  );
  return { name, isNew };
}

/** The site's database, or else the one that it would get, which may be one that its folder had before. */
export async function findDatabase(workspace: Workspace, siteName: string): Promise<{ name: string; tables: number }> {
  const site = await workspace.site(siteName);
  const stored = await listDatabases(workspace);
  const taken = stored.map(({ name }) => name);
  const name = site.database ?? (await nameFor(workspace, site, taken));
  return { name, tables: stored.find((one) => one.name === name)?.tables ?? 0 };
}

export async function listDatabases(workspace: Workspace): Promise<DatabaseEntry[]> {
  const sites = await workspace.sites();
  const stored = await workspace.databases.use((service) =>
    service.server.hasData() ? service.list() : Promise.resolve([]),
  );
  const names = new Set([...stored.map(({ name }) => name), ...sites.flatMap(({ database }) => database ?? [])]);
  return [...names].sort().map((name) => ({
    ...(stored.find((one) => one.name === name) ?? { name, tables: 0, bytes: 0 }),
    sites: sites.filter(({ database }) => database === name).map((site) => site.name),
  }));
}

/** Takes a site, or the name of a database that has none. Its snapshots stay. Gives the database's name. */
export async function dropDatabase(workspace: Workspace, given: string): Promise<string> {
  const sites = await workspace.sites();
  const isOrphan =
    !sites.some(({ name, database }) => name === given && database !== undefined) &&
    (await listDatabases(workspace)).some((entry) => entry.name === given && entry.sites.length === 0);
  if (isOrphan) return workspace.databases.use((service) => service.drop(given).then(() => given));
  const { name } = await workspace.site(given);
  return workspace.databases.inTurn(name, async (service) => {
    const database = databaseOf(await workspace.site(name));
    const other = sites.find((site) => site.database === database && site.name !== name);
    if (other)
      fail('refused', `The site ${other.name} uses ${database} too. Take RoostDatabase out of its file first.`);
    // Nothing is touched unless the server can start.
    await service.list();
    await takeLineOut(workspace, name);
    await service.drop(database);
    return database;
  });
}
