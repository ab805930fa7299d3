import { failureOf } from '../../connection/failure.ts';
import { count } from '../../format/quantity.ts';
import type { App } from '../../state/app.svelte.ts';
import { confirm } from '../actions.ts';

export const MOST_ROWS = 1000;
const MOST_LISTED = 5;

/** Asks first, if a statement would replace or delete data. */
export async function runSql(app: App, site: string, sql: string): Promise<void> {
  const { control } = app;
  const tab = app.databases.of(site);
  const text = tab.sql;

  async function attempt(work: () => Promise<void>): Promise<void> {
    if (tab.isRunningSql) return;
    [tab.isRunningSql, tab.sqlFailure] = [true, undefined];
    try {
      await work();
    } catch (error) {
      [tab.lastRun, tab.sqlFailure] = [undefined, failureOf(error)];
    } finally {
      tab.isRunningSql = false;
    }
  }

  async function run(snapshot: boolean): Promise<void> {
    const stopping = new AbortController();
    tab.lastRun = undefined;
    tab.stopSql = () => {
      stopping.abort(new Error('It was stopped before anything had run.'));
      app.attempt(() => control.call('stopScript', { site }));
    };
    try {
      if (snapshot) await control.call('takeSnapshot', { site });
      stopping.signal.throwIfAborted();
      tab.lastRun = { text, report: await control.call('runScript', { site, sql, limit: MOST_ROWS }) };
    } finally {
      tab.stopSql = undefined;
      tab.refresh();
    }
  }

  await attempt(async () => {
    const risky = await control.call('findDataLoss', { sql });
    if (risky.length === 0) return run(false);
    const listed = risky.slice(0, MOST_LISTED).map(({ line, sql }) => {
      const words = sql.trim().replace(/\s+/g, ' ');
      return `Line ${line}: ${words.length > 120 ? `${words.slice(0, 120)}…` : words}`;
    });
    const more = risky.length - listed.length;
    confirm(app, {
      title: 'Run SQL that replaces or deletes data?',
      text: 'Only a snapshot can bring it back.',
      listing: [...listed, ...(more > 0 ? [`and ${count(more, 'other statement')}`] : [])].join('\n'),
      verb: 'Run',
      snapshot: false,
      run: (snapshot) => void attempt(() => run(snapshot)),
    });
  });
}
