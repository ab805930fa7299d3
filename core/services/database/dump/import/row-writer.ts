// Sends the rows of INSERT statements as the bytes that they are.
import { lowerCase, toBuffer, type Bytes } from '../../../../text/bytes.ts';
import { listColumns } from '../server/catalog.ts';
import { VALUE_FOR_GENERATED_COLUMN, WRONG_TEXT } from '../server/errors.ts';
import { failedWith, ServerError, type Session } from '../server/session.ts';
import {
  afterBrackets,
  keyAt,
  listItems,
  render,
  replace,
  tokenize,
  valueOf,
  type Syntax,
  type Token,
} from '../sql/tokens.ts';
import type { Staging } from './staging.ts';

export interface Insert {
  table: Bytes;
  head: Token[];
  /** The head as the server gets it. */
  sql: Bytes;
  syntax: Syntax;
  /** The places in a row that hold the value of a generated column, once the server has refused one. */
  generated?: number[];
}

/** A value was cut or changed to fit its column. */
const CHANGED_VALUE = ['1264', '1265', '1292', '1366', '1406'];

export function rowsIn(tokens: Token[]): Token[][] {
  return listItems(tokens)
    .filter((item) => keyAt(item, 0) === '(')
    .map((item) => item.slice(1, afterBrackets(item, 0) - 1));
}

function withDefaults(rows: Bytes, { generated, syntax }: Insert): Bytes {
  if (!generated) return rows;
  const tokens = tokenize(rows, syntax);
  for (const values of rowsIn(tokens).map(listItems)) {
    for (const place of generated) replace(values[place] ?? [], 0, Infinity, 'DEFAULT');
  }
  return render(tokens);
}

export class RowWriter {
  readonly #staging: Staging;
  readonly #note: (sentence: Bytes) => void;
  readonly #warned = new Set<Bytes>();
  /** The variables on the server that hold the start of a row which is too large to keep in memory. */
  #parts: string[] = [];

  constructor(staging: Staging, note: (sentence: Bytes) => void) {
    this.#staging = staging;
    this.#note = note;
  }

  async write(insert: Insert, rows: Bytes, unfinished: boolean): Promise<void> {
    const { session } = this.#staging;
    if (unfinished || this.#parts.length > 0) {
      if (this.#parts.length === 0) await this.#hold(insert.sql);
      await this.#hold(rows);
      if (!unfinished) await this.#runHeld(insert);
      return;
    }
    try {
      if (await session.run(insert.sql + withDefaults(rows, insert))) await this.#readWarnings(session, insert.table);
    } catch (error) {
      // MariaDB's dumps have values for generated columns, which MySQL refuses.
      if (insert.generated || !failedWith(error, VALUE_FOR_GENERATED_COLUMN)) throw error;
      insert.generated = await this.#generatedPlaces(insert);
      await this.write(insert, rows, false);
    }
  }

  async #hold(text: Bytes): Promise<void> {
    const variable = `@roost_part_${this.#parts.length}`;
    this.#parts.push(variable);
    await this.#staging.session.run(`SET ${variable} = FROM_BASE64('${toBuffer(text).toString('base64')}')`);
  }

  async #runHeld({ table }: Insert): Promise<void> {
    const { session } = this.#staging;
    const parts = this.#parts.splice(0);
    await session.run(`SET @roost_row = CONCAT(${parts.join(', ')})`);
    await session.run(`SET ${parts.map((part) => `${part} = NULL`).join(', ')}`);
    await session.run('PREPARE roost_row FROM @roost_row');
    if (await session.run('EXECUTE roost_row')) await this.#readWarnings(session, table);
    await session.run('DEALLOCATE PREPARE roost_row');
  }

  async #generatedPlaces({ table, head }: Insert): Promise<number[]> {
    const columns = await listColumns(this.#staging.session, this.#staging.database, table);
    const open = head.findIndex((token) => token.key === '(');
    const named = open < 0 ? [] : listItems(head.slice(open + 1, afterBrackets(head, open) - 1));
    const order =
      open < 0
        ? columns.filter((column) => !column.invisible)
        : named.map(([name]) => columns.find((column) => lowerCase(column.name) === lowerCase(valueOf(name))));
    return order.flatMap((column, place) => (column?.generated ? [place] : []));
  }

  /** Dumps turn strict mode off, and the server then only warns that it has lost text. */
  async #readWarnings(session: Session, table: Bytes): Promise<void> {
    for (const [level, code = '', message = ''] of await session.texts('SHOW WARNINGS')) {
      if (WRONG_TEXT.includes(Number(code)) && message.startsWith('Incorrect string value')) {
        throw new ServerError(Object.assign(new Error(message), { errno: Number(code), sqlState: '' }));
      }
      if (level === 'Note' || !CHANGED_VALUE.includes(code) || this.#warned.has(table)) continue;
      this.#warned.add(table);
      this.#note(`The server warned about a value in ${table}: ${message}.`);
    }
  }
}
