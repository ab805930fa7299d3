// `roost db`.
import { mkdtemp, open, rm } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Controller, SqlResult } from '../control/api.ts';
import { FailureError } from '../workspace/failure-error.ts';
import { harmless, print, printError, printJson, printProblem, table, type Format } from './output.ts';
import { importWithProgress, withProgress, type ImportFlags } from './database-import.ts';
import { withWorkspace } from './workspace.ts';

const withDatabase = (command: (control: Controller) => Promise<void>): Promise<void> =>
  withWorkspace((control) => {
    control.subscribe('database', (status) => {
      if (status === 'waiting') printError('Waiting for another command that is using the database.');
    });
    return command(control);
  });

const megabytes = (bytes: number): string => `${(bytes / 2 ** 20).toFixed(1)} MB`;

export const create = (site: string, { name }: { name?: string }): Promise<void> =>
  withDatabase(async ({ api }) => {
    const made = await api.createDatabase({ site, name });
    print(made.isNew ? `Created the database ${made.name}.` : `${site} has the database ${made.name}, which exists.`);
    print("The site's PHP reaches it at localhost, with any user and password.");
    (await api.checkDatabase({ site })).forEach(printProblem);
  });

export const url = (site: string, { json }: Format): Promise<void> =>
  withDatabase(async ({ api }) => {
    const connection = await api.getDatabaseConnection({ site });
    if (json) printJson(connection);
    else print(connection.url);
    if ((await api.getState()).status !== 'running') printError('It answers while Roost runs. Run: roost start');
  });

export const list = ({ json }: Format): Promise<void> =>
  withDatabase(async ({ api }) => {
    const databases = await api.listDatabases();
    const rows = databases.map(({ name, sites, tables, bytes }) => [
      name,
      sites.join(', ') || '(no site)',
      `${tables} ${tables === 1 ? 'table' : 'tables'}`,
      megabytes(bytes),
    ]);
    if (json) printJson(databases.map((database) => ({ ...database, site: database.sites[0] ?? null })));
    else print(rows.length > 0 ? table(rows).join('\n') : 'No databases yet. Make one with: roost db create SITE');
  });

export const drop = (site: string): Promise<void> =>
  withDatabase(async ({ api }) => print(`Dropped the database ${(await api.dropDatabase({ site })).name}.`));

function describeResult({ columns, rows, affectedRows }: SqlResult): string {
  if (columns.length === 0) return `${affectedRows} ${affectedRows === 1 ? 'row' : 'rows'} affected.`;
  const cells = rows.map((row) => row.map((cell) => String(cell ?? 'NULL').replaceAll('\n', '\\n')));
  return table([columns, ...cells]).join('\n');
}

export const query = (site: string, sql: string, { json }: Format): Promise<void> =>
  withDatabase(async ({ api }) => {
    const results = await api.runSql({ site, sql });
    const { columns = [], rows = [] } = results.findLast((result) => result.columns.length > 0) ?? {};
    if (json) printJson(rows.map((row) => Object.fromEntries(columns.map((name, at) => [name, row[at]]))));
    else print(results.map(describeResult).join('\n\n'));
  });

export const importFile = (site: string, file: string, flags: ImportFlags): Promise<void> =>
  withDatabase((control) => importWithProgress(control, site, file, flags));

/** By way of a file, so that a failure prints no half of a dump, and a slow reader holds up nothing. */
export async function exportSql(site: string, { output }: { output?: string }): Promise<void> {
  if (output !== undefined) return withDatabase(({ api }) => api.exportDatabase({ site, file: path.resolve(output) }));
  const folder = await mkdtemp(path.join(os.tmpdir(), 'roost-export-'));
  const file = path.join(folder, 'dump.sql');
  const dump = await withDatabase(({ api }) => api.exportDatabase({ site, file }))
    .then(() => open(file))
    .finally(() => rm(folder, { recursive: true, force: true }).catch(() => undefined));
  await pipeline(dump.createReadStream(), process.stdout, { end: false });
}

export const snapshot = (site: string, flags: Format & { list?: boolean; delete?: string }): Promise<void> =>
  withDatabase(async ({ api }) => {
    if (flags.delete !== undefined) {
      await api.deleteSnapshot({ site, id: flags.delete });
      print(`Deleted the snapshot ${flags.delete}.`);
    } else if (flags.list) {
      const all = await api.listSnapshots({ site });
      const rows = all.map(({ id, time, bytes }) => [id, new Date(time).toLocaleString(), megabytes(bytes)]);
      if (flags.json) printJson(all);
      else print(rows.length > 0 ? table(rows).join('\n') : 'No snapshots yet.');
    } else {
      const taken = await api.takeSnapshot({ site });
      if (flags.json) printJson(taken);
      else print(taken.id);
    }
  });

export const restore = (site: string, id: string | undefined): Promise<void> =>
  withDatabase(async (control) => {
    const restored = await withProgress(control, site, () => control.api.restoreSnapshot({ site, id }));
    print(`Restored the snapshot ${restored.id}.`);
  });

export const server = (given: string | undefined, { json }: Format): Promise<void> =>
  withDatabase(async ({ api }) => {
    const program = given === undefined || given === 'auto' ? undefined : path.resolve(given);
    const state = await (given === undefined ? api.getDatabaseState() : api.setDatabaseProgram({ program }));
    if (json) printJson(state);
    else if (state.server)
      print(`${state.server.kind} ${state.server.version} (${harmless(state.server.program)}), ${state.status}`);
    if (state.failure) throw new FailureError(state.failure);
  });

export const port = (number: number | undefined): Promise<void> =>
  withDatabase(async ({ api }) => {
    if (number !== undefined) await api.setDatabasePort({ port: number });
    print(number === undefined ? String(await api.getDatabasePort()) : `The database's port is now ${number}.`);
  });
