// What the site's database held before the import. The dump sees it as if it ran there: a table that it changes without
// making it is first copied to the staging database, with all that a change to it could reach. The rest stays in place.
import { lowerCase, type Bytes } from '../../../../text/bytes.ts';
import { syntaxOf } from '../dialect/dialect.ts';
import { holdsRows, listColumns, listEntries, listForeignKeys, type Entry } from '../server/catalog.ts';
import type { Server } from '../server/facts.ts';
import type { Session } from '../server/session.ts';
import { createCode, readCode, rehome, tokensOf, type Code } from '../server/stored-code.ts';
import { unqualify } from '../sql/qualifiers.ts';
import { quoteName } from '../sql/quote.ts';
import { namesIn, render, tokenize } from '../sql/tokens.ts';
import type { Staging } from './staging.ts';

interface Place {
  admin: Session;
  server: Server;
  database: Bytes;
  staging: Staging;
}

const isRelation = (entry: Entry): boolean => holdsRows(entry) || entry.kind === 'VIEW';

export class Existing {
  readonly #place: Place;
  #entries: Entry[] = [];
  /** By their names in lower case. */
  readonly #named = new Map<Bytes, Entry[]>();
  /** What has no fate stays in place. */
  readonly #fates = new Map<Entry, 'copied' | 'gone'>();
  /** The names that are in play once this one is: a table's foreign keys and triggers, a routine's body. */
  readonly #reaches = new Map<Bytes, Bytes[]>();
  #foreignKeys: [Bytes, Bytes][] = [];

  constructor(place: Place) {
    this.#place = place;
  }

  async load(replaceAll: boolean): Promise<void> {
    const { admin, database } = this.#place;
    this.#entries = await listEntries(admin, database);
    for (const entry of this.#entries) {
      this.#named.set(lowerCase(entry.name), [...this.#candidates(entry.name), entry]);
      if (replaceAll) this.#fates.set(entry, 'gone');
    }
    const keys = await listForeignKeys(admin, database);
    this.#foreignKeys = keys.filter((key) => key.parentDatabase === database).map((key) => [key.child, key.parent]);
  }

  get keptTables(): Bytes[] {
    return this.#entries.filter((entry) => entry.kind === 'TABLE' && !this.#fates.has(entry)).map(({ name }) => name);
  }

  get hadTables(): boolean {
    return this.#entries.some(holdsRows);
  }

  #candidates(name: Bytes): Entry[] {
    return this.#named.get(lowerCase(name)) ?? [];
  }

  /** Tables and views share their names, so either finds both. */
  find(wanted: Entry): Entry | undefined {
    const { fold } = this.#place.server;
    return this.#candidates(wanted.name).find((entry) =>
      isRelation(wanted) ? isRelation(entry) && fold(entry.name) === fold(wanted.name) : entry.kind === wanted.kind,
    );
  }

  /** Whether the dump has yet to drop or make a table of this name, which the site has. */
  stillHas(table: Bytes): boolean {
    const entry = this.find({ kind: 'TABLE', name: table });
    return entry?.kind === 'TABLE' && this.#fates.get(entry) !== 'gone';
  }

  /** The dump drops it, or makes another of its name. */
  async giveUp(entry: Entry): Promise<void> {
    const { admin, staging } = this.#place;
    if (this.#fates.get(entry) === 'copied') {
      await staging.session.run('COMMIT');
      await admin.run(`DROP ${entry.kind} IF EXISTS ${quoteName(staging.database, entry.name)}`);
    }
    for (const gone of [entry, ...this.#triggersOf(entry)]) this.#fates.set(gone, 'gone');
  }

  /** The dump has made a routine, or a trigger on a table, that uses these names when it runs. */
  link(name: Bytes, used: Bytes[]): void {
    this.#reaches.set(lowerCase(name), [...(this.#reaches.get(lowerCase(name)) ?? []), ...used]);
  }

  #triggersOf(table: Entry): Entry[] {
    return table.kind === 'TABLE' ? this.#entries.filter((entry) => entry.table === table.name) : [];
  }

  /** Copies what a statement with these names may read or change. */
  async borrow(names: Bytes[]): Promise<void> {
    if (this.#fates.size === this.#entries.length) return;
    const { admin, server, database, staging } = this.#place;
    const wanted = new Set(names);
    const code: Code[] = [];
    for (const name of wanted) {
      for (const used of this.#reaches.get(lowerCase(name)) ?? []) wanted.add(used);
      const named = this.#candidates(name).filter(
        (entry) => !isRelation(entry) || entry === this.find({ kind: 'TABLE', name }),
      );
      for (const entry of named.flatMap((each) => [each, ...this.#triggersOf(each)])) {
        if (this.#fates.has(entry)) continue;
        this.#fates.set(entry, 'copied');
        // The dump's open transaction could hold a lock that the copy needs.
        await staging.session.run('COMMIT');
        let used: Bytes[];
        if (holdsRows(entry)) used = await this.#copyTable(entry);
        else {
          const read = rehome(await readCode(admin, database, entry), server, database, staging.account);
          code.push(read);
          used = namesIn(tokensOf(read, server));
        }
        for (const each of used) wanted.add(each);
      }
    }
    if (code.length === 0) return;
    const order = (each: Code): number =>
      this.#entries.findIndex(({ kind, name }) => kind === each.kind && name === each.name);
    await createCode(
      admin,
      staging.database,
      code.sort((a, b) => order(a) - order(b)),
    );
  }

  /** Resolves to the tables that it is tied to. */
  async #copyTable({ name }: Entry): Promise<Bytes[]> {
    const { admin, server, database, staging } = this.#place;
    await admin.run(`USE ${quoteName(database)}`);
    const tokens = tokenize(await admin.value(`SHOW CREATE TABLE ${quoteName(name)}`, 1), syntaxOf(server));
    unqualify(tokens, database);
    const columns = (await listColumns(admin, database, name)).filter((column) => !column.generated);
    const list = columns.map((column) => quoteName(column.name)).join(', ');
    await admin.run(`USE ${quoteName(staging.database)}`);
    await admin.run("SET sql_mode = 'NO_AUTO_VALUE_ON_ZERO,ALLOW_INVALID_DATES'");
    await admin.run(render(tokens));
    await admin.run(`INSERT INTO ${quoteName(name)} (${list}) SELECT ${list} FROM ${quoteName(database, name)}`);
    await admin.run("SET sql_mode = ''");
    const sequences = namesIn(tokens).filter((used) => this.#candidates(used).some(({ kind }) => kind === 'SEQUENCE'));
    return [...this.#foreignKeys.filter((pair) => pair.includes(name)).flat(), ...sequences];
  }

  /** Resolves to what the staging database takes the place of. */
  async settle(): Promise<Entry[]> {
    const { admin, staging } = this.#place;
    for (const made of await listEntries(admin, staging.database)) {
      const old = this.find(made);
      if (old && !this.#fates.has(old)) await this.giveUp(old);
    }
    // A foreign key follows its table to another database, so tables that are tied by one must move together.
    const moves = (name: Bytes): boolean => this.#candidates(name).some((entry) => this.#fates.has(entry));
    const parents = (await listForeignKeys(admin, staging.database)).map((key) => key.parent);
    const children = this.#foreignKeys.filter(([, parent]) => moves(parent)).map(([child]) => child);
    this.#reaches.clear();
    await this.borrow([...parents, ...children]);
    return this.#entries.filter((entry) => this.#fates.has(entry));
  }
}
