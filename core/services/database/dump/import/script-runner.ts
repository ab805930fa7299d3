// Runs one try at a dump in the staging database.
import { isUtf8 } from 'node:buffer';
import { toBuffer, toBytes, type Bytes } from '../../../../text/bytes.ts';
import { syntaxOf } from '../dialect/dialect.ts';
import type { Decoded } from '../file/decode.ts';
import { DUPLICATE_DEFINITION, DUPLICATE_ROW, MISSING_DEPENDENCY, WRONG_TEXT } from '../server/errors.ts';
import { failedWith, ServerError } from '../server/session.ts';
import { insertTarget, readDefinition, tableAfterOn, type Definition } from '../sql/definition.ts';
import { quoteText } from '../sql/quote.ts';
import { countLines, Splitter, type Piece } from '../sql/splitter.ts';
import { findKeys, keyAt, namesIn, render, tokenize, valueOf, type Syntax, type Token } from '../sql/tokens.ts';
import { statedCollation } from './database-default.ts';
import { Definitions, type DefinitionsContext } from './definitions.ts';
import { Ending } from './ending.ts';
import { describeFailure, faultAt } from './failure.ts';
import { StartAgain, type Plan } from './plan.ts';
import { RowWriter, type Insert } from './row-writer.ts';
import type { Sections } from './sections.ts';
import { runSettings, SERVER_NOTE } from './settings.ts';
import type { Staging } from './staging.ts';

export interface ScriptContext extends DefinitionsContext {
  database: Bytes;
  staging: Staging;
  sections: Sections;
}

const ABOUT_THE_SERVER =
  /^(GRANT|REVOKE|FLUSH|RESET|PURGE|CHANGE|(UN)?INSTALL|SHUTDOWN|(START|STOP) (ALL|SLAVE|REPLICA)|SET (PASSWORD|ROLE|DEFAULT ROLE)|(CREATE( OR REPLACE)?|ALTER|DROP|RENAME) (USER|ROLE|SERVER|TABLESPACE|LOGFILE|INSTANCE))\b/;
const NOT_AN_ASSIGNMENT = /^SET (STATEMENT|(SESSION )?TRANSACTION)\b/;
const COMMIT_EVERY = 16 * 2 ** 20;
/** As on a host, but for zero dates, which MySQL would refuse. */
const SQL_MODE = 'STRICT_TRANS_TABLES';

export class ScriptRunner {
  readonly #context: ScriptContext;
  readonly #definitions: Definitions;
  readonly #writer: RowWriter;
  #file = { name: '', unicode: false, namesCharset: false, splitter: new Splitter(), ending: new Ending() };
  #syntax: Syntax;
  #charset = '';
  /** The last INSERT, as the next one mostly starts with the same words. */
  #insert: (Insert & { source: Bytes }) | undefined;
  /** Views that came before something that they use. */
  #postponed: { sql: Bytes; failure: Error }[] = [];
  #inOwnTransaction = false;
  #uncommitted = 0;
  statements = 0;
  table: Bytes | undefined;

  constructor(context: ScriptContext) {
    this.#context = context;
    this.#definitions = new Definitions(context);
    this.#writer = new RowWriter(context.staging, context.note);
    this.#syntax = syntaxOf(context.server);
  }

  async runFile(name: string, { unicode, text }: Decoded, afterPiece: () => void): Promise<void> {
    const { session, plan } = this.#context;
    const { splitter, ending } = (this.#file = {
      name,
      unicode,
      namesCharset: false,
      splitter: new Splitter(plan.wholeInserts),
      ending: new Ending(),
    });
    const charset = plan.latin1 && !unicode ? 'latin1' : 'utf8mb4';
    await session.run(
      `SET NAMES ${charset}, character_set_results = binary, sql_mode = '${SQL_MODE}', time_zone = DEFAULT, autocommit = 0`,
    );
    await this.#followSettings();
    let last: Piece | undefined;
    for await (const chunk of withEnd(text)) {
      for (const piece of splitter.read(chunk)) {
        await this.#runPiece(piece);
        last = piece;
        afterPiece();
      }
    }
    if (last && ending.isMissing) {
      throw faultAt(
        name,
        last.line + countLines(last.text),
        'The dump stops here, without the lines that close it. It was cut short: export or download it again.',
      );
    }
    await session.run('COMMIT');
  }

  async finish(): Promise<void> {
    for (let count = Infinity; this.#postponed.length < count;) {
      count = this.#postponed.length;
      for (const view of this.#postponed.splice(0)) {
        await this.#context.session.run(view.sql).catch(() => this.#postponed.push(view));
      }
    }
    if (this.#postponed[0]) throw this.#postponed[0].failure;
  }

  async #runPiece(piece: Piece): Promise<void> {
    if (piece.kind === 'fault') throw faultAt(this.#file.name, piece.line, piece.text);
    try {
      if (piece.kind === 'rows') await this.#runRows(piece);
      else if (piece.kind === 'statement') await this.#runStatement(piece);
      else await this.#readComment(piece.text);
    } catch (error) {
      if (!(error instanceof ServerError)) throw error;
      const change = this.#betterPlan(error, piece);
      throw change ? new StartAgain(change) : this.#describe(error, piece);
    }
  }

  #describe(error: ServerError, piece: Piece): Error {
    return describeFailure(error, this.#file.name, piece, this.#syntax, this.statements <= 1);
  }

  #betterPlan(error: ServerError, piece: Piece): Plan | undefined {
    const { plan, collations } = this.#context;
    const table = this.table ?? '';
    const mayBeLatin1 = !plan.latin1 && !this.#file.namesCharset && !this.#file.unicode;
    if (mayBeLatin1 && WRONG_TEXT.includes(error.errno) && !isUtf8(toBuffer(piece.text))) return { latin1: true };
    const cutOff = piece.kind === 'rows' && piece.end === 'between rows' && !this.#file.ending.madeByProgram;
    if (cutOff && !plan.wholeInserts && DUPLICATE_ROW.includes(error.errno)) return { wholeInserts: true };
    const duplicate = [...DUPLICATE_ROW, ...DUPLICATE_DEFINITION].includes(error.errno);
    return duplicate && this.#definitions.addedTo.has(table)
      ? { replaceTables: true }
      : collations.stricterPlan(error, table);
  }

  async #readComment(comment: Bytes): Promise<void> {
    this.#file.ending.readComment(comment);
    this.#context.sections.readComment(comment);
    const collation = /^-- Default collation: (\w+)$/.exec(comment)?.[1];
    if (collation) await this.#setDefaultCollation(collation);
  }

  async #followSettings(): Promise<void> {
    const { session, server } = this.#context;
    const [[sqlMode = '', charset = ''] = []] = await session.texts('SELECT @@sql_mode, @@character_set_client');
    this.#syntax = syntaxOf(server, sqlMode);
    this.#charset = charset;
    this.#file.splitter.setSyntax(sqlMode, charset);
  }

  /** The server lists names in UTF-8. */
  #listed(name: Bytes): Bytes {
    return this.#charset === 'latin1' ? toBytes(name) : name;
  }

  #unqualify(tokens: Token[], made?: Bytes): void {
    const { sections, database, existing } = this.#context;
    sections.unqualify(
      tokens,
      database,
      (name) => name === made || this.#definitions.made.has(name) || existing.stillHas(name),
    );
  }

  async #runRows(piece: Piece & { kind: 'rows' }): Promise<void> {
    const { session, sections, existing, collations } = this.#context;
    if (!sections.admit()) return;
    if (piece.end === 'statement') this.statements++;
    if (this.#insert?.source !== piece.head) {
      const head = tokenize(piece.head, this.#syntax);
      this.#unqualify(head);
      this.table = insertTarget(head);
      if (keyAt(head, 0) === 'REPLACE' || findKeys(head, 'IGNORE') >= 0) collations.beforeLenientInsert(this.table);
      await existing.borrow([this.#listed(this.table)]);
      // InnoDB refuses it.
      for (const token of head.slice(1, 2)) if (token.key === 'DELAYED') token.edit = '';
      this.#insert = {
        source: piece.head,
        head,
        table: this.table,
        sql: `${render(head)}${/\s*$/.exec(piece.head)?.[0] ?? ''}`,
        syntax: this.#syntax,
      };
    }
    // In a script that a person wrote, a value may come from another table.
    if (!this.#file.ending.madeByProgram && piece.text.length < 2 ** 12 && /\(\s*SELECT\b/i.test(piece.text))
      await existing.borrow(namesIn(tokenize(piece.text, this.#syntax)));
    await this.#writer.write(this.#insert, piece.text, piece.end === 'in a row');
    this.#uncommitted += piece.text.length;
    if (this.#uncommitted < COMMIT_EVERY || this.#inOwnTransaction) return;
    this.#uncommitted = 0;
    await session.run('COMMIT');
  }

  async #runStatement(piece: Piece): Promise<void> {
    const { session, server, sections, collations, note } = this.#context;
    const tokens = tokenize(piece.text, this.#syntax);
    if (tokens.length === 0) return;
    this.statements++;
    this.#insert = undefined;
    this.#file.ending.readStatement(tokens);
    const words = tokens
      .slice(0, 4)
      .map((token) => token.key)
      .join(' ');
    const definition = readDefinition(tokens);
    if (/^(UN)?LOCK TABLES?\b/.test(words)) return;
    if (ABOUT_THE_SERVER.test(words)) note(SERVER_NOTE);
    else if (words.startsWith('USE ')) sections.use(this.#listed(valueOf(tokens[1])));
    else if (definition?.kind === 'DATABASE') await this.#aboutDatabase(tokens, definition);
    else if (words.startsWith('SET ') && !NOT_AN_ASSIGNMENT.test(words)) {
      if (findKeys(tokens, 'SELECT') >= 0) {
        if (sections.elsewhere) return;
        this.#unqualify(tokens);
        await this.#context.existing.borrow(namesIn(tokens));
      }
      if (/^SET (NAMES|CHARACTER)/.test(words)) this.#file.namesCharset = true;
      if (words.startsWith('SET AUTOCOMMIT')) this.#inOwnTransaction = keyAt(tokens, 3) === '0';
      const collationFor = (name: string): string => collations.nameFor(name);
      await runSettings(tokens, { session, dialect: server, unicode: this.#file.unicode, collationFor, note });
      await this.#followSettings();
    } else if (/^(BEGIN$|BEGIN WORK|START TRANSACTION|COMMIT|ROLLBACK$)/.test(words)) {
      await session.run(words === 'ROLLBACK' && !this.#inOwnTransaction ? 'COMMIT' : render(tokens));
      this.#inOwnTransaction = /^(BEGIN|START)/.test(words);
    } else if (sections.admit()) await this.#runOther(piece, tokens, definition);
  }

  async #runOther(piece: Piece, tokens: Token[], definition: Definition | undefined): Promise<void> {
    const isTable = definition?.kind === 'TABLE';
    if (isTable) this.table = definition.name;
    else if (/^(INSERT|REPLACE)$/.test(keyAt(tokens, 0))) this.table = insertTarget(tokens);
    else if (findKeys(tokens.slice(0, 3), 'INDEX') >= 0) this.table = tableAfterOn(tokens);
    this.#unqualify(tokens, isTable ? definition.name : undefined);
    const sql = await this.#definitions.prepare(
      tokens,
      definition && { ...definition, name: this.#listed(definition.name) },
    );
    try {
      if (isTable || keyAt(tokens, 0) === 'TRUNCATE') await this.#definitions.runLeniently(sql, this.table ?? '');
      else await this.#context.session.run(sql);
    } catch (error) {
      if (definition?.kind !== 'VIEW' || !failedWith(error, MISSING_DEPENDENCY)) throw error;
      this.#postponed.push({ sql, failure: this.#describe(error, piece) });
    }
  }

  async #aboutDatabase(tokens: Token[], { verb, name }: Definition): Promise<void> {
    const { session, sections, note } = this.#context;
    if (verb === 'DROP') {
      note('DROP DATABASE was left out.');
      return;
    }
    if (name) sections.mention(this.#listed(name));
    if (name ? !sections.mayBeOwn(this.#listed(name)) : sections.elsewhere) return;
    const collation = await statedCollation(session, tokens);
    if (collation) await this.#setDefaultCollation(collation);
  }

  async #setDefaultCollation(collation: string): Promise<void> {
    await this.#context.session.run(`ALTER DATABASE COLLATE ${quoteText(this.#context.collations.state(collation))}`);
  }
}

async function* withEnd(text: AsyncIterable<Bytes>): AsyncIterable<Bytes | undefined> {
  yield* text;
  yield undefined;
}
