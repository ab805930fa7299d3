// `roost add`.
import path from 'node:path';
import type { Controller, ProjectReport } from '../control/api.ts';
import { FailureError, toFailure } from '../workspace/failure-error.ts';
import { importWithProgress } from './database-import.ts';
import { addressesOf, harmless, print, printFinding, printPlace, printProblem } from './output.ts';
import type { SiteOptions } from './site-options.ts';
import { withWorkspace } from './workspace.ts';

export interface AddOptions extends SiteOptions {
  readonly name?: string;
  readonly root?: string;
  readonly https?: boolean;
  /** A dump, or true for an empty database. */
  readonly database?: string | true;
}

const importCommand = (site: string, dump: string): string =>
  harmless(`roost db import ${site} ${/^[\w./\\:-]+$/.test(dump) ? dump : `"${dump}"`}`);

async function giveDatabase(control: Controller, site: string, dump: string | undefined): Promise<void> {
  try {
    if (dump === undefined) {
      print(`It has the database ${(await control.api.createDatabase({ site })).name}.`);
      (await control.api.checkDatabase({ site })).forEach(printProblem);
    } else await importWithProgress(control, site, dump, { keepAddress: true });
  } catch (error) {
    const failure = toFailure(error);
    const [outcome, again] =
      dump === undefined
        ? ['it has no database', `roost db create ${site}`]
        : ['nothing was imported', importCommand(site, dump)];
    const message = `${failure.message}\nThe site is added, but ${outcome}. To try again, run: ${again}`;
    throw new FailureError({ ...failure, message });
  }
}

function offerDatabase(site: string, { database, dumps: [dump] }: ProjectReport, hasOne: boolean): void {
  if (database && !hasOne) {
    print(harmless(database.name === '' ? 'It uses a database.' : `It uses the database ${database.name}.`));
    printPlace(database, '  ');
    if (!dump) print(`To have Roost hold it, run: roost db import ${site} DUMP`);
  }
  if (dump && (database ?? hasOne)) print(`To import the dump in its folder, run: ${importCommand(site, dump.file)}`);
}

export const add = (given: string, { name, root, database, ...settings }: AddOptions): Promise<void> =>
  withWorkspace(async (control) => {
    const { api } = control;
    const folder = path.resolve(given);
    const dump = typeof database === 'string' && database !== '' ? path.resolve(database) : undefined;
    const { kind, reason } = await api.proposeSite({ folder });
    const { project, ...site } = await api.addSite({ folder, name, documentRoot: root, settings, dump });
    print(`Added ${site.name}: ${addressesOf(site)}`);
    print(harmless(`It serves ${site.documentRoot}${root === undefined ? ` (${kind}. ${reason})` : ''}`));
    project.findings.forEach(printFinding);
    if (project.findings.length > 0) print(`If that is wrong, change it with: roost set ${site.name}`);
    for (const file of project.hiddenDumps)
      print(harmless(`Roost won't serve the dump ${file}. Your host would, so don't upload it.`));
    site.problems.forEach(printProblem);
    if (database !== undefined) await giveDatabase(control, site.name, dump);
    if (dump === undefined) offerDatabase(site.name, project, database !== undefined);
    if ((await api.getState()).status !== 'running') print('Roost is not running. Start it with: roost start');
  });
