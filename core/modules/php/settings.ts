import { anywhere, serverOrHost, type Directive, type Directives } from '../../config/directive.ts';
import type { Line } from '../../config/line.ts';
import type { Origin } from '../../config/problems.ts';
import { defineSettings } from '../../config/settings.ts';
import type { Ini } from '../../php/ini.ts';
import { toText, type Bytes } from '../../text/bytes.ts';
import { localValue, whyOnlyOnHost } from './host-paths.ts';

export interface PhpSettings {
  ini: Ini;
  /** A program, `embedded` or `auto`, as ordinary text. */
  choice: string;
  choiceOrigin: Origin | undefined;
  iniFolder: string | undefined;
}

export function mergeIni(inherited: Ini, own: Ini | undefined): Ini {
  if (!own) return inherited;
  return new Map([...inherited, ...[...own].filter(([name, { admin }]) => admin || !inherited.get(name)?.admin)]);
}

export const phpSettings = defineSettings<PhpSettings>(
  { ini: new Map(), choice: 'auto', choiceOrigin: undefined, iniFolder: undefined },
  (inherited, own) => ({ ...inherited, ...own, ini: mergeIni(inherited.ini, own.ini) }),
);

/** What mod_php takes only from php.ini. PHP-FPM would obey these, and a site would then differ on its host. */
const INI_FILE_ONLY = /^(?:(?:zend_)?extension|disable_(?:functions|classes)|expose_php)$/;

/** The settings of the class PHP_INI_SYSTEM, for which the same goes unless an admin form sets them. */
const ADMIN_ONLY = new RegExp(
  `^(?:${`allow_url_(?:fopen|include) browscap cgi\\..* curl\\.cainfo doc_root enable_dl extension_dir fastcgi\\..*
    file_uploads hard_timeout mysqli\\.(?:max_\\w+|allow_\\w+) pdo_mysql\\.default_socket realpath_cache_\\w+
    sendmail_path sqlite3\\.extension_dir sys_temp_dir syslog\\.(?:facility|ident) upload_tmp_dir user_dir user_ini\\..*
    opcache\\.(?:memory_consumption|max_\\w+|preload\\w*|file_cache\\w*|save_comments|interned_strings_buffer)`
    .split(/\s+/)
    .join('|')})$`,
);

/** Why PHP pays no heed to a setting outside of php.ini, if it doesn't. */
export function whyIgnored(name: Bytes, admin: boolean): Bytes | undefined {
  if (!/^[\w.-]+$/.test(name)) return `PHP has no setting "${name}"`;
  if (INI_FILE_ONLY.test(name)) return `PHP takes ${name} only from php.ini`;
  return !admin && ADMIN_ONLY.test(name) ? `${name} needs php_admin_value` : undefined;
}

/** The value that a line such as php_flag gives its setting. */
export function writtenValue(line: Line): Bytes {
  if (line.name.endsWith('flag')) return /^(?:on|1)$/i.test(line.arg(1)) ? '1' : '0';
  return line.arg(1).toLowerCase() === 'none' ? '' : line.arg(1);
}

function setIni(line: Line): void {
  const name = line.arg();
  const admin = line.name.includes('admin');
  const written = writtenValue(line);
  const value = line.localized(written, (moved) => localValue(moved, name, written));
  const why = whyIgnored(name, admin) ?? (line.reading.movedPaths && whyOnlyOnHost(name, written, value));
  if (why) {
    line.warn(`${why}, so this line has no effect.`);
    return;
  }
  const own = line.settings(phpSettings);
  own.ini = new Map(own.ini).set(name, { value, admin, origin: line.origin });
}

const value = (help: string, override?: 'Options'): Directive => ({
  syntax: 'name value|none',
  contexts: anywhere,
  override,
  help,
  takes: 2,
  apply: setIni,
});

const flag = (help: string, override?: 'Options'): Directive => ({
  ...value(help, override),
  syntax: 'name On|Off',
});

export const phpDirectives: Directives = {
  php_value: value('Changes a setting of php.ini.', 'Options'),
  php_flag: flag('Switches a setting of php.ini on or off.', 'Options'),
  php_admin_value: value('Changes a setting of php.ini, which .htaccess files and scripts then cannot.'),
  php_admin_flag: flag('Switches a setting of php.ini on or off, which .htaccess files and scripts then cannot.'),
  PHPINIDir: {
    syntax: 'path',
    contexts: serverOrHost,
    help: 'The php.ini to read, or the folder that holds it.',
    takes: 1,
    apply: (line) => (line.settings(phpSettings).iniFolder = toText(line.path())),
  },
  RoostPhp: {
    syntax: 'program|embedded|auto',
    contexts: anywhere,
    default: 'auto',
    help: "Which PHP runs scripts: a php-fpm or php-cgi, Roost's embedded one, or the newest on the machine.",
    takes: 1,
    apply: (line) => {
      const choice = toText(/[/\\]/.test(line.arg()) ? line.path() : line.arg());
      Object.assign(line.settings(phpSettings), { choice, choiceOrigin: line.origin });
    },
  },
};
