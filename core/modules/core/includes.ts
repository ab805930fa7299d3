// Include and IncludeOptional: files, folders and wildcards, in the order of their names' bytes.
import fs from 'node:fs';
import { anywhere, type Directive, type Directives } from '../../config/directive.ts';
import type { Line } from '../../config/line.ts';
import { UnreadableInclude } from '../../config/problems.ts';
import { parseFile } from '../../config/reader.ts';
import { rootOf, withSlash } from '../../platform/disk-paths.ts';
import { errorCode } from '../../platform/system-error.ts';
import { compileWildcard, hasWildcard } from '../../regex/wildcard.ts';
import { isMissing } from '../../request/files/disk.ts';
import { diskPath, type Bytes } from '../../text/bytes.ts';
import { messageOf } from '../../text/errors.ts';

/** A link to a folder above it would otherwise be followed for ever. */
const MAX_FOLDER_DEPTH = 32;

const isFolder = (path: Bytes): boolean =>
  fs.statSync(diskPath(path), { throwIfNoEntry: false })?.isDirectory() ?? false;

const namesIn = (folder: Bytes): Bytes[] => fs.readdirSync(diskPath(folder), { encoding: 'latin1' }).sort();

class Includer {
  private readonly line: Line;
  private readonly optional: boolean;

  constructor(line: Line, optional: boolean) {
    this.line = line;
    this.optional = optional;
  }

  /** `folder` ends in a slash, and `segments` is what remains of the pattern. */
  match(folder: Bytes, segments: readonly Bytes[]): void {
    const [segment = '', ...rest] = segments;
    const wild = hasWildcard(segment);
    const matches = compileWildcard(segment, { period: true });
    const names = wild ? this.attempt(folder, () => namesIn(folder).filter(matches)) : [segment];
    const paths = names?.map((name) => folder + name).filter((path) => !wild || rest.length === 0 || isFolder(path));
    if (paths?.length === 0 && !this.optional)
      this.line.fail(`Nothing in ${folder} matches ${segment}. IncludeOptional allows that.`);
    for (const path of paths ?? []) {
      if (rest.length > 0) this.match(withSlash(path), rest);
      else this.include(path, 0);
    }
  }

  private include(path: Bytes, depth: number): void {
    if (depth > MAX_FOLDER_DEPTH) this.line.fail(`${path} lies more than ${String(MAX_FOLDER_DEPTH)} folders deep.`);
    // What can't be looked at is taken for a file, so that a text given in its place is still read.
    const names = fs.existsSync(diskPath(path)) && isFolder(path) && this.attempt(path, () => namesIn(path));
    if (names) for (const name of names) this.include(withSlash(path) + name, depth + 1);
    else this.line.inner.include(() => this.attempt(path, () => parseFile(path, this.line.reading)));
  }

  private attempt<T>(path: Bytes, read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!isMissing(errorCode(error))) throw new UnreadableInclude(path, messageOf(error), this.line.origin);
      return this.optional ? undefined : this.line.fail(`${path} does not exist. IncludeOptional allows that.`);
    }
  }
}

function include(line: Line, optional: boolean): void {
  const path = line.path();
  // Brackets in the name of ServerRoot are not a wildcard.
  const base = withSlash(line.reading.serverRoot);
  const start = path.startsWith(base) ? base : rootOf(path);
  new Includer(line, optional).match(start, path.slice(start.length).split('/'));
}

const including = (optional: boolean, help: string): Directive => ({
  syntax: 'file-path|directory-path|wildcard',
  contexts: anywhere,
  help,
  takes: 1,
  whileReading: true,
  apply: (line) => include(line, optional),
});

export const includeDirectives: Directives = {
  Include: including(false, 'Reads other configuration files at this point.'),
  IncludeOptional: including(true, 'Reads other configuration files at this point, if there are any.'),
};
