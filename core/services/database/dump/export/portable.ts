// Writes a statement once for both servers. Where they differ, each gets its words in a comment that only it runs.
import type { Bytes } from '../../../../text/bytes.ts';
import { adapt } from '../dialect/adapt.ts';
import { standIn, swapCollations } from '../dialect/collations.ts';
import { otherDialect, sqlModeFor, type Dialect } from '../dialect/dialect.ts';
import { quoteText } from '../sql/quote.ts';
import type { Token } from '../sql/tokens.ts';

function onlyFor({ mariadb }: Dialect, sql: Bytes): Bytes {
  if (!sql.trim()) return '';
  // MariaDB skips what is marked for MySQL 5.7 or later.
  const mark = mariadb ? 'M!100000' : sql.includes('_0900_') ? '!80000' : '!50700';
  return `/*${mark} ${sql.trim()} */`;
}

function inEither(dialect: Dialect, own: Bytes, other: Bytes): Bytes {
  if (own === other) return own;
  // Such as brackets around a default, which is a string that could hold the end of a comment.
  const at = other.indexOf(own);
  const foreign = (sql: Bytes): Bytes => onlyFor(otherDialect(dialect), sql);
  if (at >= 0 && /^\(?\)?$/.test(other.slice(0, at) + other.slice(at + own.length))) {
    return foreign(other.slice(0, at)) + own + foreign(other.slice(at + own.length));
  }
  return own.includes('*/') ? own : onlyFor(dialect, own) + foreign(other);
}

export function portable(tokens: Token[], dialect: Dialect): Bytes {
  swapCollations(tokens, otherDialect(dialect), 'closest');
  adapt(tokens, otherDialect(dialect), () => undefined);
  let [sql, own, other] = ['', '', ''];
  for (const { gap, text, edit } of tokens) {
    if (edit !== undefined && own) {
      own += gap + text;
      other += gap + edit;
      continue;
    }
    sql += inEither(dialect, own, other) + gap + (edit === undefined ? text : '');
    [own, other] = edit === undefined ? ['', ''] : [text, edit];
  }
  return sql + inEither(dialect, own, other);
}

export function portableSqlMode(sqlMode: string, dialect: Dialect): Bytes {
  const common = sqlModeFor(otherDialect(dialect), sqlMode);
  return `SET sql_mode = ${quoteText(common)}${common === sqlMode ? '' : ` ${onlyFor(dialect, `, sql_mode = ${quoteText(sqlMode)}`)}`}`;
}

export function portableCollation(collation: string, dialect: Dialect): Bytes {
  const other = standIn(otherDialect(dialect), collation, 'closest')?.to ?? collation;
  if (other === collation) return `SET collation_connection = ${collation}`;
  const [own, foreign] = [collation, other].map((name) => `, collation_connection = ${name}`);
  return `SET collation_connection = utf8mb4_general_ci ${inEither(dialect, own ?? '', foreign ?? '')}`;
}
