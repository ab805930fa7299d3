// Reads a configuration that need not load here, for the import and the export.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { ForeignModules } from '../../config/foreign-modules.ts';
import { ConfigError } from '../../config/problems.ts';
import { parseFile, readOutline, type Statement } from '../../config/reader.ts';
import { startReading, type Reading, type Tolerance } from '../../config/reading.ts';
import { takeWord } from '../../config/words.ts';
import { MODULES } from '../../modules/list.ts';
import { resolvePath } from '../../platform/disk-paths.ts';
import { systemCode } from '../../platform/system-error.ts';
import { hasWildcard } from '../../regex/wildcard.ts';
import { readBounded } from '../../request/files/disk.ts';
import { toBytes, toText, type Bytes } from '../../text/bytes.ts';
import { fail } from '../failure-error.ts';
import { layoutOf, siteNameOf } from '../layout.ts';
import type { Problem } from '../model/failure.ts';
import { OFF_SWITCH } from '../sites/site-file.ts';
import { pathArgument } from '../sites/values.ts';
import type { Entry } from '../transfer/entries.ts';
import { toPath, toPlace } from './findings.ts';
import type { Outline } from './protocol.ts';

/** Those whose first argument is a path from the ServerRoot, which is another on the other side. */
const TAKES_A_PATH =
  /^<?(?:DocumentRoot|Directory|IfFile|Auth(?:User|Group)File|ScriptLog|SSL\w+(?:File|Path)|(?:Error|Custom|Transfer)Log)$/i;

const onDisk = (file: string): Bytes => resolvePath('/', toBytes(file));

class Outliner {
  private readonly problems: Problem[] = [];
  private readonly reading: Reading;
  /** What ServerRoot says, where the files have been moved since. */
  private formerRoot: Bytes | undefined;

  constructor(serverRoot: string, readFile = readBounded, defines: readonly Bytes[] = []) {
    this.reading = startReading({
      modules: new ForeignModules(MODULES),
      serverRoot: onDisk(serverRoot),
      defines: new Map(defines.map((name) => [name, undefined])),
      environment: {},
      readFile,
      tolerance: { leaveOut: this.leaveOut, moved: this.moved },
    });
  }

  read(file: string): Outline {
    try {
      const statements = readOutline(parseFile(onDisk(file), this.reading), this.reading);
      return { entries: statements.map(this.toEntry), problems: this.problems };
    } catch (error) {
      if (error instanceof ConfigError) fail('bad-input', toText(error.message), toPlace(error.origin));
      if (systemCode(error) || this.reading.files.includes(onDisk(file))) throw error;
      return fail('bad-input', `${file} is not a configuration file.`);
    }
  }

  private readonly moved = (file: Bytes): Bytes =>
    this.formerRoot && file.startsWith(`${this.formerRoot}/`)
      ? this.reading.serverRoot + file.slice(this.formerRoot.length)
      : file;

  private readonly leaveOut: Tolerance['leaveOut'] = ({ message, origin }, line) => {
    const [first] = takeWord(line?.text ?? '');
    const name = line?.name.toLowerCase();
    const file = this.resolve(first);
    const isMissing = name === 'include' && !hasWildcard(first) && !existsSync(file);
    const why = isMissing ? `There is no ${file} to include.` : toText(message);
    if (name === 'serverroot') this.formerRoot = first.replace(/\/$/, '');
    else this.problems.push({ severity: 'warning', message: why, ...toPlace(origin) });
  };

  private readonly toEntry = ({ name, text, origin, children, isSkipped }: Statement): Entry => {
    if (name === '') return { name, args: text };
    const entry = { name, args: TAKES_A_PATH.test(name) ? this.withAbsolutePath(text) : text, place: toPlace(origin) };
    return name.startsWith('<')
      ? { ...entry, name: name.slice(1), children: children.map(this.toEntry), isSkipped }
      : entry;
  };

  private withAbsolutePath(args: Bytes): Bytes {
    const [first, rest] = takeWord(args);
    // A pattern, a program, a negation, or a variable that has no value.
    if (/^(?:$|[~|!]|syslog)|\$\{/.test(first)) return args;
    const file = this.resolve(first);
    return file === toText(first) ? args : `${pathArgument('path', file)} ${rest}`.trimEnd();
  }

  /** A path that is absolute on any platform stays as it is. */
  private resolve(written: Bytes): string {
    const file = toText(this.moved(written));
    return path.win32.isAbsolute(file) ? file : path.resolve(toText(this.reading.serverRoot), file);
  }
}

export const outline = (serverRoot: string, file: string): Outline => new Outliner(serverRoot).read(file);

export function outlineSite(home: string, file: string): Outline {
  const layout = layoutOf(home);
  let isMainFile = true;
  const readFile = (name: Bytes): Buffer =>
    isMainFile && siteNameOf(layout, toPath(name)) ? Buffer.alloc(0) : readBounded(name);
  const outliner = new Outliner(home, readFile, [OFF_SWITCH]);
  outliner.read(layout.mainFile);
  isMainFile = false;
  return outliner.read(file);
}
