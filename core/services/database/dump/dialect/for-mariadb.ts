// MySQL's own syntax, as MariaDB takes it.
import { afterBrackets, keyAt, listItems, replace, valueOf, type Token } from '../sql/tokens.ts';
import { dropOptions, dropWords, findOutsideBrackets, type TablePart, type TableParts } from './table-parts.ts';

function adaptColumn(column: Token[], table: TableParts): void {
  const rest = column.slice(2);
  const has = (...words: string[]): boolean => findOutsideBrackets(rest, words) >= 0;
  if (keyAt(column, 1) === 'GEOMCOLLECTION') replace(column, 1, 2, 'geometrycollection');
  dropWords(rest, ['SRID'], 1);
  if (has('AS')) {
    if (!dropWords(rest, ['NOT', 'NULL'])) dropWords(rest, ['NULL']);
  } else if (has('NOT', 'NULL') && !has('DEFAULT') && !has('AUTO_INCREMENT') && dropWords(rest, ['INVISIBLE'])) {
    table.note(`${table.name}.${valueOf(column[0])} is no longer invisible: MariaDB needs a default for that.`);
  }
}

function adaptKey({ tokens, leaveOut }: TablePart, table: TableParts): void {
  const open = tokens.findIndex((token) => token.key === '(');
  const end = afterBrackets(tokens, open);
  const rest = tokens.slice(end);
  const name = valueOf(tokens[open - 1]);
  if (keyAt(tokens, open - 1) === 'CHECK') {
    if (findOutsideBrackets(rest, ['NOT', 'ENFORCED']) >= 0) leaveOut();
    return;
  }
  if (listItems(tokens.slice(open + 1, end - 1)).some((part) => keyAt(part, 0) === '(')) {
    leaveOut();
    table.note(`The index ${name} of ${table.name} was left out: MariaDB has no indexes on expressions.`);
    return;
  }
  dropWords(rest, ['INVISIBLE']);
  if (dropWords(rest, ['WITH', 'PARSER'], 1)) {
    table.note(`The full-text index ${name} of ${table.name} uses the standard parser: MariaDB lacks MySQL's others.`);
  }
}

export function tableForMariadb(table: TableParts): void {
  for (const column of table.columns) adaptColumn(column.tokens, table);
  for (const key of table.keys) adaptKey(key, table);
  dropOptions(table.options, /^(COMPRESSION|AUTOEXTEND_SIZE|SECONDARY_ENGINE|(SECONDARY_)?ENGINE_ATTRIBUTE)$/);
}

/** MySQL stores `a REGEXP b` in a view or a check as a call of a function that MariaDB lacks. */
export function expressionsForMariadb(tokens: Token[]): void {
  for (const [at, token] of tokens.entries()) {
    if (token.key !== 'REGEXP_LIKE' || keyAt(tokens, at + 1) !== '(') continue;
    const [subject = [], ...others] = listItems(tokens.slice(at + 2, afterBrackets(tokens, at + 1) - 1));
    if (others.length !== 1) continue;
    token.edit = '';
    replace(tokens, at + 2 + subject.length, at + 3 + subject.length, ' REGEXP ');
  }
}
