// The settings that a pool's PHP is started with.
import path from 'node:path';
import type { Origin } from '../config/problems.ts';
import { guestPath } from '../platform/php-locations.ts';
import { toBytes, toText, type Bytes } from '../text/bytes.ts';
import { PREPEND_SETTING, replacesHeaderFunctions } from './prelude.ts';

export interface IniValue {
  readonly value: Bytes;
  /** Neither php_value nor a script can change it. */
  readonly admin: boolean;
  readonly origin?: Origin;
}

export type Ini = ReadonlyMap<string, IniValue>;

/** Ahead of php.ini, and behind the site's own. */
const DEFAULTS: Readonly<Record<string, Bytes>> = {
  // Errors come back over FastCGI, and so reach the ErrorLog.
  log_errors: '1',
  error_log: '',
  'fastcgi.logging': '1',
  'opcache.validate_timestamps': '1',
  'opcache.revalidate_freq': '0',
  // mod_php reads no .user.ini. For a host that does, the server reads it, so that a saved one counts at once.
  'user_ini.filename': '',
  'cgi.force_redirect': '0',
  'cgi.fix_pathinfo': '1',
  // mod_php prints a first line that starts with #!.
  'cgi.check_shebang_line': '0',
};

/** Behind the site's own. mod_php pays these no heed. */
const FIXED: Readonly<Record<string, Bytes>> = {
  // Either would make PHP run another file than the one that the server has found.
  doc_root: '',
  user_dir: '',
  'cgi.discard_path': '0',
  // A status of 200 is sent too, since an error document starts out with another.
  'cgi.nph': '1',
  'cgi.rfc2616_headers': '0',
};

/** The functions that mod_php lacks, and those that the prelude defines anew. */
export const foreignFunctions = (version: string): string =>
  'fastcgi_finish_request,fpm_get_status,apache_child_terminate,dl,cli_set_process_title,cli_get_process_title' +
  (replacesHeaderFunctions(version) ? ',getallheaders,apache_request_headers,apache_response_headers' : '');

/** `prelude` is the path of the file that runs ahead of each script, as PHP sees it. */
export function startingIni(own: Ini, prelude: string, separator: string = path.delimiter): Ini {
  const ini = new Map<string, IniValue>(
    Object.entries(DEFAULTS).map(([name, value]) => [name, { value, admin: false }]),
  );
  for (const [name, value] of own) ini.set(name, value);
  for (const [name, value] of Object.entries(FIXED)) ini.set(name, { value, admin: true });
  ini.set('auto_prepend_file', { value: toBytes(prelude), admin: true });
  const base = own.get('open_basedir');
  if (base?.value) ini.set('open_basedir', { ...base, value: base.value + separator + toBytes(prelude) });
  return ini;
}

export const isPathList = (name: string): boolean => name === 'include_path' || name === 'open_basedir';

/** With the paths that the embedded PHP has on Windows. */
export function guestIni(ini: Ini, platform: NodeJS.Platform = process.platform): Ini {
  if (platform !== 'win32') return ini;
  const convert = (name: string, value: Bytes): Bytes => {
    const paths = value.split(';').map((part) => (/^[a-z]:[/\\]/i.test(part) ? guestPath(part, platform) : part));
    return paths.join(isPathList(name) ? ':' : ';');
  };
  return new Map(Array.from(ini, ([name, entry]) => [name, { ...entry, value: convert(name, entry.value) }]));
}

/** Quoted, so that it stays text: mod_php reads neither constants nor `${NAME}` in a value. */
export const quoted = (value: Bytes): string => `"${toText(value).replace(/["\\$]/g, '\\$&')}"`;

/** They follow php.ini, whose own prepended file and disabled functions still count. */
export const iniLines = (ini: Ini, version: string): string[] => [
  `${PREPEND_SETTING}="\${auto_prepend_file}"`,
  ...Array.from(ini, ([name, { value }]) =>
    name === 'disable_functions' ? `${name}="\${${name}},${value}"` : `${name}=${quoted(value)}`,
  ),
  `disable_functions="\${disable_functions},${foreignFunctions(version)}"`,
];
