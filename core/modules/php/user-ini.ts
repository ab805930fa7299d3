// .user.ini files. The server reads them, so that they count at once, and alike for every kind of PHP.
import type { ConfigWarning } from '../../config/problems.ts';
import type { Reading } from '../../config/reading.ts';
import type { Ini, IniValue } from '../../php/ini.ts';
import { parseIni, type IniFile } from '../../php/ini-file.ts';
import { folderOf, withSlash } from '../../platform/disk-paths.ts';
import type { Configuration } from '../../request/configuration.ts';
import { readingFor } from '../../request/files/htaccess.ts';
import { ParsedFiles } from '../../request/files/parsed-files.ts';
import type { VirtualHost } from '../../request/hosts/virtual-host.ts';
import type { Request } from '../../request/request.ts';
import { serverSettings } from '../../request/settings/core-settings.ts';
import type { State } from '../../request/store.ts';
import type { Bytes } from '../../text/bytes.ts';
import { messageOf } from '../../text/errors.ts';
import { actsAsFpm } from './as-fpm.ts';
import { localValue, whyOnlyOnHost } from './host-paths.ts';
import { mergeIni, phpSettings, whyIgnored, type PhpSettings } from './settings.ts';

export const USER_INI = '.user.ini';

export interface UserIni {
  readonly ini: Ini;
  readonly warnings: readonly ConfigWarning[];
  readonly notes: readonly ConfigWarning[];
}

export function readUserIni(file: Bytes, content: Buffer, { movedPaths }: Reading, host: VirtualHost): UserIni {
  const { documentRoot } = host.config.get(serverSettings);
  const ini = new Map<string, IniValue>();
  const warnings: ConfigWarning[] = [];
  const notes: ConfigWarning[] = [];
  const { entries, mistake } = parseIni(content.toString('latin1'), (name) =>
    name === 'DOCUMENT_ROOT' ? documentRoot : undefined,
  );
  for (const { name, value: written, line } of entries) {
    // PHP has no such comments, but takes the line for a setting that doesn't exist, to the same effect.
    if (name.startsWith('#')) continue;
    const origin = { file, line };
    const value = movedPaths ? localValue(movedPaths, name, written) : written;
    if (movedPaths && value !== written) notes.push({ message: movedPaths.describe(written, value), origin });
    const why = whyIgnored(name, false) ?? whyOnlyOnHost(name, written, value);
    if (why) warnings.push({ message: `${why}, so this line has no effect.`, origin });
    else ini.set(name, { value, admin: false, origin });
  }
  if (mistake) {
    const place = mistake.near ? `at ${mistake.near}` : 'at the end of this line';
    const message = `PHP finds a syntax error ${place}, and reads no further. Quote a value that has signs in it, and start a comment with a semicolon.`;
    warnings.push({ message, origin: { file, line: mistake.line } });
  }
  return { ini, warnings, notes };
}

type Cache = ParsedFiles<UserIni & { isReported?: boolean }>;

const caches: State<Map<VirtualHost, Cache>, Configuration> = { create: () => new Map() };

function load(request: Request, file: Bytes): Ini | undefined {
  const { configuration, host, trace } = request;
  const all = configuration.state.get(caches);
  const cache: Cache =
    all.get(host) ??
    new ParsedFiles((content, path) => readUserIni(path, content, readingFor(configuration, host), host));
  all.set(host, cache);
  try {
    const parsed = cache.get(request.disk, file);
    trace?.add('note', `Read ${file}`, { file, line: 1 });
    for (const { message, origin } of parsed.notes) trace?.add('note', message, origin);
    if (!parsed.isReported || trace)
      for (const { message, origin } of parsed.warnings) request.log('php', 'warn', undefined, message, origin);
    parsed.isReported ||= !trace;
    return parsed.ini;
  } catch (error) {
    request.log('php', 'warn', undefined, `${file} can't be read, so PHP goes without it: ${messageOf(error)}.`);
    return undefined;
  }
}

/** Those from the document root down to the script. A script outside it has only its own folder's. */
function userIniFiles({ config, documentRoot, mapped, disk }: Request): Bytes[] {
  const folder = folderOf(mapped.filename);
  // Under a live address with a path, the request's own lies above the site.
  const roots = [config.get(serverSettings).documentRoot, documentRoot].map(withSlash);
  const start = roots.find((root) => folder.startsWith(root)) ?? folder;
  const files: Bytes[] = [];
  for (let end = start.length; end > 0; end = folder.indexOf('/', end) + 1) files.push(folder.slice(0, end) + USER_INI);
  return files.filter((file) => disk.stat(file)?.kind === 'file');
}

const asIni = ({ entries }: IniFile, admin: boolean): Ini =>
  new Map(entries.flatMap(({ name, value }) => (whyIgnored(name, admin) ? [] : [[name, { value, admin }]])));

/** The settings under PHP-FPM, which also takes them from two of the request's variables. */
function withUserIni(request: Request, inherited: Ini): Ini {
  const sent = ['PHP_VALUE', 'PHP_ADMIN_VALUE'].map((name, admin) => {
    const text = request.env.get(name);
    return text === undefined ? undefined : asIni(parseIni(text), admin === 1);
  });
  return [...sent, ...userIniFiles(request).map((file) => load(request, file))].reduce<Ini>(mergeIni, inherited);
}

/** Under PHP-FPM they include those that the script's variables carry, so add these first. */
export function settingsFor(request: Request): PhpSettings {
  const settings = request.config.get(phpSettings);
  if (actsAsFpm(request)) return { ...settings, ini: withUserIni(request, settings.ini) };
  if (request.trace)
    for (const file of userIniFiles(request))
      request.trace.add('skip', `${file} is not read, as under mod_php. RoostHostPhp fpm would read it`);
  return settings;
}
