// Which of the databases in a dump a statement belongs to, and which of them is the site's.
import { toText, type Bytes } from '../../../../text/bytes.ts';
import { namesDatabase, qualifiersIn, unqualify } from '../sql/qualifiers.ts';
import { valueOf, type Token } from '../sql/tokens.ts';

const SERVERS_OWN = /^(mysql|sys|performance_schema|information_schema|phpmyadmin)$/i;
// The headers of mysqldump, phpMyAdmin and Sequel Ace.
const NAMED_IN_COMMENT = /^(?:--|#) (?:Host: .*\s)?Database: [`'"]?([^`'"]+?)[`'"]?\s*$/;

export class Sections {
  readonly #wanted: Bytes | undefined;
  readonly #onThisServer: Bytes[];
  #current: Bytes | undefined;
  #hasUse = false;
  #mentioned: Bytes | undefined;
  /** The databases of sites for which the dump has more than a name, in its order. */
  readonly found = new Set<Bytes>();
  readonly skipped = new Set<Bytes>();

  constructor(wanted: Bytes | undefined, onThisServer: Bytes[]) {
    this.#wanted = wanted;
    this.#onThisServer = onThisServer;
  }

  readComment(comment: Bytes): void {
    const name = NAMED_IN_COMMENT.exec(comment)?.[1];
    if (name !== undefined && !this.#hasUse) this.#current = name;
  }

  mention(name: Bytes): void {
    if (!SERVERS_OWN.test(name)) this.#mentioned ??= name;
  }

  use(name: Bytes): void {
    this.#current = name;
    this.#hasUse = true;
  }

  /** The name that the site's database had on the host. */
  get own(): Bytes | undefined {
    return this.#wanted ?? [...this.found][0] ?? this.#current ?? this.#mentioned;
  }

  /** Until something is made in one, any database that the dump names may turn out to be the site's. */
  mayBeOwn(name: Bytes): boolean {
    return !SERVERS_OWN.test(name) && name === (this.#wanted ?? [...this.found][0] ?? name);
  }

  /** Whether the dump has left the site's database. */
  get elsewhere(): boolean {
    return this.#current !== undefined && (SERVERS_OWN.test(this.#current) || this.#current !== this.own);
  }

  /** The dump has several databases, and none was asked for. The rest of it is read only for their names. */
  get undecided(): boolean {
    return this.#wanted === undefined && this.found.size > 1;
  }

  /** Counts a statement that makes or changes something, and says whether it is to run. */
  admit(): boolean {
    if (this.#current === undefined) return true;
    if (!SERVERS_OWN.test(this.#current)) this.found.add(this.#current);
    if (this.elsewhere) this.skipped.add(this.#current);
    return !this.elsewhere && !this.undecided;
  }

  /** Takes the database's old name, and its new one, out of a statement. */
  unqualify(tokens: Token[], database: Bytes, isTable: (name: Bytes) => boolean): void {
    for (const at of this.own === undefined ? qualifiersIn(tokens) : []) {
      // A dump without a header shows the name only by putting it before one of its own tables.
      const name = valueOf(tokens[at]);
      const foreign = this.#onThisServer.includes(name);
      if (!foreign && namesDatabase(tokens, at) && isTable(valueOf(tokens[at + 2]))) this.mention(name);
    }
    for (const name of new Set([this.own ?? database, database])) unqualify(tokens, name, isTable);
  }
}

export const listNames = (names: Iterable<Bytes>): string => toText([...names].join(', '));
