import { Clock } from '../log/clock.ts';
import { SearchBudget } from '../regex/budget.ts';
import {
  compilePattern,
  createPatternCache,
  type Pattern,
  type PatternCache,
  type PatternOptions,
} from '../regex/pattern.ts';
import type { Bytes } from '../text/bytes.ts';
import type { DataFile } from './data-files.ts';
import type { Line } from './line.ts';
import type { ModuleSet } from './module-set.ts';
import type { MovedPaths } from './moved-paths.ts';
import type { ConfigError, ConfigWarning, Origin } from './problems.ts';
import { Section } from './settings.ts';

/** For reading the files of another server, which need not load here. */
export interface Tolerance {
  /** Hears of a line that would have ended the reading. */
  leaveOut(error: ConfigError, line?: { readonly name: Bytes; readonly text: Bytes }): void;
  /** Where a path leads, now that the files may have been moved. */
  moved(path: Bytes): Bytes;
}

/** What the lines of a configuration share while they are read. A .htaccess file gets a copy of the final state. */
export interface Reading {
  readonly modules: ModuleSet;
  readonly main: Section;
  serverRoot: Bytes;
  /** The names that `<IfDefine>` tests, each with the value that `${NAME}` gives, if it has one. */
  readonly defines: Map<Bytes, Bytes | undefined>;
  readonly environment: Readonly<Record<string, string | undefined>>;
  patternDefaults: PatternOptions;
  readonly patterns: PatternCache;
  readonly searches: SearchBudget;
  /** Times requests. A line that shows microseconds asks for them, so that other configurations don't pay. */
  readonly clock: Clock;
  /** Whether to read files exactly as Apache does, with no allowance for byte-order marks and the like. */
  strict: boolean;
  readonly readFile: (path: Bytes) => Buffer;
  readonly tolerance?: Tolerance;
  /** Set for a file that was written for another machine. */
  readonly movedPaths?: MovedPaths;
  /** Hears of each line that is about to be applied. */
  readonly onLine?: (line: Line) => void;
  /** For each file that names one, the folder of the project that it is about. */
  readonly projectFolders: Map<Bytes, Bytes>;
  readonly warnings: ConfigWarning[];
  /** Differences from Apache that call for no action. */
  readonly notes: ConfigWarning[];
  /** By file and reason, what has no effect, and which of the notes says so. */
  readonly noEffects: Map<string, { readonly at: number; readonly origin: Origin; readonly subjects: Set<string> }>;
  /** Every file that was read. */
  readonly files: Bytes[];
  /** The files that are read only when a request needs them. */
  readonly dataFiles: DataFile[];
  /** The first line in each file that uses each module. */
  readonly uses: Map<Bytes, Map<string, Origin>>;
  /** Set by a line whose meaning can change while its file doesn't, so that the result isn't cached. */
  volatile: boolean;
}

/** The part of a reading that each file or configuration starts afresh. */
export const emptyFindings = (): Pick<
  Reading,
  'warnings' | 'notes' | 'noEffects' | 'files' | 'dataFiles' | 'uses' | 'volatile'
> => ({
  warnings: [],
  notes: [],
  noEffects: new Map(),
  files: [],
  dataFiles: [],
  uses: new Map(),
  volatile: false,
});

export const startReading = (
  parts: Pick<Reading, 'modules' | 'serverRoot' | 'defines' | 'environment' | 'readFile' | 'tolerance'>,
): Reading => ({
  ...parts,
  ...emptyFindings(),
  main: new Section(),
  projectFolders: new Map(),
  patternDefaults: { dotAll: true, dollarEndOnly: true },
  patterns: createPatternCache(),
  searches: new SearchBudget(),
  clock: new Clock(),
  strict: false,
});

/** Compiles under the current RegexDefaultOptions. `place` is what the log names if the pattern runs away. */
export function patternAt(reading: Reading, place: Bytes, source: Bytes, options: PatternOptions = {}): Pattern {
  const { patternDefaults: defaults, searches: budget } = reading;
  const ignoreCase = options.ignoreCase === true || defaults.ignoreCase === true;
  const onGiveUp = (hadFullAllowance: boolean): void => budget.gaveUp(source, place, hadFullAllowance);
  return compilePattern(source, { ...defaults, ...options, ignoreCase, budget, onGiveUp }, reading.patterns);
}
