// What the user can do to a site's database. Whatever replaces or deletes data asks first.
import type { DatabaseImportReport, Snapshot } from '../../core/control/api.ts';
import { baseName } from '../format/path.ts';
import { count, dateAndTime } from '../format/quantity.ts';
import type { App } from '../state/app.svelte.ts';
import type { Confirmation, DumpFile } from '../state/database-tab.svelte.ts';
import { runJob } from './job.ts';
import { download, withUploaded } from './transfer.ts';

export const nameOfDump = (dump: DumpFile): string => (typeof dump === 'string' ? baseName(dump) : dump.name);

export function confirm(app: App, question: Confirmation): void {
  app.dialog = { is: 'confirm', question };
}

export function offerDump(app: App, site: string, dump: DumpFile): void {
  app.navigation.goToSite(site, 'Database');
  app.dialog = { is: 'dump', site, dump };
}

export function chooseDump(app: App, site: string): void {
  const { desktop } = app;
  const offer = (dump: DumpFile | undefined): void => {
    if (dump) offerDump(app, site, dump);
  };
  if (desktop) app.attempt(() => desktop.choosePath('file', 'Choose a SQL dump').then(offer));
  else {
    const input = Object.assign(document.createElement('input'), { type: 'file' });
    input.onchange = () => offer(input.files?.[0]);
    input.click();
  }
}

interface ImportChoices {
  readonly snapshot: boolean;
  readonly replace: boolean;
  readonly from?: string;
}

export function importDump(app: App, site: string, dump: DumpFile, { snapshot, replace, from }: ImportChoices): void {
  const name = nameOfDump(dump);
  const label = `Importing ${name}…`;
  void runJob(app, site, {
    label,
    lead: 'Nothing was imported.',
    canCancel: true,
    choose: (choice) => importDump(app, site, dump, { snapshot, replace, from: choice }),
    async run(steps) {
      const importFile = async (file: string): Promise<DatabaseImportReport> => {
        if (snapshot) {
          // The data may be that of a database which the site is only now getting back.
          await app.control.call('createDatabase', { site });
          await steps.snapshot();
        }
        return steps.follow(label, () => app.control.call('importDatabase', { site, file, replace, from }));
      };
      const upload = (file: File): Promise<DatabaseImportReport> => {
        const onProgress = (bytes: number): void => steps.show(`Reading ${name}…`, { bytes, totalBytes: file.size });
        return withUploaded(app.control, file, onProgress, importFile);
      };
      const { tables, notes } = await (typeof dump === 'string' ? importFile(dump) : upload(dump));
      return { text: `Imported ${count(tables.length, 'table')} from ${name}.`, notes };
    },
  });
}

export function exportDump(app: App, site: string, name: string): void {
  const write = (file: string): Promise<void> => app.control.call('exportDatabase', { site, file });
  app.attempt(async () => {
    const file = await app.desktop?.chooseSavePath(name);
    if (app.desktop && file === undefined) return;
    await runJob(app, site, {
      label: 'Exporting…',
      lead: 'Not exported.',
      async run() {
        await (file === undefined ? download(app.control, name, write) : write(file));
        return { text: `Exported ${file ?? name}.` };
      },
    });
  });
}

export function createDatabase(app: App, site: string): void {
  void runJob(app, site, {
    label: 'Creating the database…',
    lead: 'No database was made.',
    async run() {
      const { name, isNew } = await app.control.call('createDatabase', { site });
      return isNew ? undefined : { text: `This folder had the database ${name} before, and has it again.` };
    },
  });
}

export function deleteDatabase(app: App, site: string, database: string): void {
  confirm(app, {
    title: `Delete the database ${database}?`,
    text: 'All its tables and rows are deleted. Its snapshots stay.',
    verb: 'Delete',
    snapshot: true,
    run: (snapshot) =>
      void runJob(app, site, {
        label: 'Deleting…',
        lead: 'Not deleted.',
        async run(steps) {
          if (snapshot) await steps.snapshot();
          steps.show('Deleting…');
          await app.control.call('dropDatabase', { site });
          Object.assign(app.databases.of(site), { view: undefined, lastRun: undefined });
          return { text: `Deleted the database ${database}.` };
        },
      }),
  });
}

export function takeSnapshot(app: App, site: string): void {
  void runJob(app, site, {
    label: 'Taking a snapshot…',
    lead: 'No snapshot was taken.',
    run: (steps) => steps.snapshot().then(() => ({ text: 'Took a snapshot.' })),
  });
}

export function restoreSnapshot(app: App, site: string, { id, time }: Snapshot): void {
  const run = (snapshot: boolean): void =>
    void runJob(app, site, {
      label: 'Restoring…',
      lead: 'Not restored.',
      canCancel: true,
      async run(steps) {
        if (snapshot) await steps.snapshot();
        await steps.follow('Restoring…', () => app.control.call('restoreSnapshot', { site, id }));
        return { text: `Restored the snapshot of ${dateAndTime(time)}.` };
      },
    });
  if (app.workspace.site(site)?.database === undefined) run(false);
  else
    confirm(app, {
      title: `Restore the snapshot of ${dateAndTime(time)}?`,
      text: 'The database becomes exactly as it was then. Later changes are lost, and later tables are deleted.',
      verb: 'Restore',
      snapshot: true,
      run,
    });
}

export function deleteSnapshot(app: App, site: string, { id, time }: Snapshot): void {
  confirm(app, {
    title: `Delete the snapshot of ${dateAndTime(time)}?`,
    text: 'This can’t be undone. The database itself stays as it is.',
    verb: 'Delete',
    run: () =>
      app.attempt(() =>
        app.control.call('deleteSnapshot', { site, id }).finally(() => app.databases.of(site).refresh()),
      ),
  });
}
