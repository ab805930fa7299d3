// RewriteMap.
import fs from 'node:fs';
import type { Line } from '../../config/line.ts';
import { describeOrigin, type Origin } from '../../config/problems.ts';
import { splitWords } from '../../config/words.ts';
import type { Configuration } from '../../request/configuration.ts';
import { dataReader } from '../../request/files/data-files.ts';
import type { Waitable } from '../../request/request.ts';
import type { Runtime } from '../../request/runtime.ts';
import type { State } from '../../request/store.ts';
import { beforeNul, diskPath, lowerCase, upperCase, type Bytes } from '../../text/bytes.ts';
import { messageOf } from '../../text/errors.ts';
import { escapePath, unescapeUrl } from '../../text/escape.ts';
import { MapProgram } from './map-program.ts';
import type { Pass } from './pass.ts';
import { serverRules } from './settings.ts';

type Find = (request: Waitable, key: Bytes) => Bytes | undefined;

export interface RewriteMap {
  readonly find: Find;
  /** The program that has to run for it. */
  readonly command?: readonly Bytes[];
  readonly origin: Origin;
}

const FUNCTIONS = new Map(
  Object.entries<(key: Bytes) => Bytes>({
    tolower: lowerCase,
    toupper: upperCase,
    escape: escapePath,
    unescape: (key) => beforeNul(unescapeUrl(key)),
  }),
);

function parseTable(text: Bytes): ReadonlyMap<Bytes, Bytes> {
  const table = new Map<Bytes, Bytes>();
  const entries = text.matchAll(/^([^# \t-\r][^ \t-\r]*)[ \t]+([^ \t-\r]+)/gm);
  for (const [, key = '', value = ''] of entries) if (!table.has(key)) table.set(key, value);
  return table;
}

const readTable = dataReader('rewrite', parseTable);

const programs: State<Map<readonly Bytes[], MapProgram>, Configuration> = { create: () => new Map() };

function existingFile(line: Line, name: Bytes): Bytes {
  const path = line.path(name);
  if (!fs.existsSync(diskPath(path))) line.fail(`The file ${path} of the map ${line.arg()} doesn't exist.`);
  return path;
}

function textMap(line: Line, name: Bytes): Find {
  const { path, origin } = line.dataFile(existingFile(line, name));
  return (request, key) => {
    try {
      return readTable(request, path).get(key);
    } catch (error) {
      const code = request.disk.stat(path) ? 'AH00655' : 'AH00661';
      request.log('rewrite', 'error', code, `The map ${path} can't be read: ${messageOf(error)}`, origin, error);
      return undefined;
    }
  };
}

function pickOne(choices: Bytes | undefined): Bytes | undefined {
  const values = choices?.split('|') ?? [];
  return values[Math.floor(Math.random() * values.length)];
}

function programMap(line: Line, source: Bytes): RewriteMap {
  const [program = '', ...args] = splitWords(source);
  const command = [existingFile(line, program), ...args];
  const name = line.arg();
  if (line.arg(2)) line.warn(`The program of the map ${name} runs as you, not as ${line.arg(2)}.`);
  const find: Find = (request, key) => {
    const running = request.configuration.state.get(programs).get(command);
    return running && request.visit.waitFor(request, `map ${name} ${key}`, () => running.ask(key));
  };
  return { find, command, origin: line.origin };
}

export function parseMap(line: Line): RewriteMap {
  const { origin } = line;
  const [, type = 'txt', source = ''] =
    /^(?:(txt|rnd|int|prg|dbm(?:=\w*)?|dbd|fastdbd):)?(.*)$/is.exec(line.arg(1)) ?? [];
  switch (type.toLowerCase()) {
    case 'txt':
      return { find: textMap(line, source), origin };
    case 'rnd': {
      const find = textMap(line, source);
      return { find: (request, key) => pickOne(find(request, key)), origin };
    }
    case 'int': {
      const convert =
        FUNCTIONS.get(source) ?? line.fail(`An int: map is tolower, toupper, escape or unescape, not "${source}".`);
      return { find: (_, key) => convert(key), origin };
    }
    case 'prg':
      return programMap(line, source);
    default:
      return line.fail(`Apache has ${type}: maps, but Roost doesn't. Use a txt: map, which is as fast here.`);
  }
}

/** Empty if the map has no such key, or doesn't exist. */
export function lookUp(pass: Pass, name: Bytes, key: Bytes): Bytes {
  const map = pass.request.host.config.get(serverRules).maps.get(name);
  const value = map?.find(pass.request, key) ?? '';
  if (pass.isWatched) {
    const result = value ? `gives "${value}"` : map ? 'has nothing' : 'is not defined for this host, so it has nothing';
    pass.tell(5, 'note', `The map ${name} ${result} for "${key}"`, map?.origin);
  }
  return value;
}

/** Starts the programs of the hosts where RewriteEngine is on, and gives the function that stops them. */
export function startPrograms(configuration: Configuration, runtime: Runtime): () => void {
  const running = configuration.state.get(programs);
  for (const host of [configuration.main, ...configuration.hosts]) {
    const { engine, maps } = host.config.get(serverRules);
    for (const [name, { command, origin }] of engine ? maps : []) {
      if (!command || running.has(command)) continue;
      const report = (problem: Bytes): void => {
        const text = `The program of the map ${name} ${problem}. Reload to start it again (${describeOrigin(origin)}).`;
        runtime.log(host, 'rewrite', 'error', 'AH00654', text);
      };
      running.set(command, new MapProgram(runtime.children, command, report));
    }
  }
  return () => {
    for (const program of running.values()) program.stop();
  };
}
