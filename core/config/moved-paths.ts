// Paths that were written for another machine, and the places that they mean on this one.
import path from 'node:path';
import type { Bytes } from '../text/bytes.ts';
import { describeOrigin, type Origin } from './problems.ts';

const WINDOWS_ROOT = /^(?:[a-z]:[/\\]|\\\\|\/\/)/i;
const TOP = /^(?:[a-z]:)?$/i;

/** On any system, since the other machine may have any. */
export const isAbsoluteAnywhere = (file: Bytes): boolean => /^(?:[a-z]:)?[/\\]/i.test(file);

/** Without dot segments, repeated slashes or a slash at the end. The file system's root is empty. */
const tidied = (file: Bytes): Bytes => path.posix.normalize(file).replace(/\/$/, '');

const parentOf = (folder: Bytes): Bytes => folder.slice(0, Math.max(0, folder.lastIndexOf('/')));

const isWithin = (folder: Bytes, file: Bytes): boolean => file === folder || file.startsWith(`${folder}/`);

/** Where a path can start in a longer text: in a list, after `NAME=` or `sqlite:`, or in a URL without a host. */
const PATH_START = /(?<=^|[\s:;,="']|:\/\/)(?:[a-z]:[/\\]|\/(?!\/)|\\)/gi;

interface Move {
  readonly there: Bytes;
  readonly here: Bytes;
}

export class MovedPaths {
  /** Whether the other machine runs Windows, where case doesn't count and `;` separates the paths of a list. */
  readonly isFromWindows: boolean;
  private readonly folder: Move;
  /** The folder, and then those around it. */
  private readonly moves: Move[];
  private readonly origin: Origin;

  /** The folders around `here` have moved with it, as far as they lie within `limit`. */
  constructor(there: Bytes, here: Bytes, limit: Bytes, origin: Origin) {
    this.isFromWindows = WINDOWS_ROOT.test(there);
    this.origin = origin;
    this.folder = { there: this.spelled(there), here: here.replace(/\/$/, '') };
    this.moves = [];
    const top = limit.replace(/\/$/, '');
    for (let move = this.folder; ;) {
      this.moves.push(move);
      move = { there: parentOf(move.there), here: parentOf(move.here) };
      // The root holds /tmp and /usr too.
      if (TOP.test(move.there) || !isWithin(top, move.here)) break;
    }
  }

  /** The same place here, if the path leads into what has moved. */
  find(file: Bytes): Bytes | undefined {
    return this.follow(file, this.moves);
  }

  /** The same without the folders around it, for a text that may also be a URL's path. */
  findInFolder(file: Bytes): Bytes | undefined {
    return this.follow(file, [this.folder]);
  }

  /** All that has moved, if a folder of the other machine holds it. */
  findContent(folder: Bytes): Bytes | undefined {
    const outermost = this.moves.at(-1) ?? this.folder;
    const holds = isAbsoluteAnywhere(folder) && isWithin(this.key(this.spelled(folder)), this.key(outermost.there));
    return holds ? `${outermost.here}/` : undefined;
  }

  /** Puts the place here for each such path in a text, such as a list or `sqlite:/home/acct/site.db`. */
  replaceIn(text: Bytes): Bytes {
    let result = '';
    let done = 0;
    for (const { index } of text.matchAll(PATH_START)) {
      if (index < done) continue;
      const [written = ''] = /^(?:[a-z]:)?(?:(?! +[/-])[^:;,"'?])*/i.exec(text.slice(index)) ?? [];
      const found = this.find(written);
      result += text.slice(done, index) + (found ?? written);
      done = index + written.length;
    }
    return result + text.slice(done);
  }

  /** Whether a pattern or an expression spells out the folder, and so expects to be shown the paths of that machine. */
  isNamedIn(source: Bytes): boolean {
    return this.key(source.replace(/\\(?=\W)/g, '')).includes(this.key(this.folder.there));
  }

  /** The way back. */
  asThere(file: Bytes): Bytes {
    const { there, here } = this.folder;
    return isWithin(here, file) ? there + file.slice(here.length) : file;
  }

  describe(written: Bytes, found: Bytes): Bytes {
    return `The host's path ${written} is ${found} here, by ${describeOrigin(this.origin)}`;
  }

  private spelled(file: Bytes): Bytes {
    return tidied(this.isFromWindows ? file.replaceAll('\\', '/') : file);
  }

  private key(file: Bytes): Bytes {
    return this.isFromWindows ? file.replace(/[A-Z]/g, (letter) => letter.toLowerCase()) : file;
  }

  private follow(file: Bytes, moves: readonly Move[]): Bytes | undefined {
    if (!isAbsoluteAnywhere(file)) return undefined;
    const written = this.spelled(file);
    for (const { there, here } of moves) {
      // Windows takes a path without a drive for one on the server's own.
      const start = written.startsWith('/') ? there.replace(/^[a-z]:/i, '') : there;
      const isThere = isWithin(this.key(start), this.key(written));
      // The copy may lie within the path that it had there, and what names the copy is right already.
      if (isWithin(here, written) && (!isThere || here.length >= start.length)) return undefined;
      if (isThere) return here + written.slice(start.length) + (/[/\\]$/.test(file) ? '/' : '');
    }
    return undefined;
  }
}
