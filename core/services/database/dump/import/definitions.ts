// Runs a dump's statements other than its rows and settings, and keeps track of what they make and need.
import type { Bytes } from '../../../../text/bytes.ts';
import { adapt } from '../dialect/adapt.ts';
import { FOREIGN_KEY, ROW_TOO_LARGE } from '../server/errors.ts';
import type { Server } from '../server/facts.ts';
import { failedWith, type Session } from '../server/session.ts';
import { setDefiner, tableAfterOn, type Definition } from '../sql/definition.ts';
import { findKeys, keyAt, keysAt, listItems, namesIn, render, replace, valueOf, type Token } from '../sql/tokens.ts';
import type { CollationChoice } from './collation-choice.ts';
import type { Existing } from './existing.ts';
import type { Plan } from './plan.ts';

export interface DefinitionsContext {
  session: Session;
  server: Server;
  plan: Plan;
  existing: Existing;
  collations: CollationChoice;
  note: (sentence: Bytes) => void;
}

export class Definitions {
  readonly #context: DefinitionsContext;
  /** Tables and views. */
  readonly made = new Set<Bytes>();
  /** The site's tables that CREATE TABLE IF NOT EXISTS has left as they were. */
  readonly addedTo = new Set<Bytes>();

  constructor(context: DefinitionsContext) {
    this.#context = context;
  }

  /** Returns the statement as this server takes it, once the staging database is ready for it. */
  async prepare(tokens: Token[], definition: Definition | undefined): Promise<Bytes> {
    const { server, existing, collations, note } = this.#context;
    collations.apply(tokens, definition?.kind === 'TABLE' && definition.verb !== 'DROP' ? definition.name : undefined);
    adapt(tokens, server, note);
    setDefiner(tokens);
    if (!definition || definition.temporary) await existing.borrow(namesIn(tokens));
    else if (definition.verb === 'DROP') await this.#drop(tokens, definition);
    else if (definition.verb === 'CREATE') await this.#create(tokens, definition);
    else if (definition.kind !== 'TABLE') await existing.borrow(namesIn(tokens));
    else {
      const renamed = findKeys(tokens, 'RENAME');
      await existing.borrow([definition.name, ...(renamed < 0 ? [] : namesIn(tokens.slice(renamed)))]);
    }
    return render(tokens);
  }

  async #drop(tokens: Token[], { kind, kindAt, conditional }: Definition): Promise<void> {
    if (kind === 'DATABASE') return;
    for (const item of listItems(tokens.slice(kindAt + (conditional ? 3 : 1)))) {
      const old = this.#context.existing.find({ kind, name: valueOf(item[keyAt(item, 1) === '.' ? 2 : 0]) });
      if (old?.kind === kind) await this.#context.existing.giveUp(old);
    }
    // What it drops may be in the site's database alone.
    if (!conditional) replace(tokens, kindAt, kindAt + 1, `${kind} IF EXISTS`);
  }

  async #create(tokens: Token[], { kind, name, nameAt, conditional }: Definition): Promise<void> {
    const { session, server, plan, existing } = this.#context;
    if (kind === 'DATABASE') return;
    const old = existing.find({ kind, name });
    if (kind === 'TABLE' && conditional && !plan.replaceTables && existing.stillHas(name)) {
      this.addedTo.add(name);
      await existing.borrow([name]);
    } else if (old) await existing.giveUp(old);
    if (!server.mariadb && kind !== 'VIEW' && keysAt(tokens, 1, 'OR', 'REPLACE')) {
      replace(tokens, 1, 3);
      await session.run(`DROP ${kind} IF EXISTS ${tokens[nameAt]?.text ?? ''}`);
    }

    const body = tokens.slice(nameAt + 1);
    if (kind === 'TABLE' || kind === 'VIEW') this.made.add(name);
    if (kind === 'TRIGGER') {
      await existing.borrow([tableAfterOn(body)]);
      existing.link(tableAfterOn(body), namesIn(body));
    } else if (kind === 'PROCEDURE' || kind === 'FUNCTION') existing.link(name, namesIn(body));
    else if (kind === 'VIEW' || (kind === 'TABLE' && usesOtherTables(body))) await existing.borrow(namesIn(body));
  }

  /** Hosts hold tables that a stricter server would refuse to make. */
  async runLeniently(sql: Bytes, table: Bytes): Promise<void> {
    const { session, note } = this.#context;
    try {
      await session.run(sql);
    } catch (error) {
      if (failedWith(error, ROW_TOO_LARGE) && /ROW_FORMAT=(COMPACT|REDUNDANT)/i.test(sql)) {
        await session.run(sql.replace(/ROW_FORMAT=(COMPACT|REDUNDANT)(?![^]*ROW_FORMAT=)/i, 'ROW_FORMAT=DYNAMIC'));
        return;
      }
      if (!failedWith(error, FOREIGN_KEY) || (await session.value('SELECT @@foreign_key_checks')) === '0') throw error;
      await session.run('SET foreign_key_checks = 0');
      await session.run(sql);
      await session.run('SET foreign_key_checks = 1');
      if (error.message.includes('child row')) note(`Some rows of ${table} refer to rows that the dump doesn't have.`);
    }
  }
}

const usesOtherTables = (body: Token[]): boolean =>
  keyAt(body, 0) === 'LIKE' || keyAt(body, 1) === 'LIKE' || body.some((token) => /^(SELECT|NEXTVAL)$/.test(token.key));
