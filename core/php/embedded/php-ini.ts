// The embedded PHP's php.ini, and the certificates that it names.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import tls from 'node:tls';
import type { PHP } from '@php-wasm/universal';
import { guestPath } from '../../platform/php-locations.ts';
import type { EmbeddedSetup } from './channel.ts';

const INI_PATH = '/internal/shared/php.ini';
const AUTHORITIES_PATH = '/internal/shared/authorities.crt';

/** As in php.ini-production, which most hosts start from. A notice printed into a page would break its redirects. */
const HOST_DEFAULTS = [
  'auto_prepend_file=',
  'display_errors=0',
  'display_startup_errors=0',
  'error_reporting=E_ALL & ~E_DEPRECATED',
  'expose_php=0',
  'ignore_repeated_errors=0',
  'implicit_flush=0',
  'max_execution_time=30',
  'output_buffering=4096',
  'register_argc_argv=0',
  'request_order=GP',
  'short_open_tag=0',
  'variables_order=GPCS',
];

function readFirst(...files: (string | undefined)[]): string {
  const found = files.find((file) => file && fs.existsSync(file) && fs.statSync(file).isFile());
  return found ? fs.readFileSync(found, 'utf8') : '';
}

/** `extensions` are the files of those to load. */
export function writeIni(php: PHP, setup: EmbeddedSetup, extensions: readonly string[]): void {
  const { iniFolder, iniLines, localAuthority } = setup;
  php.writeFile(AUTHORITIES_PATH, [...tls.rootCertificates, readFirst(localAuthority)].join('\n'));
  const temporary = JSON.stringify(guestPath(os.tmpdir()));
  const lines = [
    php.readFileAsText(INI_PATH),
    ...HOST_DEFAULTS,
    ...['session.save_path', 'sys_temp_dir'].map((name) => `${name}=${temporary}`),
    ...['openssl.cafile', 'curl.cainfo'].map((name) => `${name}=${AUTHORITIES_PATH}`),
    ...extensions.map((file) => `extension=${file}`),
    iniFolder && readFirst(path.join(iniFolder, 'php.ini'), iniFolder),
    ...iniLines,
    // The prelude defines these anew.
    'disable_functions="${disable_functions},gethostbyname,gethostbynamel"',
  ];
  php.writeFile(INI_PATH, lines.join('\n'));
}
