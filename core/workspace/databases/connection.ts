// The ways into a site's database other than its PHP.
import type { Connection } from 'mysql2/promise';
import type { DatabaseConnection } from '../model/database.ts';
import type { Workspace } from '../workspace.ts';
import { urlOf } from './project-login.ts';
import { databaseOf } from './site-databases.ts';

export async function getDatabaseConnection(workspace: Workspace, site: string): Promise<DatabaseConnection> {
  const name = databaseOf(await workspace.site(site));
  const account = await workspace.databases.use((service) => service.accountOf(name));
  const port = await workspace.databases.port.number();
  return { url: urlOf(account, port), host: '127.0.0.1', port, ...account };
}

export async function browse<T>(
  workspace: Workspace,
  site: string,
  work: (connection: Connection, standIn?: string) => Promise<T>,
): Promise<T> {
  const database = databaseOf(await workspace.site(site));
  return workspace.databases.use((service) => service.browse(database, work));
}
