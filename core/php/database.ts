// What leads a PHP's `localhost` to the site's database.
import { hasSocketFiles } from '../platform/private-sockets.ts';
import type { DatabaseAccess } from '../request/local-services.ts';
import { toBytes } from '../text/bytes.ts';
import type { Ini } from './ini.ts';
import type { PhpInstallation } from './installations.ts';
import { replacesHeaderFunctions } from './prelude.ts';

export interface DatabaseRoute {
  readonly ini: Ini;
  /** Real environment variables outrank a project's .env file. */
  readonly variables: Readonly<Record<string, string>>;
  /** What the prelude puts in the place of a script's own arguments to mysqli's functions. */
  readonly login: Readonly<Record<string, string>>;
}

type Values = Record<string, string>;

const bySocket = ({ socket }: DatabaseAccess): Record<keyof DatabaseRoute, Values> => ({
  ini: { 'mysqli.default_socket': socket, 'pdo_mysql.default_socket': socket, 'mysql.default_socket': socket },
  variables: { DB_HOST: 'localhost', DB_SOCKET: socket },
  login: { host: 'localhost', port: '3306', socket },
});

const byPort = ({ port, user, password }: DatabaseAccess): Record<keyof DatabaseRoute, Values> => ({
  ini: { 'mysqli.default_port': String(port), 'mysql.default_port': String(port) },
  variables: {
    ...{ DB_HOST: '127.0.0.1', DB_PORT: String(port) },
    ...{ DB_USER: user, DB_USERNAME: user, DB_PASS: password, DB_PASSWORD: password },
  },
  login: { host: '127.0.0.1', port: String(port), user, password },
});

/** Its own process passes these connections on to the socket. */
const fromEmbedded = (): Record<keyof DatabaseRoute, Values> => ({
  ini: {},
  variables: { DB_HOST: 'localhost', DB_PORT: '3306' },
  login: { host: 'localhost', port: '3306' },
});

export function routeToDatabase(
  access: DatabaseAccess,
  { kind, version }: PhpInstallation,
  platform: NodeJS.Platform = process.platform,
): DatabaseRoute {
  const route = kind === 'embedded' ? fromEmbedded() : hasSocketFiles(platform) ? bySocket(access) : byPort(access);
  const replaced = replacesHeaderFunctions(version) && { disable_functions: 'mysqli_connect,mysqli_real_connect' };
  // PHP-FPM complains of a setting that it doesn't have.
  const ini = Object.entries({ ...route.ini, ...replaced }).filter(
    ([name]) => !name.startsWith('mysql.') || version.startsWith('5.'),
  );
  return {
    ini: new Map(ini.map(([name, value]) => [name, { value: toBytes(value), admin: true }])),
    variables: { ...route.variables, ...access.variables },
    login: { ...route.login, expectedPorts: access.expectedPorts.join() },
  };
}

/** For an error that says that a script has looked for its database elsewhere. */
export function adviceOnDatabase(message: string): string | undefined {
  if (!/(?:\[2002\]|\/2002\):) (?:Connection refused|No such file|No connection could be made)/.test(message))
    return undefined;
  return (
    "This site's database is at localhost, with no port or socket, and at the address that " +
    '"roost db url SITE" prints. Have the project name one of those, or pick the embedded PHP.'
  );
}
