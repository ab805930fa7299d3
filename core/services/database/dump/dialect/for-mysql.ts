// MariaDB's own syntax, as MySQL takes it.
import { afterBrackets, afterEquals, keyAt, listItems, replace, valueOf, type Token } from '../sql/tokens.ts';
import { dropOptions, dropWords, findOutsideBrackets, type TablePart, type TableParts } from './table-parts.ts';

const TYPES: Partial<Record<string, string>> = { UUID: 'char(36)', INET6: 'varchar(45)', INET4: 'varchar(15)' };
const LARGE_TYPE = /(TEXT|BLOB|JSON|GEOMETRY|POINT|POLYGON|LINESTRING)$/;
const NOW = /^(CURRENT_TIMESTAMP|NOW|LOCALTIME|LOCALTIMESTAMP)$/;
const LONGEST_KEY = 768;

/** MySQL wants brackets around a default that is an expression, and around any default of a text or a blob. */
function bracketDefault(column: Token[]): void {
  const at = findOutsideBrackets(column, ['DEFAULT']) + 1;
  const first = column[at];
  if (at === 0 || !first || first.key === 'NULL' || first.key === '(') return;
  const type = keyAt(column, 1);
  if (NOW.test(first.key) && /^(TIMESTAMP|DATETIME)$/.test(type)) return;
  const call = keyAt(column, at + 1) === '(';
  if (!call && first.kind !== 'name' && !LARGE_TYPE.test(type)) return;
  let end = call ? afterBrackets(column, at + 1) : at + 1;
  while (column[end]?.gap === '') end++;
  first.edit = `(${first.text}`;
  const last = column[end - 1];
  if (last) last.edit = `${last.edit ?? last.text})`;
}

function adaptColumn(column: Token[], table: TableParts): void {
  const rest = column.slice(2);
  const type = TYPES[keyAt(column, 1)];
  if (type) {
    replace(column, 1, 2, type);
    table.note(`Columns of MariaDB's type ${keyAt(column, 1)} became ${type}.`);
  }
  bracketDefault(column);
  const persistent = findOutsideBrackets(rest, ['PERSISTENT']);
  if (persistent >= 0) replace(rest, persistent, persistent + 1, 'STORED');
  dropWords(rest, ['COMPRESSED']);
  dropWords(rest, ['WITHOUT', 'SYSTEM', 'VERSIONING']);
  dropOptions(rest, /^REF_SYSTEM_ID$/);
}

function isTooLong(keyPart: Token[], table: TableParts): boolean {
  const column = table.columns.find(({ tokens }) => valueOf(tokens[0]) === valueOf(keyPart[0]))?.tokens;
  if (keyPart.length > 1) return false;
  // A key that is added later comes without its columns, but MariaDB hashes only those that are too long.
  return !column || LARGE_TYPE.test(keyAt(column, 1)) || Number(keyAt(column, 3)) > LONGEST_KEY;
}

function adaptKey({ tokens, leaveOut }: TablePart, table: TableParts): void {
  // MariaDB numbers these within a table, and MySQL wants each name once in a database.
  if (keyAt(tokens, 2) === 'CHECK' && /^CONSTRAINT_\d+$/.test(valueOf(tokens[1]))) replace(tokens, 0, 2);
  const open = tokens.findIndex((token) => token.key === '(');
  const end = afterBrackets(tokens, open);
  const rest = tokens.slice(end);
  dropWords(rest, ['IGNORED']);
  const hashed = keyAt(tokens, 0) === 'UNIQUE' && findOutsideBrackets(rest, ['USING', 'HASH']) >= 0;
  if (hashed && listItems(tokens.slice(open + 1, end - 1)).some((part) => isTooLong(part, table))) {
    leaveOut();
    table.note(`The unique key ${valueOf(tokens[open - 1])} of ${table.name} was left out: it is too long for MySQL.`);
  }
}

export function tableForMysql(table: TableParts): void {
  const { options } = table;
  for (const column of table.columns) adaptColumn(column.tokens, table);
  for (const key of table.keys) adaptKey(key, table);
  const engineAt = afterEquals(options, findOutsideBrackets(options, ['ENGINE']) + 1);
  if (valueOf(options[engineAt]).toLowerCase() === 'aria') {
    // InnoDB's limits on rows and keys are tighter, but MyISAM's rows don't outlast a crash as Aria's do.
    replace(options, engineAt, engineAt + 1, 'InnoDB');
    dropOptions(options, /^ROW_FORMAT$/);
    table.note("Tables of MariaDB's engine Aria became InnoDB.");
  }
  if (options.some((token, at) => token.key === 'ROW_FORMAT' && keyAt(options, at + 2) === 'PAGE')) {
    dropOptions(options, /^ROW_FORMAT$/);
  }
  dropOptions(options, /^(PAGE_CHECKSUM|TRANSACTIONAL|PAGE_COMPRESSED|PAGE_COMPRESSION_LEVEL|IETF_QUOTES)$/);
  if (dropWords(options, ['WITH', 'SYSTEM', 'VERSIONING'])) {
    table.note(`${table.name} keeps no history: MySQL has no system versioning.`);
  }
}
