// Reads .htaccess files, and remembers each until it changes.
import { LRUCache } from 'lru-cache';
import type { Overrides, Place } from '../../config/place.ts';
import { ConfigError } from '../../config/problems.ts';
import { parseFile, readSources } from '../../config/reader.ts';
import type { Source } from '../../config/syntax.ts';
import { emptyFindings, type Reading } from '../../config/reading.ts';
import { Section } from '../../config/settings.ts';
import { folderOf } from '../../platform/disk-paths.ts';
import type { Bytes } from '../../text/bytes.ts';
import { messageOf, toError } from '../../text/errors.ts';
import type { Configuration } from '../configuration.ts';
import type { VirtualHost } from '../hosts/virtual-host.ts';
import type { Outcome } from '../module.ts';
import type { Request } from '../request.ts';
import { overrideSettings, serverSettings } from '../settings/core-settings.ts';
import type { State } from '../store.ts';
import { isMissing, type FileInfo } from './disk.ts';

export interface AccessFile {
  readonly section: Section;
  readonly error: ConfigError | undefined;
  /** Holds the file's warnings, and the modules that it uses. */
  readonly reading: Reading;
}

class UnreadableFile extends Error {}

function readSource(file: Bytes, reading: Reading): Source {
  try {
    return parseFile(file, reading);
  } catch (error) {
    throw new UnreadableFile(toError(error).message, { cause: error });
  }
}

const hostReadings: State<Map<VirtualHost, Reading>, Configuration> = { create: () => new Map() };

/** What the reading of each of a host's .htaccess files starts from. */
export function readingFor(configuration: Configuration, host: VirtualHost): Reading {
  const readings = configuration.state.get(hostReadings);
  const reading =
    readings.get(host) ??
    configuration.modules.reduce((so, { adaptReading }) => adaptReading?.(so, host) ?? so, configuration.reading);
  readings.set(host, reading);
  return reading;
}

/** Throws if the file can't be read. A mistake in it is returned. */
export function parseAccessFile(start: Reading, host: VirtualHost, file: Bytes, overrides: Overrides): AccessFile {
  const section = new Section();
  const reading: Reading = { ...start, ...emptyFindings() };
  const source = readSource(file, reading);
  try {
    const place: Place = { kind: 'directory', section, server: host.section, path: folderOf(file), overrides };
    readSources([source], place, reading);
    return { section, reading, error: undefined };
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    return { section, reading, error };
  }
}

interface Cached {
  readonly info: FileInfo;
  /** The same file reads differently for another host, and under another AllowOverride. */
  readonly byHost: Map<VirtualHost, WeakMap<Overrides, AccessFile>>;
}

const accessFiles: State<LRUCache<Bytes, Cached>, Configuration> = { create: () => new LRUCache({ max: 4096 }) };

function load(request: Request, file: Bytes, info: FileInfo, overrides: Overrides): AccessFile {
  const { configuration, host, trace } = request;
  const cache = configuration.state.get(accessFiles);
  let cached = cache.get(file);
  if (!cached || !info.isUnchangedSince(cached.info)) cache.set(file, (cached = { info, byHost: new Map() }));
  const byOverrides = cached.byHost.get(host) ?? new WeakMap<Overrides, AccessFile>();
  // An explanation reads afresh, so that it shows the warnings and doesn't keep them from the log.
  const known = trace ? undefined : byOverrides.get(overrides);
  if (known) return known;
  const parsed = parseAccessFile(readingFor(configuration, host), host, file, overrides);
  if (!parsed.reading.volatile && !trace) cached.byHost.set(host, byOverrides.set(overrides, parsed));
  for (const { message, origin } of parsed.reading.notes) trace?.add('note', message, origin);
  for (const { code, message, origin } of parsed.reading.warnings)
    request.log('core', 'warn', code, `${file}: ${message}`, origin);
  for (const { message, origin } of parsed.reading.notes)
    request.log('core', 'notice', undefined, `${file}: ${message}`, origin);
  return parsed;
}

function unreadable(request: Request, file: Bytes, error: unknown): number {
  const text = `${file} can't be read (${messageOf(error)}). Check its permissions, and those of its folder.`;
  request.log('core', 'crit', 'AH00529', text, undefined, error);
  return 403;
}

/** Merges the folder's .htaccess file, if it has one and AllowOverride lets it be read. */
export function applyAccessFile(request: Request, folder: Bytes): Outcome {
  const overrides = request.config.get(overrideSettings);
  const ignored =
    overrides.origin !== undefined &&
    overrides.classes.length + overrides.list.length === 0 &&
    !overrides.skipForbidden &&
    !overrides.skipUnknown;
  if (ignored && !request.trace) return undefined;
  for (const name of request.config.get(serverSettings).accessFileNames) {
    const file = folder + name;
    const info = request.disk.look(file);
    if (isMissing(info)) continue;
    if (ignored) {
      request.trace?.add('skip', `${file} is not read, because AllowOverride is None`, overrides.origin);
      return undefined;
    }
    if (typeof info === 'string') return unreadable(request, file, info);
    request.trace?.add('note', `Read ${file}`, { file, line: 1 });
    let parsed: AccessFile;
    try {
      parsed = load(request, file, info, overrides);
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      return unreadable(request, file, error.cause);
    }
    const { error, section } = parsed;
    if (error) {
      request.cause ??= { text: error.message, origin: error.origin, missingModule: error.missingModule };
      request.log('core', 'alert', undefined, `${file}: ${error.message}`, error.origin);
      return 500;
    }
    request.config = request.config.with(section);
    return undefined;
  }
  return undefined;
}
