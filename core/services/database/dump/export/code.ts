// Views, triggers, routines and events, without a definer or the database's name, so that any account can load them.
import type { Bytes } from '../../../../text/bytes.ts';
import type { Dialect } from '../dialect/dialect.ts';
import type { Entry } from '../server/catalog.ts';
import { MISSING_DEPENDENCY } from '../server/errors.ts';
import { failedWith, type Session } from '../server/session.ts';
import { readAllCode, rehome, tokensOf, type Code } from '../server/stored-code.ts';
import { quoteName, quoteText } from '../sql/quote.ts';
import { namesIn } from '../sql/tokens.ts';
import { portable, portableCollation, portableSqlMode } from './portable.ts';

/** Each view comes after the views that it uses. */
function inOrder(all: Code[], dialect: Dialect): Code[] {
  const views = new Map(all.filter((code) => code.kind === 'VIEW').map((view) => [view.name, view]));
  const [seen, ordered] = [new Set<Code>(), new Array<Code>()];
  function add(code: Code): void {
    if (seen.has(code)) return;
    seen.add(code);
    const tokens = code.kind === 'VIEW' ? tokensOf(code, dialect) : [];
    // After a dot comes a column, which may be named like a view.
    const used = namesIn(tokens.filter((_, at) => tokens[at - 1]?.key !== '.'));
    for (const view of used.flatMap((name) => views.get(name) ?? [])) add(view);
    ordered.push(code);
  }
  all.forEach(add);
  return ordered;
}

async function isBroken(session: Session, { kind, name }: Code): Promise<boolean> {
  try {
    if (kind === 'VIEW') await session.rows(`SHOW COLUMNS FROM ${quoteName(name)}`);
    return false;
  } catch (error) {
    if (failedWith(error, MISSING_DEPENDENCY)) return true;
    throw error;
  }
}

function write(code: Code, dialect: Dialect): Bytes {
  const sql = portable(tokensOf(code, dialect), dialect).trim();
  let delimiter = ';;';
  while (sql.includes(delimiter)) delimiter = delimiter === ';;' ? '$$' : `${delimiter}$`;
  return [
    `\nDROP ${code.kind} IF EXISTS ${quoteName(code.name)};`,
    `${portableSqlMode(code.sqlMode, dialect)};`,
    `${portableCollation(code.collation, dialect)};`,
    `SET character_set_client = ${code.charset}, time_zone = ${quoteText(code.timeZone)};`,
    code.kind === 'VIEW' ? `${sql};` : `DELIMITER ${delimiter}\n${sql} ${delimiter}\nDELIMITER ;`,
    'SET NAMES utf8mb4;\n',
  ].join('\n');
}

export async function writeCode(
  session: Session,
  dialect: Dialect,
  database: Bytes,
  entries: Entry[],
): Promise<Bytes[]> {
  const all = (await readAllCode(session, database, entries)).map((code) => rehome(code, dialect, database));
  const written: Bytes[] = [];
  for (const code of inOrder(all, dialect)) {
    if (!(await isBroken(session, code))) written.push(write(code, dialect));
    else
      written.push(
        `\n-- This view uses something that is gone, so no server would take it:\n${code.sql.replace(/^/gm, '-- ')}\n`,
      );
  }
  return written;
}
