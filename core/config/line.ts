import { PatternError, type Pattern, type PatternOptions } from '../regex/pattern.ts';
import { resolvePath } from '../platform/disk-paths.ts';
import type { Bytes } from '../text/bytes.ts';
import type { DataFile } from './data-files.ts';
import type { MovedPaths } from './moved-paths.ts';
import { contextOf, type Place } from './place.ts';
import { ConfigError, describeOrigin, type Origin } from './problems.ts';
import { patternAt, type Reading } from './reading.ts';
import type { Settings } from './settings.ts';
import type { Source, SyntaxNode } from './syntax.ts';
import { splitWords } from './words.ts';

/** The ways in which a line can lead to other lines. The reader supplies them. */
export interface Inner {
  /** A section's content as written. */
  readonly nodes: readonly SyntaxNode[];
  /** Takes in the section's content. */
  enter(place: Place): void;
  /** Takes in other lines in place of this one. Only for a directive that is applied while reading. */
  insert(nodes: readonly SyntaxNode[]): void;
  /** The same for the lines of the file that `read` gives. A tolerant reading goes on after a failure of `read`. */
  include(read: () => Source | undefined): void;
}

/** One directive in a configuration, as its `apply` function sees it. */
export class Line {
  /** As the table spells it, without a section's `<`. */
  readonly name: string;
  /** The arguments as written, with `${NAME}` filled in. */
  readonly text: Bytes;
  readonly args: readonly Bytes[];
  readonly origin: Origin;
  readonly place: Place;
  readonly reading: Reading;
  readonly inner: Inner;

  constructor(parts: Pick<Line, 'name' | 'text' | 'origin' | 'place' | 'reading' | 'inner'>) {
    this.name = parts.name;
    this.text = parts.text;
    this.args = splitWords(parts.text);
    this.origin = parts.origin;
    this.place = parts.place;
    this.reading = parts.reading;
    this.inner = parts.inner;
  }

  /** An empty string if the argument is missing. */
  arg(index = 0): Bytes {
    return this.args[index] ?? '';
  }

  /** Whether the line is in a .htaccess file, or in a section other than `<VirtualHost>`. */
  get inDirectory(): boolean {
    return contextOf(this.place) === 'directory';
  }

  /** What the section around this line has set so far, to write to. */
  settings<T extends object>(settings: Settings<T>): Partial<T> {
    return this.place.section.edit(settings);
  }

  /** The same for the virtual host around this line, or else the main server. */
  serverSettings<T extends object>(settings: Settings<T>): Partial<T> {
    return this.place.server.edit(settings);
  }

  /** The same for the main server. */
  mainSettings<T extends object>(settings: Settings<T>): Partial<T> {
    return this.reading.main.edit(settings);
  }

  /** Records that this line's file needs a module. */
  use(module: string | undefined): void {
    const { reading, origin } = this;
    const uses = reading.uses.get(origin.file) ?? new Map<string, Origin>();
    if (module !== undefined && !uses.has(module)) reading.uses.set(origin.file, uses.set(module, origin));
  }

  fail(message: Bytes, missingModule?: string): never {
    throw new ConfigError(message, this.origin, missingModule);
  }

  warn(message: Bytes, code?: string): void {
    this.reading.warnings.push({ message, origin: this.origin, code });
  }

  /** For something that Apache needs and this machine lacks. Roost serves without it, but `httpd -t` fails. */
  lacks(message: Bytes, code?: string): void {
    this.reading.warnings.push({ message, origin: this.origin, code, stopsApache: true });
  }

  /** For a difference from Apache that stock files meet, where a warning would be noise. Explain shows those of a .htaccess file. */
  note(message: Bytes): void {
    this.reading.notes.push({ message, origin: this.origin });
  }

  flag(index = 0): boolean {
    return this.choice({ On: true, Off: false }, index);
  }

  /** The value for the keyword in an argument, in any letter case. */
  choice<const T>(choices: Readonly<Record<string, T>>, index = 0): T {
    const word = this.arg(index);
    for (const [name, value] of Object.entries(choices)) if (name.toLowerCase() === word.toLowerCase()) return value;
    return this.fail(`${this.name} takes ${listOf(Object.keys(choices))} here, not "${word}".`);
  }

  integer(least = 0, most = Number.MAX_SAFE_INTEGER, index = 0): number {
    const word = this.arg(index);
    const value = /^[+-]?\d+$/.test(word) ? Number(word) : NaN;
    if (value >= least && value <= most) return value;
    const range = most === Number.MAX_SAFE_INTEGER ? 'or more' : `to ${String(most)}`;
    return this.fail(`${this.name} takes a whole number, ${String(least)} ${range}, not "${word}".`);
  }

  /** Compiles a regular expression under the current RegexDefaultOptions. */
  pattern(source: Bytes, options: PatternOptions = {}): Pattern {
    try {
      return patternAt(this.reading, describeOrigin(this.origin), source, options);
    } catch (error) {
      if (!(error instanceof PatternError)) throw error;
      return this.fail(`${this.name} can't use the regular expression "${source}": ${error.message}`);
    }
  }

  /** An absolute path; a relative one starts at ServerRoot. */
  path(path: Bytes = this.arg()): Bytes {
    return resolvePath(
      this.reading.serverRoot,
      this.reading.tolerance?.moved(path) ?? this.localized(path, (moved) => moved.find(path)),
    );
  }

  /** A value with the paths of the machine that the file was written for turned into this one's. */
  localized(value: Bytes, turn = (moved: MovedPaths): Bytes | undefined => moved.replaceIn(value)): Bytes {
    const { movedPaths } = this.reading;
    const found = (movedPaths && turn(movedPaths)) ?? value;
    if (movedPaths && found !== value) this.note(movedPaths.describe(value, found));
    return found;
  }

  /** The same for a file that requests will read, so that a check looks at it too. */
  dataFile(path: Bytes = this.arg()): DataFile {
    const file = { path: this.path(path), origin: this.origin };
    this.reading.dataFiles.push(file);
    return file;
  }

  /** Refuses the line inside sections of these kinds, however deep. */
  forbidInside(...kinds: readonly (Place['kind'] | 'limit')[]): void {
    for (let place: Place | undefined = this.place; place; place = place.parent) {
      const limits = place.limit !== place.parent?.limit && kinds.includes('limit');
      if (limits || (place.kind !== place.parent?.kind && kinds.includes(place.kind))) {
        this.fail(`${this.name} is not allowed inside ${place.tag ? `<${place.tag}>` : 'a .htaccess file'}.`);
      }
    }
  }

  /** Applies a section's content, in a place that differs from this line's by `changes`. */
  enter(changes: Partial<Place> = {}): void {
    this.inner.enter({ ...this.place, parent: this.place, tag: this.name, ...changes });
  }
}

export const listOf = (words: readonly string[], last = 'or'): string =>
  words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} ${last} ${words.at(-1) ?? ''}`;
