// Each call that reads or changes a database starts the database's server, if it isn't running.
import * as v from 'valibot';
import { listTables, readRows, runSql } from '../../services/database/browsing.ts';
import { withStandIn } from '../../services/database/default-collation.ts';
import { checkDatabases } from '../../workspace/databases/check.ts';
import { browse, getDatabaseConnection } from '../../workspace/databases/connection.ts';
import { takeAddressFromDump } from '../../workspace/databases/dump-address.ts';
import * as dumps from '../../workspace/databases/dumps.ts';
import { findDataLoss, runScript, stopScript } from '../../workspace/databases/scripts.ts';
import { getDatabaseState, nameDatabaseProgram } from '../../workspace/databases/server-choice.ts';
import { createDatabase, dropDatabase, findDatabase, listDatabases } from '../../workspace/databases/site-databases.ts';
import * as transfers from '../../workspace/databases/transfers.ts';
import { call, flag, none, port, text } from './call.ts';

const wholeNumber = (least: number, most: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.integer(), v.minValue(least), v.maxValue(most));

const site = text;
const ofSite = v.object({ site });
const sql = v.pipe(v.string(), v.maxLength(4 * 2 ** 20, 'The SQL is over 4 MB. Import it as a file.'));
const rowLimit = wholeNumber(1, 100_000);
const offset = wholeNumber(0, Number.MAX_SAFE_INTEGER);
const rowsQuery = v.object({
  site,
  table: text,
  offset,
  limit: rowLimit,
  orderBy: v.optional(text),
  descending: v.optional(flag),
});
const source = v.object({
  site,
  file: text,
  from: v.optional(text),
  replace: v.optional(flag),
  keepAddress: v.optional(flag),
});

export const databaseCalls = {
  /** Starts nothing. Ask again to notice a server that has been installed since. */
  getDatabaseState: call(none, ({ workspace }) => getDatabaseState(workspace)),
  /** A full path. Without one, Roost chooses. */
  setDatabaseProgram: call(v.object({ program: v.optional(text) }), ({ workspace }, { program }) =>
    nameDatabaseProgram(workspace, program),
  ),
  getDatabasePort: call(none, ({ workspace }) => workspace.databases.port.number()),
  setDatabasePort: call(v.object({ port }), ({ workspace }, given) => workspace.databases.port.choose(given.port)),

  listDatabases: call(none, ({ workspace }) => listDatabases(workspace)),
  /** The one that an import would go into. */
  findDatabase: call(ofSite, ({ workspace }, { site }) => findDatabase(workspace, site)),
  /** Does no harm to a site that has one. `name` may be that of a database that exists. */
  createDatabase: call(v.object({ site, name: v.optional(text) }), ({ workspace }, { site, name }) =>
    createDatabase(workspace, site, name),
  ),
  /** `site` may also be the name of a database that no site has. */
  dropDatabase: call(ofSite, async ({ workspace }, { site }) => ({ name: await dropDatabase(workspace, site) })),
  /** What would keep the site's scripts from reaching its database. */
  checkDatabase: call(ofSite, async ({ workspace }, { site }) =>
    checkDatabases(workspace, [await workspace.site(site)]),
  ),
  getDatabaseConnection: call(ofSite, ({ workspace }, { site }) => getDatabaseConnection(workspace, site)),

  listTables: call(ofSite, ({ workspace }, { site }) => browse(workspace, site, listTables)),
  readRows: call(rowsQuery, ({ workspace }, query) =>
    browse(workspace, query.site, (connection) => readRows(connection, query)),
  ),
  /** A result for each statement, with at most `limit` rows. Each call is a session of its own. */
  runSql: call(v.object({ site, sql, limit: v.optional(rowLimit) }), ({ workspace }, { site, sql, limit }) =>
    browse(workspace, site, (connection, standIn) => runSql(connection, withStandIn(sql, standIn), limit)),
  ),
  /** As `runSql`, for a screen: each answer has its line, and an error is reported with the answers before it. */
  runScript: call(v.object({ site, sql, limit: rowLimit }), ({ workspace }, { site, sql, limit }) =>
    runScript(workspace, site, sql, limit),
  ),
  stopScript: call(ofSite, ({ workspace }, { site }) => stopScript(workspace, site)),
  /** The statements that would replace or delete data. It runs none. */
  findDataLoss: call(v.object({ sql }), (_, { sql }) => findDataLoss(sql)),

  /**
   * Creates the database if the site has none. Progress comes as `databaseProgress`. Unless `keepAddress` is set, a site
   * that lacks a live address gets the dump's.
   */
  importDatabase: call(source, async ({ workspace }, given) => {
    const report = await dumps.importDatabase(workspace, given.site, given);
    const notes = given.keepAddress ? [] : await takeAddressFromDump(workspace, given.site, given.file);
    return { ...report, notes: [...report.notes, ...notes] };
  }),
  /** Of an import or a restore, whose own call then fails. */
  cancelImport: call(ofSite, async ({ workspace }, { site }) =>
    workspace.databases.cancel((await workspace.site(site)).name),
  ),
  /** Compressed, if the file's name ends in .gz. */
  exportDatabase: call(v.object({ site, file: text }), ({ workspace }, { site, file }) =>
    dumps.exportDatabase(workspace, site, file),
  ),

  /** A file in the workspace, which a browser fills for an import or reads after an export. */
  beginTransfer: call(v.object({ name: text }), ({ workspace }, { name }) =>
    transfers.beginTransfer(workspace.layout, name),
  ),
  addToTransfer: call(v.object({ id: text, base64: v.string() }), ({ workspace }, { id, base64 }) =>
    transfers.addToTransfer(workspace.layout, id, base64),
  ),
  readTransfer: call(v.object({ id: text, offset }), ({ workspace }, { id, offset }) =>
    transfers.readTransfer(workspace.layout, id, offset),
  ),
  endTransfer: call(v.object({ id: text }), ({ workspace }, { id }) => transfers.endTransfer(workspace.layout, id)),

  /** Oldest first. */
  listSnapshots: call(ofSite, async ({ workspace }, { site }) => (await dumps.snapshotsOf(workspace, site)).list()),
  takeSnapshot: call(ofSite, ({ workspace }, { site }) => dumps.takeSnapshot(workspace, site)),
  /** The newest, without an id. Progress comes as for an import. */
  restoreSnapshot: call(v.object({ site, id: v.optional(text) }), ({ workspace }, { site, id }) =>
    dumps.restoreSnapshot(workspace, site, id),
  ),
  deleteSnapshot: call(v.object({ site, id: text }), ({ workspace }, { site, id }) =>
    workspace.databases.use(async () => (await dumps.snapshotsOf(workspace, site)).delete(id)),
  ),
};
