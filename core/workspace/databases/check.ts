// What would keep a site from reaching its database.
import type { Problem } from '../model/failure.ts';
import type { SiteFile } from '../sites/site-files.ts';
import type { Workspace } from '../workspace.ts';
import { loginWarnings } from './project-login.ts';
import { getDatabaseState } from './server-choice.ts';

/** It starts no database. */
export async function checkDatabases(workspace: Workspace, all: readonly SiteFile[]): Promise<Problem[]> {
  const sites = all.filter(({ database, settings }) => database !== undefined && settings.enabled);
  if (!sites[0]) return [];
  const [{ failure }, port] = [await getDatabaseState(workspace), await workspace.databases.port.number()];
  const warnings = (await Promise.all(sites.map((site) => loginWarnings(site, port)))).flat();
  return failure ? [{ severity: 'error', message: failure.message, file: sites[0].configFile }, ...warnings] : warnings;
}
