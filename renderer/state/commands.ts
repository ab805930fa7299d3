// Things that the user can ask for from more than one place.
import type { Fix } from '../../core/control/api.ts';
import type { MenuCommand } from '../../core/control/desktop.ts';
import type { App } from './app.svelte.ts';

export function addSite(app: App): void {
  app.attempt(async () => {
    const folder = await app.choosePath({ kind: 'folder', title: 'Choose a project folder' });
    if (folder) app.dialog = { is: 'add', folder };
  });
}

export function importSites(app: App): void {
  app.attempt(async () => {
    const file = await app.choosePath({ kind: 'file', title: 'Choose an Apache configuration file' });
    if (file) app.dialog = { is: 'import', file };
  });
}

/** Shows a site that was just made. Asking for the list makes the host announce it. */
export async function showNewSite(app: App, name: string): Promise<void> {
  await app.control.call('listSites');
  app.navigation.goToSite(name, 'Settings');
}

export function removeSite(app: App, name: string): void {
  app.attempt(async () => {
    const { undoToken } = await app.control.call('removeSite', { name });
    const restore = async (): Promise<void> =>
      showNewSite(app, (await app.control.call('undoRemoveSite', { undoToken })).name);
    app.formChanges.delete(name);
    app.databases.forget(name);
    app.toasts.show({ text: `Removed ${name}. Its folder is untouched.`, undo: () => app.attempt(restore) });
  });
}

export function controlServer(app: App, call: 'start' | 'stop' | 'restart'): void {
  app.attempt(() => app.control.call(call));
}

/** Whether the fix was carried out, which it isn't if the user cancels. */
export async function applyFix(app: App, fix: Fix): Promise<boolean> {
  if (fix.kind === 'find-folder') {
    const folder = await app.choosePath({ kind: 'folder', title: `Where is ${fix.site} now?` });
    if (!folder) return false;
    await app.control.call('moveSite', { name: fix.site, folder });
  } else await app.control.call('applyFix', { fix });
  app.workspace.filesChanged();
  return true;
}

export function runMenuCommand(app: App, command: MenuCommand): void {
  if (command === 'add-site') addSite(app);
  else if (command === 'import') importSites(app);
  else if (command === 'palette') app.dialog ??= { is: 'palette' };
  else app.navigation.go({ page: command });
}
