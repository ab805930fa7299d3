// Views, triggers, routines and events. Unlike a table, none of them can be moved to another database: each is read as
// text, with the settings that it was made under, and made again.
import type { Bytes } from '../../../../text/bytes.ts';
import { syntaxOf, type Dialect } from '../dialect/dialect.ts';
import { setDefiner } from '../sql/definition.ts';
import { unqualify } from '../sql/qualifiers.ts';
import { quoteName, quoteText } from '../sql/quote.ts';
import { render, tokenize, type Token } from '../sql/tokens.ts';
import type { Entry } from './catalog.ts';
import { MISSING_DEPENDENCY } from './errors.ts';
import { failedWith, PLAIN_SETTINGS, type ServerError, type Session } from './session.ts';

export interface Code extends Entry {
  sql: Bytes;
  sqlMode: string;
  charset: string;
  collation: string;
  timeZone: string;
}

export async function readCode(session: Session, database: Bytes, entry: Entry): Promise<Code> {
  // Only for the current database does the server leave its name out of a view.
  await session.run(`USE ${quoteName(database)}`);
  const [[, ...values] = []] = await session.texts(`SHOW CREATE ${entry.kind} ${quoteName(entry.name)}`);
  const sqlMode = entry.kind === 'VIEW' ? '' : (values.shift() ?? '');
  const timeZone = entry.kind === 'EVENT' ? (values.shift() ?? '') : '+00:00';
  const [sql = '', charset = '', collation = ''] = values;
  return { ...entry, sql, sqlMode, charset, collation, timeZone };
}

export async function readAllCode(session: Session, database: Bytes, entries: Entry[]): Promise<Code[]> {
  const all: Code[] = [];
  for (const entry of entries) all.push(await readCode(session, database, entry));
  return all;
}

export const tokensOf = (code: Code, dialect: Dialect): Token[] => tokenize(code.sql, syntaxOf(dialect, code.sqlMode));

/** The code without the name of the database that it comes from, and with another definer or none. */
export function rehome(code: Code, dialect: Dialect, from: Bytes, definer?: Bytes): Code {
  const tokens = tokensOf(code, dialect);
  unqualify(tokens, from);
  setDefiner(tokens, definer);
  return { ...code, sql: render(tokens) };
}

export const dropCode = (session: Session, database: Bytes, { kind, name }: Entry): Promise<number> =>
  session.run(`DROP ${kind} IF EXISTS ${quoteName(database, name)}`);

async function createOne(session: Session, code: Code): Promise<void> {
  const { sqlMode, charset, collation, timeZone } = code;
  await session.run(
    `SET sql_mode = ${quoteText(sqlMode)}, character_set_client = ${quoteText(charset)},
     collation_connection = ${quoteText(collation)}, time_zone = ${quoteText(timeZone)}`,
  );
  try {
    await session.run(code.sql);
  } finally {
    await session.run(PLAIN_SETTINGS);
  }
}

/** Makes each view after those that it uses. Resolves to the errors of the views that use something that isn't there. */
export async function createCode(session: Session, database: Bytes, all: Code[]): Promise<ServerError[]> {
  await session.run(`USE ${quoteName(database)}`);
  for (let waiting = all; ;) {
    const failures = new Map<Code, ServerError>();
    for (const code of waiting) {
      try {
        await createOne(session, code);
      } catch (error) {
        if (code.kind !== 'VIEW' || !failedWith(error, MISSING_DEPENDENCY)) throw error;
        failures.set(code, error);
      }
    }
    if (failures.size === waiting.length) return [...failures.values()];
    waiting = [...failures.keys()];
  }
}
