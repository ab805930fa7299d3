// What a check says about PHP. While a site doesn't state how its host runs PHP, that is whatever depends on it.
import fs from 'node:fs';
import type { Line } from '../../config/line.ts';
import type { ConfigWarning } from '../../config/problems.ts';
import type { Ini } from '../../php/ini.ts';
import { baseName, folderOf } from '../../platform/disk-paths.ts';
import { parseAccessFile } from '../../request/files/htaccess.ts';
import type { ReviewedFile } from '../../request/module.ts';
import { liveHostSettings } from '../../request/settings/live-host-settings.ts';
import { diskPath, type Bytes } from '../../text/bytes.ts';
import { missingFiles } from './added-files.ts';
import { phpSettings, writtenValue } from './settings.ts';
import { readUserIni, USER_INI, type UserIni } from './user-ini.ts';

const STATE_IT = "Say which the site's host has, with RoostHostPhp module or RoostHostPhp fpm.";

/** Off on any host, or gone from PHP. Applications switch them off to be sure. */
const OFF_ANYWAY =
  /^(?:assert\.active|session\.auto_start|register_globals|magic_quotes_\w+|mbstring\.(?:encoding_translation|func_overload))$/;

const isSetting = ({ name }: Line): boolean => /^php_(?:value|flag)$/.test(name);

const normal = (value: Bytes): Bytes => value.replace(/^(?:off|0)$/i, '').replace(/^on$/i, '1');

const hasSame = (ini: Ini, name: Bytes, value: Bytes): boolean =>
  normal(ini.get(name)?.value ?? '\0') === normal(value);

const exists = (file: Bytes): boolean => fs.existsSync(diskPath(file));

/** The lines of a .htaccess file that take effect, and the numbers of those that are unknown. */
function linesOf({ path, host, reading, overrides }: ReviewedFile): { lines: Line[]; unknown: (number | undefined)[] } {
  const lines: Line[] = [];
  if (!exists(path)) return { lines, unknown: [] };
  const listening = { ...reading, onLine: (line: Line) => void lines.push(line) };
  const { warnings } = parseAccessFile(listening, host, path, { ...overrides, skipUnknown: true }).reading;
  return {
    lines: lines.filter(({ text, name }) => text !== '' && !/^(?:If|Else|Files|Limit)/.test(name)),
    unknown: warnings.flatMap(({ code, origin }) => (code === 'AH02296' ? [origin?.line] : [])),
  };
}

function userIniBeside({ path, host, reading }: ReviewedFile): UserIni {
  const file = folderOf(path) + USER_INI;
  try {
    return readUserIni(file, reading.readFile(file), reading, host);
  } catch {
    return { ini: new Map(), warnings: [], notes: [] };
  }
}

/** Whether a file keeps scripts from running by other means than `php_flag engine off`. */
const stopsScripts = (lines: readonly Line[]): boolean =>
  lines.some(({ name, text }) => /^(?:SetHandler |Require all denied|Deny from all)/i.test(`${name} ${text}`));

function differencesUnderFpm(file: ReviewedFile): ConfigWarning[] {
  const { lines } = linesOf(file);
  const fpm = linesOf({
    ...file,
    reading: { ...file.reading, modules: file.reading.modules.without('php', () => '') },
  });
  const { ini } = userIniBeside(file);
  const isAmong = (others: readonly Line[], line: Line): boolean =>
    others.some(({ name, text }) => name === line.name && text === line.text);
  const isMadeUpFor = (line: Line): boolean => {
    const [name, value] = [line.arg(), normal(writtenValue(line))];
    if (name === 'engine') return value !== '' || stopsScripts(fpm.lines);
    return (value === '' && OFF_ANYWAY.test(name)) || hasSame(ini, name, value);
  };
  const differenceOf = (line: Line): Bytes | undefined => {
    const { name, origin } = line;
    if (fpm.unknown.includes(origin.line))
      return `${name} needs mod_php. A host with PHP-FPM, as most are, answers 500 to this line, and reads such settings from ${USER_INI}.`;
    if (name === 'ProxyFCGISetEnvIf' || (name === 'SetEnv' && /^PHP_(?:ADMIN_)?VALUE$/.test(line.arg())))
      return 'This line changes what PHP gets only on a host with PHP-FPM, and not here.';
    if (!isAmong(lines, line))
      return 'This line is skipped here, and read on a host with PHP-FPM, which has no mod_php.';
    if (isAmong(fpm.lines, line)) return undefined;
    if (!isSetting(line)) return 'This line is read here, and skipped on a host with PHP-FPM, which has no mod_php.';
    if (isMadeUpFor(line)) return undefined;
    return line.arg() === 'engine'
      ? 'A host with PHP-FPM skips this line, and so runs the scripts in this folder.'
      : `A host with PHP-FPM skips this line, and takes ${line.arg()} from ${USER_INI} instead.`;
  };
  return [...lines, ...fpm.lines.filter((line) => !isAmong(lines, line))].flatMap((line) => {
    const difference = differenceOf(line);
    return difference ? { message: `${difference} ${STATE_IT}`, origin: line.origin } : [];
  });
}

function ignoredSettings(file: ReviewedFile, { ini }: UserIni): ConfigWarning[] {
  const set = settingsOf({ ...file, path: `${folderOf(file.path)}.htaccess` });
  const ignored = [...ini].filter(([name, { value }]) => !hasSame(set, name, value));
  const names = ignored.map(([name]) => name).join(', ');
  const message = `${USER_INI} is not read here, as under mod_php. A host with PHP-FPM takes ${names} from it. ${STATE_IT}`;
  return ignored[0] ? [{ message, origin: ignored[0][1].origin }] : [];
}

/** Those inside sections such as `<Files>` too. */
const settingsOf = (file: ReviewedFile): Ini =>
  new Map(linesOf(file).lines.flatMap(({ place }) => [...(place.section.own(phpSettings)?.ini ?? [])]));

export function reviewPhp(file: ReviewedFile): ConfigWarning[] {
  const { path, host, reading } = file;
  const kind = host.config.get(liveHostSettings).php?.kind;
  if (baseName(path) !== USER_INI) {
    if (!/php|fcgi/i.test(reading.readFile(path).toString('latin1').replaceAll('\0', ''))) return [];
    return [...missingFiles(settingsOf(file), reading, exists), ...(kind ? [] : differencesUnderFpm(file))];
  }
  if (kind === 'module') return [];
  const userIni = userIniBeside(file);
  return kind ? [...userIni.warnings, ...missingFiles(userIni.ini, reading, exists)] : ignoredSettings(file, userIni);
}
