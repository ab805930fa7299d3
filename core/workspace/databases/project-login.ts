// Where a project expects its database, and how far its scripts can be led from there to the workspace's.
import path from 'node:path';
import { hasSocketFiles } from '../../platform/private-sockets.ts';
import type { DatabaseAccess } from '../../request/local-services.ts';
import type { Account } from '../../services/database/accounts.ts';
import type { Problem } from '../model/failure.ts';
import {
  mainDatabase,
  readProjectConfiguration,
  readProjectDatabase,
  type ProjectConfiguration,
} from '../project/configuration.ts';
import type { ProjectDatabase } from '../project/databases.ts';
import { isElsewhere } from '../project/servers.ts';
import type { ProjectFolders } from '../project/sources.ts';
import type { Stated } from '../project/values.ts';
import type { SiteFile } from '../sites/site-files.ts';

export const MYSQL_PORT = 3306;

const foldersOf = ({ folder, settings }: SiteFile): ProjectFolders => ({ folder, documentRoot: settings.documentRoot });

const configurationOf = (site: SiteFile): Promise<ProjectConfiguration> => readProjectConfiguration(foldersOf(site));

export const projectLoginOf = (site: SiteFile): Promise<ProjectDatabase | undefined> =>
  readProjectDatabase(foldersOf(site));

/** Any user of the machine can try passwords on the port. */
export function isHardToGuess({ password, user, name }: Pick<ProjectDatabase, 'password' | 'user' | 'name'>): boolean {
  const obvious = [user, name, 'pass', 'secret', 'root', 'admin', 'mysql', 'change', 'qwert', '1234', 'abcd'];
  const holdsObvious = obvious.some((word) => word !== '' && password.toLowerCase().includes(word.toLowerCase()));
  return password.length >= 12 && new Set(password).size >= 8 && !holdsObvious;
}

export const urlOf = ({ user, password, database }: Account, port: number): string =>
  `mysql://${user}:${password}@127.0.0.1:${port}/${database}`;

const inDotenv = ({ find }: ProjectConfiguration, variable: string): Stated | undefined =>
  find(new RegExp(`^${variable}$`, 'i')).find(({ file }) => path.basename(file).startsWith('.env'));

const URL_VARIABLES = ['DATABASE_URL', 'DB_URL'];

/** These are set only where the project has them for MySQL, since they could otherwise name a SQLite file. */
function variablesFor(project: ProjectConfiguration, account: Account, port: number): Record<string, string> {
  const variables: Record<string, string> = inDotenv(project, 'DB_DATABASE') ? { DB_DATABASE: account.database } : {};
  for (const name of URL_VARIABLES) {
    const url = inDotenv(project, name)?.value ?? '';
    if (!/^[\w+]*(?:mysql|maria)/.test(url)) continue;
    const options = (/\?(\w+=[^@]*)$/.exec(url)?.[1]?.split('&') ?? []).filter(
      (one) => !one.startsWith('unix_socket='),
    );
    variables[name] = urlOf(account, port) + (options.length > 0 ? `?${options.join('&')}` : '');
  }
  return variables;
}

/** Of the sites that share a database. */
export async function expectationsOf(
  sites: readonly SiteFile[],
  account: Account,
  port: number,
): Promise<Pick<DatabaseAccess, 'expectedPorts' | 'variables'>> {
  const expected = { expectedPorts: [MYSQL_PORT], variables: {} };
  for (const project of await Promise.all(sites.map(configurationOf))) {
    const login = mainDatabase(project);
    if (login?.port !== undefined && !isElsewhere(login)) expected.expectedPorts.push(login.port);
    if (login) Object.assign(expected.variables, variablesFor(project, account, port));
  }
  return expected;
}

/** A line that names this machine in a way that the machine's PHP may follow past the database, which has `port`. */
export async function loginWarnings(
  site: SiteFile,
  port: number,
  platform: NodeJS.Platform = process.platform,
): Promise<Problem[]> {
  const project = await configurationOf(site);
  const login = mainDatabase(project);
  if (!login || isElsewhere(login) || site.settings.php === 'embedded') return [];
  const { host, socket, file, line } = login;
  const wanted = login.port ?? MYSQL_PORT;
  const isReplaced = ['DB_HOST', ...URL_VARIABLES].some((name) => inDotenv(project, name)?.file === file);
  const isWordPress = project.find(/^\$?table_prefix$/).length > 0 && project.find(/^db_host$/).length > 0;
  const mayUsePort = socket === undefined && isHardToGuess(login);
  const usesSocket = socket === undefined && host === 'localhost' && hasSocketFiles(platform);
  if (isReplaced || isWordPress || usesSocket || (mayUsePort && wanted === port)) return [];
  const remedies = [
    ...(mayUsePort ? [`run "roost port ${wanted} --database"`] : []),
    hasSocketFiles(platform) ? 'name plain localhost here' : `use what "roost db url ${site.name}" prints`,
    "or pick the embedded PHP in the site's settings",
  ];
  const message =
    `This line looks for the database at ${socket ?? `${host}:${wanted}`}. From there, the machine's PHP reaches the ` +
    `site's own with mysqli_connect(), but not with PDO or new mysqli(). To mend that, ${remedies.join(', ')}.`;
  return [{ severity: 'warning', message, file, line }];
}
