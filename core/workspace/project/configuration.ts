// What a project's own files say of its database, its mail server and its address.
import { databasesIn, type ProjectDatabase } from './databases.ts';
import { mailServersIn, type MailServer } from './mail-servers.ts';
import { isElsewhere } from './servers.ts';
import { readSources, type ProjectFolders } from './sources.ts';
import { valuesNamed, type Stated } from './values.ts';

export interface ProjectConfiguration {
  /** Those that were read. */
  readonly files: readonly string[];
  readonly databases: readonly ProjectDatabase[];
  readonly mailServers: readonly MailServer[];
  /** Of the first source that has any, the values of the settings with such a name. */
  readonly find: (name: RegExp) => Stated[];
}

/** A value can be met several times, as when wp-config.php takes it from .env. */
function distinct<Server extends MailServer>(servers: readonly Server[]): Server[] {
  const isSame = (one: Server, other: Server): boolean => one.host === other.host && one.file === other.file;
  return servers.filter((server, at) => servers.findIndex((other) => isSame(server, other)) === at);
}

export async function readProjectConfiguration(folders: ProjectFolders): Promise<ProjectConfiguration> {
  const sources = await readSources(folders);
  return {
    files: [...new Set(sources.flatMap(({ files }) => files))],
    databases: distinct(sources.flatMap(({ values }) => databasesIn(values))),
    mailServers: distinct(sources.flatMap(({ values }) => mailServersIn(values))),
    find: (name) => sources.map(({ values }) => valuesNamed(values, name)).find((found) => found.length > 0) ?? [],
  };
}

/** The MySQL or MariaDB database that the project is set up for. Of one for each stage, that on this machine. */
export function mainDatabase({ databases }: ProjectConfiguration): ProjectDatabase | undefined {
  const usable = databases.filter(({ isMysql }) => isMysql);
  const first = usable.find(({ name }) => name !== '') ?? usable[0];
  return usable.find((one) => one.file === first?.file && one.name !== '' && !isElsewhere(one)) ?? first;
}

export const readProjectDatabase = async (folders: ProjectFolders): Promise<ProjectDatabase | undefined> =>
  mainDatabase(await readProjectConfiguration(folders));
