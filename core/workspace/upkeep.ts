// What goes on by itself for as long as a process hosts the workspace: hand edits, parked folders, certificates.
import { toFailure, toProblem } from './failure-error.ts';
import { FileWatch, whyWatchFailed } from './file-watch.ts';
import { readContent, versionOf } from './files/document.ts';
import { watchParkedFolders } from './sites/parked-watch.ts';
import { isFolderSettings } from './sites/htaccess-files.ts';
import type { SiteList } from './sites/site-list.ts';
import type { Workspace } from './workspace.ts';

/** Loading renews the certificates that are near their end. */
const RENEWAL_CHECK_MS = 24 * 60 * 60 * 1000;

async function applyHandEdits(workspace: Workspace, files: readonly string[]): Promise<void> {
  const foreign: string[] = [];
  for (const file of files) {
    if (workspace.ownWrites.get(file) === versionOf(await readContent(file).catch(() => undefined))) continue;
    workspace.ownWrites.delete(file);
    foreign.push(file);
  }
  if (!foreign.every(isFolderSettings)) await workspace.reload();
  if (foreign.length > 0) workspace.filesChanged.emit(foreign);
}

/** Gives the function that ends it. */
export async function startUpkeep(workspace: Workspace, sites: SiteList): Promise<() => Promise<void>> {
  const report = (error: unknown): void => workspace.notify(toProblem(toFailure(error)));
  workspace.databases.isHosted = true;
  const watch = new FileWatch(workspace.layout, {
    changed: (files) => void applyHandEdits(workspace, files).catch(report),
    failed(error) {
      const why = whyWatchFailed(error);
      workspace.notify({
        severity: 'warning',
        message: `Roost can't notice every hand edit, so restart the server after one. ${why}`,
      });
    },
  });
  const renewal = setInterval(() => void workspace.reload(), RENEWAL_CHECK_MS);
  const subscriptions = [
    workspace.loaded.subscribe(({ files }) => watch.include(files.keys())),
    sites.htaccessFound.subscribe((files) => watch.include(files)),
  ];
  await watch.ready;
  const stopParking = await watchParkedFolders(workspace);
  return async () => {
    clearInterval(renewal);
    for (const unsubscribe of subscriptions) unsubscribe();
    await Promise.all([watch.close(), stopParking()]);
  };
}
