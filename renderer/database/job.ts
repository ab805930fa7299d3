// Work on the whole of a site's database, of which the tab shows one at a time.
import { failureOf } from '../connection/failure.ts';
import type { App } from '../state/app.svelte.ts';
import type { Job, JobResult } from '../state/database-tab.svelte.ts';

export interface Steps {
  /** Throws if the user has cancelled. */
  show(label: string, progress?: Job['progress']): void;
  /** For an import or a restore, whose progress the host reports. */
  follow<Result>(label: string, call: () => Promise<Result>): Promise<Result>;
  snapshot(): Promise<void>;
}

interface Plan {
  readonly label: string;
  /** What a failure means, such as "Not imported." */
  readonly lead: string;
  readonly canCancel?: boolean;
  /** Goes on, after a failure that gives the user a choice. */
  readonly choose?: (choice: string) => void;
  readonly run: (steps: Steps) => Promise<JobResult | undefined>;
}

function announce(app: App, site: string, result: JobResult | undefined): void {
  const { screen } = app.navigation;
  if (!result || (screen.page === 'site' && screen.name === site && screen.tab === 'Database')) return;
  if ('text' in result) app.toasts.show({ text: `${site}: ${result.text}` });
  else {
    const message = `${site}: ${result.lead} ${result.failure.message}`;
    app.toasts.show({ failure: { ...result.failure, message } });
  }
}

export async function runJob(app: App, site: string, { label, lead, canCancel, choose, run }: Plan): Promise<void> {
  const { control } = app;
  const tab = app.databases.of(site);
  if (tab.job) {
    app.toasts.show({ text: 'The database is busy. Try again when its work is done.' });
    return;
  }
  const cancelling = new AbortController();
  const { signal } = cancelling;
  const cancel = (): void => {
    cancelling.abort();
    tab.job = { label: 'Cancelling…' };
    app.attempt(() => control.call('cancelImport', { site }));
  };
  const show: Steps['show'] = (label, progress) => {
    signal.throwIfAborted();
    tab.job = { label, progress, cancel: canCancel ? cancel : undefined };
  };
  const steps: Steps = {
    show,
    follow(label, call) {
      show(label);
      const unsubscribe = control.subscribe('databaseProgress', (progress) => {
        if (progress.site === site && !signal.aborted) show(label, progress);
      });
      return call().finally(unsubscribe);
    },
    async snapshot() {
      show('Taking a snapshot…');
      await control.call('takeSnapshot', { site });
    },
  };
  tab.result = undefined;
  tab.isCreating = app.workspace.site(site)?.database === undefined;
  show(label);
  const result = await run(steps).catch((error: unknown): JobResult => {
    if (signal.aborted) return { text: 'Cancelled. The database is as it was.' };
    return { lead, failure: failureOf(error), choose };
  });
  // Asking for the list makes the host announce whether the site has a database now.
  await control.call('listSites').catch(() => undefined);
  [tab.job, tab.isCreating, tab.result] = [undefined, false, result];
  tab.refresh();
  announce(app, site, result);
}
