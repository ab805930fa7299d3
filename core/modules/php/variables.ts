// What a PHP script is told of its request. FastCGI would change much of it, so the prelude gets the facts whole.
import { guestPath } from '../../platform/php-locations.ts';
import type { Configuration } from '../../request/configuration.ts';
import type { Request } from '../../request/request.ts';
import type { State } from '../../request/store.ts';
import { toBase64 } from '../../text/base64.ts';
import { beforeNul, toBytes, type Bytes } from '../../text/bytes.ts';
import type { DatabaseRoute } from '../../php/database.ts';
import type { Ini } from '../../php/ini.ts';
import type { PhpInstallation } from '../../php/installations.ts';
import { FACTS_VARIABLE, replacesHeaderFunctions } from '../../php/prelude.ts';
import { ownRouteOf } from './own-requests.ts';
import { headersFrom } from './as-fpm.ts';

interface Variable {
  readonly name: Bytes;
  readonly value: Bytes;
}

const moduleNames: State<string, Configuration> = {
  create: ({ modules }) => modules.map(({ name }) => (name === 'core' ? name : `mod_${name}`)).join(' '),
};

/**
 * These reach a script through the prelude alone. With REDIRECT_URL, PHP runs the file that the path info names in
 * place of the script. From the next two PHP-FPM takes settings, and keeps them.
 */
const WITHHELD = /^(?:redirect_url$|php_(?:admin_)?value$|roost_facts_)/i;

const PATH_NAME = /^(?:SCRIPT_FILENAME|(?:CONTEXT_)?DOCUMENT_ROOT|PATH_TRANSLATED)$/;

/** A variable must fit into one FastCGI record. */
const PART_SIZE = 60_000;

// The format of PHP's serialize(), which unlike JSON holds any bytes.
const serialText = (text: Bytes): Bytes => `s:${String(text.length)}:"${text}";`;

function serialArray(entries: readonly Variable[], serialValue = serialText): Bytes {
  let text = '';
  for (const { name, value } of entries) text += serialText(name) + serialValue(value);
  return `a:${String(entries.length)}:{${text}}`;
}

/** PHP-FPM has the header only if it is passed on as a variable. */
const authorizationOf = ({ env, headersIn }: Request, asFpm: boolean): Bytes | undefined =>
  asFpm ? env.get('HTTP_AUTHORIZATION') : headersIn.get('authorization');

/** As mod_php, this also makes a user whom nothing has checked the request's user, for the logs. */
function credentialsOf(request: Request, asFpm: boolean): Variable[] {
  const [, scheme = '', rest = ''] = /^(basic|digest) (.*)/i.exec(authorizationOf(request, asFpm) ?? '') ?? [];
  const isDigest = scheme.toLowerCase() === 'digest';
  // Not `fromBase64`: PHP skips a stray character, where Apache stops at it.
  const pair = isDigest ? '' : beforeNul(Buffer.from(rest, 'base64').toString('latin1'));
  const [, user, password] = /^([^:]*):(.*)/s.exec(pair) ?? [];
  const named = asFpm ? user : (request.access.user = user ?? request.access.user);
  return [
    ...(named === undefined ? [] : [{ name: 'PHP_AUTH_USER', value: named }]),
    ...(password ? [{ name: 'PHP_AUTH_PW', value: password }] : []),
    ...(isDigest ? [{ name: 'PHP_AUTH_DIGEST', value: rest }] : []),
  ];
}

const asSeenByEmbedded = (variable: Variable): Variable =>
  PATH_NAME.test(variable.name) ? { ...variable, value: guestPath(variable.value) } : variable;

/** PHP makes the names in `$_SERVER` fit for variables. */
const asServerEntry = (variable: Variable): Variable =>
  /[. ]/.test(variable.name) ? { ...variable, name: variable.name.replace(/[. ]/g, '_') } : variable;

export interface ScriptOptions {
  readonly showsSource: boolean;
  readonly php: PhpInstallation;
  readonly ini: Ini;
  readonly asFpm: boolean;
  readonly database: DatabaseRoute | undefined;
}

const asVariables = (values: Readonly<Record<string, string>> = {}): Variable[] =>
  Object.entries(values).map(([name, value]) => ({ name, value: toBytes(value) }));

function factsOf(
  request: Request,
  own: readonly Variable[],
  { showsSource, php, ini, asFpm, database }: ScriptOptions,
): Bytes {
  // A site's own SetEnv outranks these.
  const given = asVariables(database?.variables).filter(({ name }) => request.env.get(name) === undefined);
  const env = [...own, ...given];
  const server = [
    ...env.map(asServerEntry),
    { name: 'PHP_SELF', value: request.uri },
    ...credentialsOf(request, asFpm),
  ];
  const prepend = ini.get('auto_prepend_file')?.value;
  const facts = [
    { name: 'server', value: serialArray(server) },
    { name: 'env', value: serialArray(env) },
    { name: 'note', value: serialArray(request.notes.entries) },
    { name: 'headers', value: serialArray((asFpm ? headersFrom(request.env) : request.headersIn).entries) },
    { name: 'status', value: serialText(String(request.response.status)) },
    { name: 'modules', value: serialText(request.configuration.state.get(moduleNames)) },
  ];
  if (prepend !== undefined)
    facts.push({ name: 'prepend', value: serialText(php.kind === 'embedded' ? guestPath(prepend) : prepend) });
  const route = ownRouteOf(request);
  if (route)
    facts.push({ name: 'own', value: serialArray(Object.entries(route).map(([name, value]) => ({ name, value }))) });
  if (asFpm) facts.push({ name: 'asFpm', value: serialText('') });
  if (database)
    facts.push(
      { name: 'given', value: serialArray(given) },
      { name: 'database', value: serialArray(asVariables(database.login)) },
    );
  if (showsSource) facts.push({ name: 'showsSource', value: serialText('') });
  return serialArray(facts, (serialized) => serialized);
}

/** The script's variables must be in `request.env`. */
export function paramsFor(request: Request, options: ScriptOptions): Variable[] {
  const env = options.php.kind === 'embedded' ? request.env.entries.map(asSeenByEmbedded) : request.env.entries;
  const params: Variable[] = env.filter(({ name }) => !WITHHELD.test(name));
  // PHP's own getallheaders() goes by the variables.
  const authorization = request.headersIn.get('authorization');
  if (authorization !== undefined && !options.asFpm && !replacesHeaderFunctions(options.php.version))
    params.push({ name: 'HTTP_AUTHORIZATION', value: authorization });
  const facts = toBase64(factsOf(request, env, options));
  for (let part = 0; part * PART_SIZE < facts.length; part++)
    params.push({ name: FACTS_VARIABLE + String(part), value: facts.slice(part * PART_SIZE, (part + 1) * PART_SIZE) });
  return params;
}
