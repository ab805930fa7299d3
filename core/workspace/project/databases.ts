// Finds the database among a project's settings. Applications differ in the names that they use, but not by much.
import { parseEndpoint, parseServerUrl, type Endpoint } from './servers.ts';
import { valuesNamed, type Stated, type Values } from './values.ts';

export interface ProjectDatabase extends Endpoint {
  /** Empty where the configuration doesn't say, like the user and the password. */
  readonly name: string;
  readonly user: string;
  readonly password: string;
  /** Or MariaDB. */
  readonly isMysql: boolean;
  /** Where the host is named. */
  readonly file: string;
  readonly line: number;
}

const HOST = /(?:host_?name|host|server_?name|server)$/;
const DATABASE_WORD = /(?:^|_)(?:(?:wg)?db|databases?|datasources|mysqli?|mariadb|sql|pg(?:sql)?|postgres)(?:_|$)/;
const OTHER_SERVICE = /redis|cache|session|mail|smtp|ftp|ldap|queue|elastic|search|(?:^|_)test(?:s|ing)?(?:_|$)/;
const ENGINE = /^(?:pdo[_-]?)?(?:mysql|maria|pgsql|postgres|sqlsrv|mssql|oci|mongodb)/i;

const ENDINGS = {
  name: ['database', 'dbname', 'db_name', 'database_name', 'db', 'name'],
  user: ['username', 'user', 'db_user', 'dbuser', 'login'],
  password: ['password', 'pass', 'passwd', 'pwd', 'db_pass', 'dbpass'],
  port: ['port'],
  socket: ['socket', 'unix_socket'],
  driver: ['connection', 'driver', 'dbdriver', 'dbtype', 'type'],
};

type Sibling = (role: keyof typeof ENDINGS) => string | undefined;

/** The settings whose names start as the host's does. Where branches give several, the `branch`th of each go together. */
const siblingsOf =
  (values: Values, stem: string, branch: number): Sibling =>
  (role) => {
    const names = ENDINGS[role].flatMap((ending) => [stem + ending, `${stem}_${ending}`]);
    const stated = [...names, ...(role === 'name' ? [stem.replace(/_$/, '')] : [])]
      .map((name) => values.get(name))
      .find((found) => found !== undefined);
    const value = (stated?.[branch] ?? stated?.at(-1))?.value;
    return value === '' ? undefined : value;
  };

type Found = Omit<ProjectDatabase, 'file' | 'line'>;

const loginOf = (sibling: Sibling): Pick<Found, 'user' | 'password'> => ({
  user: sibling('user') ?? '',
  password: sibling('password') ?? '',
});

function fromSettings(host: string, stem: string, sibling: Sibling): Found | undefined {
  const endpoint = parseEndpoint(host);
  const [name = '', driver = 'mysql', port] = [sibling('name'), sibling('driver'), sibling('port')];
  const login = loginOf(sibling);
  const isDatabase = DATABASE_WORD.test(stem) || (stem === '' && name !== '' && login.user !== '');
  if (!endpoint || !isDatabase || /sqlite/i.test(driver)) return undefined;
  const isMysql = !/pg|postgres|sqlsrv|mssql|oci|mongo/i.test(`${stem} ${driver}`);
  const socket = endpoint.socket ?? sibling('socket');
  return { host: endpoint.host, port: endpoint.port ?? (Number(port) || undefined), socket, name, ...login, isMysql };
}

/** PDO's `mysql:host=…;dbname=…`. */
function fromDsn(dsn: string, sibling: Sibling): Found | undefined {
  const part = (name: string): string | undefined => new RegExp(`[:;]\\s*${name}=([^;]*)`, 'i').exec(dsn)?.[1];
  const endpoint = /^\w+:\s*\w+=/.test(dsn) ? parseEndpoint(part('(?:host|server)') ?? '') : undefined;
  if (!endpoint) return undefined;
  const port = endpoint.port ?? (Number(part('port')) || undefined);
  const name = part('(?:dbname|database)') ?? '';
  return { ...endpoint, port, socket: part('unix_socket'), name, ...loginOf(sibling), isMysql: /^mysql/i.test(dsn) };
}

function fromUrl(url: string): Found | undefined {
  const parsed = parseServerUrl(url);
  if (!parsed) return undefined;
  const { scheme, path, ...rest } = parsed;
  return { ...rest, name: path, isMysql: /mysql|maria/.test(scheme) };
}

function databaseAt(values: Values, key: string, { value }: Stated, branch: number): Found | undefined {
  if (OTHER_SERVICE.test(key)) return undefined;
  if (ENGINE.test(value) && /^[\w+]+:(?!\d+$)/.test(value))
    return fromUrl(value) ?? fromDsn(value, siblingsOf(values, key.replace(/[a-z]*$/, ''), branch));
  const stem = key.replace(HOST, '');
  if (stem !== key) return fromSettings(value, stem, siblingsOf(values, stem, branch));
  const lacksHost = /^db_(?:name|database)$/.test(key) && valuesNamed(values, /^db_?(?:host|server)/).length === 0;
  return lacksHost ? fromSettings('', 'db_', siblingsOf(values, 'db_', branch)) : undefined;
}

/** Laravel lists a connection for every driver, and uses one. */
function isUnused(values: Values, key: string): boolean {
  const [, list, connection] = /^(database_)?connections_([a-z\d]+)_/.exec(key) ?? [];
  const chosen = connection && values.get(`${list ?? ''}default`)?.[0]?.value;
  return !!chosen && chosen !== connection;
}

export const databasesIn = (values: Values): ProjectDatabase[] =>
  [...values].flatMap(([key, candidates]) =>
    candidates.flatMap((stated, branch) => {
      const found = isUnused(values, key) ? undefined : databaseAt(values, key, stated, branch);
      return found ? { ...found, file: stated.file, line: stated.line } : [];
    }),
  );
