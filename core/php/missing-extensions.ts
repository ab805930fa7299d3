// Recognises an error that comes from an extension which the embedded PHP lacks.
import type { Bytes } from '../text/bytes.ts';

/** How the names of each one's functions, classes and constants start. */
const MISSING: Readonly<Record<string, string>> = {
  apcu: 'apcu?_',
  bz2: 'bz(?:open|compress|decompress)',
  ffi: 'FFI$',
  ftp: 'ftp_',
  gettext: '(?:d?c?n?gettext|(?:bind)?textdomain|bind_textdomain_codeset|_)$',
  gmp: 'gmp(?:_|$)',
  imap: 'imap_',
  ldap: 'ldap_',
  memcached: 'Memcached?$',
  mongodb: String.raw`MongoDB\\(?:Driver|BSON)\\`,
  pcntl: 'pcntl_',
  pgsql: 'pg(?:sql)?_',
  posix: 'posix_',
  redis: 'Redis(?:Cluster)?$',
  sockets: 'socket_',
  sodium: 'sodium_',
  tidy: 'tidy(?:_|$)',
  xsl: 'XSLTProcessor$',
  yaml: 'yaml_',
};

const UNDEFINED_NAME =
  /Call to undefined function ([\w\\]+)\(|Class "([\w\\]+)" not found|Undefined constant "([\w\\]+)"/;

/** How PDO and applications say it themselves. */
const NAMED = /\bext-(\w+)|\b(\w+)["'`]? (?:PHP )?extension\b|\bextension ["'`]?(\w+)/gi;

function missingIn(message: Bytes): string | undefined {
  const [, called, made, read] = UNDEFINED_NAME.exec(message) ?? [];
  // PHP names a function or constant with the namespace of its caller.
  const name = made ?? (called ?? read)?.replace(/.*\\/, '');
  if (name !== undefined)
    return Object.entries(MISSING).find(([, start]) => new RegExp(`^${start}`, 'i').test(name))?.[0];
  if (message.includes('could not find driver')) return "PDO's driver for that database";
  const named = Array.from(message.matchAll(NAMED), ([, a, b, c]) => (a ?? b ?? c ?? '').toLowerCase());
  return named.find((word) => Object.hasOwn(MISSING, word));
}

/** The way out, if that is what the message is about. */
export function adviceOnExtension(message: Bytes): Bytes | undefined {
  const missing = missingIn(message);
  if (missing === undefined) return undefined;
  return `The embedded PHP lacks ${missing}, and can't load it. Use the machine's PHP: install one that has it, and pick that in the site's settings or with RoostPhp.`;
}
