// Full URLs in substitutions.
import { withSlash } from '../../platform/disk-paths.ts';
import { compileWildcard } from '../../regex/wildcard.ts';
import { selfUrl } from '../../request/hosts/self-url.ts';
import type { Request } from '../../request/request.ts';
import { defaultPortOf } from '../../text/address.ts';
import { lowerCase, type Bytes } from '../../text/bytes.ts';
import { escapePath } from '../../text/escape.ts';

/** Any other scheme is taken for the start of a relative path. */
const SCHEME = /^(?:(?:ajp|balancer|fcgi|ftp|gopher|h2c?|https?|ldap|nntp|scgi|uwsgi|wss?):\/\/|mailto:|news:|unix:)/i;

const WITHOUT_QUERY = /^(?:ftp|gopher|ldap|news|nntp):/i;

/** With its `://` or `:`. Empty if the text is not a full URL. */
export const schemeOf = (text: Bytes): Bytes => (text.startsWith('/') ? '' : (SCHEME.exec(text)?.[0] ?? ''));

export const takesQuery = (text: Bytes): boolean => text.startsWith('/') || !WITHOUT_QUERY.test(text);

export const qualify = (request: Request, target: Bytes): Bytes =>
  schemeOf(target) ? target : selfUrl(request, target.startsWith('/') ? target : `/${target}`);

/** A full URL's scheme and host, and the rest. */
export function splitUrl(url: Bytes): [origin: Bytes, path: Bytes] {
  const scheme = schemeOf(url);
  const start = scheme.endsWith('/') ? url.indexOf('/', scheme.length) : scheme.length;
  return start < 0 ? [url, ''] : [url.slice(0, start), url.slice(start)];
}

export function escapeUrl(url: Bytes): Bytes {
  const [origin, path] = splitUrl(url);
  // Question marks divide the fields of an LDAP URL.
  return origin + (/^ldap:/i.test(origin) ? path.split('?').map(escapePath).join('?') : escapePath(path));
}

/** The path of a URL that names this very server, with the port that its configuration gives. */
export function pathOnThisServer({ scheme, identity }: Request, url: Bytes): Bytes | undefined {
  const [, written, name = '', port, path] = /^(https?):\/\/([^:/]*)(?::([^/]*))?(\/.*)?$/is.exec(url) ?? [];
  if (written?.toLowerCase() !== scheme) return undefined;
  const number = port === undefined ? defaultPortOf(scheme) : parseInt(port, 10);
  if (number !== identity.port) return undefined;
  const isOwnName = (own: Bytes): boolean => compileWildcard(lowerCase(own))(lowerCase(name));
  return [identity.name, ...identity.aliases].some(isOwnName) ? (path ?? '/') : undefined;
}

/** Puts one folder in the place of another at the start of a path, if it stands there. */
export function replaceFolder(path: Bytes, from: Bytes, to: Bytes): Bytes {
  const folder = withSlash(from);
  return path.startsWith(folder) ? withSlash(to) + path.slice(folder.length) : path;
}
