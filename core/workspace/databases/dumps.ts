// A site's database to and from files: imports, exports and snapshots.
import { stat } from 'node:fs/promises';
import path from 'node:path';
import { Snapshots, type Snapshot } from '../../services/database/snapshots.ts';
import { fail, FailureError, toFailure } from '../failure-error.ts';
import { linkTarget } from '../files/atomic-write.ts';
import type { DatabaseImportReport } from '../model/database.ts';
import type { Workspace } from '../workspace.ts';
import { formerDatabase } from './naming.ts';
import { attach, databaseOf } from './site-databases.ts';

interface Source {
  readonly file: string;
  /** Which database to take, from a dump of several. */
  readonly from?: string;
  /** Also drops what the dump doesn't have. */
  readonly replace?: boolean;
}

function requireFullPath(file: string): void {
  if (!path.isAbsolute(file)) fail('bad-input', 'The file must be a full path.', { field: 'file' });
}

/** Creates the database if the site has none. */
export async function importDatabase(
  workspace: Workspace,
  siteName: string,
  { file, from, replace }: Source,
): Promise<DatabaseImportReport & { readonly name: string }> {
  const site = (await workspace.site(siteName)).name;
  requireFullPath(file);
  if (!(await stat(file)).isFile()) fail('bad-input', `${file} is not a file.`, { field: 'file' });
  const { databases } = workspace;
  return databases.inTurn(site, async (service, signal) => {
    const attached = await attach(workspace, service, site);
    try {
      const report = await service.import({
        ...{ database: attached.name, file, from, replace, signal },
        onProgress: ({ bytes, totalBytes, table }) => databases.progress.emit({ site, bytes, totalBytes, table }),
      });
      return { ...report, name: attached.name };
    } catch (error) {
      await attached.undo().catch(() => undefined);
      throw error;
    }
  });
}

export async function exportDatabase(workspace: Workspace, siteName: string, file: string): Promise<void> {
  const site = await workspace.site(siteName);
  requireFullPath(file);
  // A new file takes its place, which must not happen to a link or a device.
  const target = await linkTarget(file);
  if ((await stat(file).catch(() => undefined))?.isFile() === false)
    fail('bad-input', `${file} is not a file.`, { field: 'file' });
  await workspace.databases.inTurn(site.name, (service) =>
    service.export(databaseOf(site), target).catch((error: unknown) => {
      // The system names the draft, of which the user knows nothing.
      throw error instanceof Error && 'syscall' in error ? new FailureError(toFailure(error, file)) : error;
    }),
  );
}

/** They outlast the database, so that a drop can be undone. */
export async function snapshotsOf(workspace: Workspace, siteName: string): Promise<Snapshots> {
  const site = await workspace.site(siteName);
  const database = databaseOf({ ...site, database: site.database ?? (await formerDatabase(workspace, site)) });
  return new Snapshots(path.join(workspace.layout.database, 'snapshots', database));
}

export async function takeSnapshot(workspace: Workspace, siteName: string): Promise<Snapshot> {
  const site = await workspace.site(siteName);
  const [database, snapshots] = [databaseOf(site), await snapshotsOf(workspace, siteName)];
  return workspace.databases.inTurn(site.name, (service) => snapshots.take((file) => service.export(database, file)));
}

/** The newest, without an id. */
export function restoreSnapshot(workspace: Workspace, site: string, id: string | undefined): Promise<Snapshot> {
  return workspace.databases.use(async () => {
    const snapshots = await snapshotsOf(workspace, site);
    const snapshot = snapshots.find(id);
    await importDatabase(workspace, site, { file: snapshots.fileOf(snapshot.id), replace: true });
    return snapshot;
  });
}
