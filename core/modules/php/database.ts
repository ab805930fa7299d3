import type { Configuration } from '../../request/configuration.ts';
import { serviceSettings, type DatabaseAccess } from '../../request/local-services.ts';
import type { Request } from '../../request/request.ts';
import type { State } from '../../request/store.ts';

const asked: State<Map<string, Promise<DatabaseAccess>>, Configuration> = { create: () => new Map() };

/** Nothing for a site without one. */
export function databaseOf({ config, configuration }: Request): Promise<DatabaseAccess> | undefined {
  const { database } = config.get(serviceSettings);
  if (database === undefined) return undefined;
  const { localServices, state } = configuration;
  if (!localServices) throw new Error('RoostDatabase needs a workspace, and this server runs without one');
  const known = state.get(asked);
  let access = known.get(database);
  if (!access) {
    known.set(database, (access = localServices.database(database)));
    access.catch(() => known.delete(database));
  }
  return access;
}
