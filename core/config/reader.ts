// Reads configuration in Apache's two passes. The first fills in ${NAME} and applies the directives that decide what
// is read (Include, <IfModule>, LoadModule); the second applies all others, to the sections that they stand in.
import { toBytes, type Bytes } from '../text/bytes.ts';
import { checkArguments, displayName, misplaced, typingHint, unknownDirective } from './admission.ts';
import { decodeConfig } from './decode.ts';
import { tellNoEffect } from './inert.ts';
import { Line, type Inner } from './line.ts';
import type { DirectiveEntry } from './module-set.ts';
import type { Place } from './place.ts';
import { ConfigError, type Origin } from './problems.ts';
import { PROJECT_NOTE, projectNoteOf } from './project-note.ts';
import type { Reading } from './reading.ts';
import {
  eachLine,
  parseLine,
  parseSyntax,
  trimSpace,
  type SectionNode,
  type Source,
  type SyntaxNode,
} from './syntax.ts';

/** Sections, includes and macros together. */
const MAX_DEPTH = 128;
const MAX_LINES = 1_000_000;
/** Files that each include the next one twice stay within the depth, and would be read for ever. */
const MAX_FILES = 50_000;
const MAX_ACCESS_FILE_LINE = 8192;

/** A line that the first pass has kept. */
export interface Statement {
  /** With a section's `<`. Empty for a comment or a blank line. */
  readonly name: Bytes;
  readonly text: Bytes;
  readonly origin: Origin;
  readonly children: Statement[];
  /** Set on a condition that doesn't hold. */
  readonly isSkipped?: boolean;
}

function hasTooManyLines(text: Bytes): boolean {
  let lines = 0;
  for (let at = text.indexOf('\n'); at >= 0 && lines <= MAX_LINES; at = text.indexOf('\n', at + 1)) lines++;
  return lines > MAX_LINES;
}

/** Reads and parses a file. A failure to read it is thrown as the system's error. */
export function parseFile(file: Bytes, reading: Reading): Source {
  if (reading.files.length >= MAX_FILES) throw new Error(`the configuration has read ${MAX_FILES} files already`);
  const { text, flaws } = decodeConfig(reading.readFile(file), reading.strict);
  if (hasTooManyLines(text)) throw new Error(`it has more than ${MAX_LINES} lines`);
  reading.files.push(file);
  for (const { message, line } of flaws) reading.warnings.push({ message, origin: { file, line }, breaksApache: true });
  const nodes = parseSyntax(text);
  const note = text.includes(PROJECT_NOTE) ? projectNoteOf(nodes) : undefined;
  if (note) reading.projectFolders.set(file, note.text.slice(PROJECT_NOTE.length));
  return { file, nodes };
}

export function readSources(sources: readonly Source[], place: Place, reading: Reading): void {
  const reader = new Reader(reading, place);
  reader.apply(
    sources.flatMap((source) => reader.read(source)),
    place,
  );
}

/**
 * The first pass alone, for a reading with a `tolerance`. It knows only the directives that decide what is read, and
 * keeps what is worth writing out again: comments, and the conditions in a virtual host that depend on the server.
 */
export const readOutline = (source: Source, reading: Reading): Statement[] =>
  new Reader(reading, { kind: 'server', section: reading.main, server: reading.main }).read(source);

/** Where the first pass stands. */
interface Position {
  readonly file: Bytes;
  /** Those whose Include lines led here. */
  readonly outerFiles: readonly Bytes[];
  readonly into: Statement[];
  readonly depth: number;
  readonly isInHost: boolean;
}

class Reader {
  private reading: Reading;
  private readonly top: Place;
  private lines = 0;

  constructor(reading: Reading, top: Place) {
    this.reading = reading;
    this.top = top;
  }

  read({ nodes, file }: Source): Statement[] {
    const into: Statement[] = [];
    this.expand(nodes, { file, outerFiles: [], into, depth: 0, isInHost: false });
    return into;
  }

  private expand(nodes: readonly SyntaxNode[], position: Position): void {
    const { file, into, depth } = position;
    for (const written of nodes) {
      if (this.top.overrides && written.text.length >= MAX_ACCESS_FILE_LINE) {
        const message = `Apache refuses a .htaccess line of ${MAX_ACCESS_FILE_LINE} bytes or more. Split it.`;
        throw new ConfigError(message, { file, line: written.line });
      }
      if (written.kind === 'trivia' && !this.reading.tolerance) continue;
      const origin = { file, line: written.line, ...(written.via && { via: written.via }) };
      if (depth > MAX_DEPTH)
        throw new ConfigError(
          `Sections and includes nest more than ${String(MAX_DEPTH)} deep. Does a file include itself?`,
          origin,
        );
      if (++this.lines > MAX_LINES)
        throw new ConfigError(`The configuration has more than ${String(MAX_LINES)} directives.`, origin);
      const node = written.kind === 'trivia' ? written : this.fillIn(written, origin);
      if (node.kind === 'trivia') {
        if (this.reading.tolerance) into.push({ name: '', text: node.text, origin, children: [] });
        continue;
      }
      if (node.kind === 'closing') {
        this.refuse(new ConfigError(`</${node.name}> closes a section that was never opened.`, origin));
        continue;
      }
      const section = written.kind === 'section' ? written : undefined;
      if (section && !section.hasBracket) this.refuse(new ConfigError(`<${node.name} lacks its closing ">".`, origin));
      const statement = { name: section ? `<${node.name}` : node.name, text: node.args, origin, children: [] };
      const entry = this.reading.modules.directive(statement.name);
      if (entry?.directive.whileReading) {
        this.applyWhileReading(entry, statement, section, { ...position, depth: depth + 1 });
        continue;
      }
      into.push(statement);
      if (!section) continue;
      // Of several sections that the file's end leaves open, Apache names the outermost.
      if (!section.closing && !hasWrongClosing(section)) checkClosing(section, file, true);
      const isInHost = position.isInHost || /^VirtualHost$/i.test(node.name);
      this.expand(section.children, { ...position, into: statement.children, depth: depth + 1, isInHost });
      checkClosing(section, file, true);
    }
  }

  private applyWhileReading(
    entry: DirectiveEntry,
    statement: Statement,
    section: SectionNode | undefined,
    position: Position,
  ): void {
    const { file, isInHost } = position;
    const nodes = section?.children ?? [];
    const stays = this.reading.tolerance && isInHost && /^<If(?!Define)/.test(entry.name);
    const inner = stays ? { ...position, into: statement.children } : position;
    const progress = { entered: false };
    const enter = (): void => {
      progress.entered = true;
      this.expand(nodes, inner);
    };
    const insert: Inner['insert'] = (others) => this.expand(others, inner);
    const include: Inner['include'] = (read) => this.attempt(statement, () => this.include(read(), statement, inner));
    // The sections around the line don't exist yet, so only a .htaccess file can be the wrong place.
    if (this.top.overrides && !this.admit(entry, statement, this.top)) return;
    this.attempt(statement, () => this.run(entry, statement, this.top, { nodes, enter, insert, include }));
    // Apache lets a condition that holds run to the end of the file.
    if (section && progress.entered) {
      checkClosing(section, file, false);
      if (!this.reading.tolerance) checkNothingFollows(section, file);
    } else if (section) checkSkipped(section, statement.origin);
    if (!stays) return;
    position.into.push({ ...statement, isSkipped: !progress.entered });
    if (!progress.entered) this.withoutTrace(enter);
  }

  private include(source: Source | undefined, { origin }: Statement, position: Position): void {
    if (!source) return;
    const outerFiles = [...position.outerFiles, position.file];
    if (this.reading.tolerance && outerFiles.includes(source.file))
      throw new ConfigError(`${source.file} includes itself.`, origin);
    this.expand(source.nodes, { ...position, file: source.file, outerFiles });
  }

  /** For lines that the server skips: they define nothing for later ones, and their faults don't count. */
  private withoutTrace(read: () => void): void {
    const { reading } = this;
    const tolerance = reading.tolerance && { ...reading.tolerance, leaveOut: () => undefined };
    this.reading = { ...reading, defines: new Map(reading.defines), tolerance };
    read();
    this.reading = reading;
  }

  /** A fault in the lines that `statement` leads to is not its own, and has had its chance. */
  private attempt(statement: Statement, run: () => void): void {
    try {
      run();
    } catch (error) {
      if (!(error instanceof ConfigError) || error.origin !== statement.origin) throw error;
      this.refuse(error, statement);
    }
  }

  private refuse(error: ConfigError, statement?: Statement): void {
    if (!this.reading.tolerance) throw error;
    this.reading.tolerance.leaveOut(error, statement);
  }

  apply(statements: readonly Statement[], place: Place): void {
    for (const statement of statements) {
      const entry = this.reading.modules.directive(statement.name);
      if (!entry) {
        const error = unknownDirective(statement.name, this.reading.modules, statement.origin);
        if (!place.overrides?.skipUnknown) throw error;
        this.reading.warnings.push({
          message: `${error.message} It is skipped.`,
          origin: error.origin,
          code: 'AH02296',
        });
      } else if (this.admit(entry, statement, place)) {
        const insert = (): never => {
          throw new Error(`${entry.name} inserts lines, so it must be marked whileReading`);
        };
        const enter = (inner: Place): void => this.apply(statement.children, inner);
        this.run(entry, statement, place, { nodes: [], enter, insert, include: insert });
      }
    }
  }

  private admit(entry: DirectiveEntry, { origin }: Statement, place: Place): boolean {
    const refusal = misplaced(entry, place);
    if (refusal === undefined) return true;
    if (!place.overrides?.skipForbidden) throw new ConfigError(refusal, origin);
    this.reading.warnings.push({ message: `${refusal} It is skipped.`, origin, code: 'AH02295' });
    return false;
  }

  private run(
    { name, directive, module }: DirectiveEntry,
    { text, origin }: Statement,
    place: Place,
    inner: Inner,
  ): void {
    const { reading } = this;
    const line = new Line({ name: name.replace('<', ''), text, origin, place, reading, inner });
    if (directive.refused) line.fail(`${displayName(name)} can't be used: ${directive.refused}`);
    line.use(module.name);
    reading.onLine?.(line);
    const hint = typingHint(text);
    try {
      checkArguments(line, directive.takes, directive.syntax);
      directive.apply?.(line);
    } catch (error) {
      if (hint && error instanceof ConfigError && error.origin === origin) error.message += ` ${hint}`;
      throw error;
    }
    if (hint) line.warn(hint);
    if (directive.noEffect) tellNoEffect(line, name, directive.noEffect);
  }

  /** Replaces ${NAME} by a Define's value or an environment variable. It can supply any part of a line. */
  private fillIn(node: SyntaxNode, origin: Origin): SyntaxNode {
    if (!node.text.includes('${')) return node;
    const { defines, environment, warnings } = this.reading;
    const text = node.text.replace(/\$\{([^}]*)\}/g, (whole, name: Bytes) => {
      const outer = Object.hasOwn(environment, name) ? environment[name] : undefined;
      const value = defines.get(name) ?? (outer === undefined ? undefined : toBytes(outer));
      // With a colon it is a RewriteMap lookup.
      if (value === undefined && !name.includes(':')) {
        warnings.push({ message: `${whole} has no value, so it stays as it is.`, origin, code: 'AH00111' });
      }
      return value ?? whole;
    });
    return parseLine({ ...node, text: trimSpace(text) });
  }
}

const hasWrongClosing = (section: SectionNode): boolean =>
  [...eachLine([section])].some(
    (node) => node.kind === 'section' && node.closing && node.closing.name.toLowerCase() !== node.name.toLowerCase(),
  );

function checkClosing({ name, line, closing }: SectionNode, file: Bytes, required: boolean): void {
  if (!closing) {
    if (required) throw new ConfigError(`<${name}> is never closed. Add </${name}>.`, { file, line });
  } else if (closing.name.toLowerCase() !== name.toLowerCase()) {
    throw new ConfigError(`</${closing.name}> stands where </${name}> must close the section that is open.`, {
      file,
      line: closing.line,
    });
  } else if (!closing.text.startsWith(`</${closing.name}>`)) {
    throw new ConfigError(`</${closing.name} lacks its closing ">".`, { file, line: closing.line });
  }
}

/** Apache overlooks a remark after any closing tag but that of a condition that holds. */
function checkNothingFollows({ closing }: SectionNode, file: Bytes): void {
  if (!closing || closing.text === `</${closing.name}>`) return;
  const text = `</${closing.name}> must stand alone on its line. Move what follows it to a line of its own.`;
  throw new ConfigError(text, { file, line: closing.line });
}

/** Skipped lines may be anything, as long as their sections are balanced. Apache names the line that skips them. */
function checkSkipped(section: SectionNode, origin: Origin): void {
  for (const node of [...eachLine([section])].reverse()) {
    if (node.kind !== 'section') continue;
    const { name, closing } = node;
    if (closing?.text.toLowerCase().startsWith(`</${name.toLowerCase()}>`)) continue;
    const found = closing ? `${closing.text} stands on line ${closing.line}` : 'the file ends';
    throw new ConfigError(`<${name}> of line ${node.line} needs </${name}>, but ${found}.`, origin);
  }
}
