import type { Bytes } from '../../../../text/bytes.ts';
import { readDefinition } from '../sql/definition.ts';
import { afterEquals, keyAt, replace, type Token } from '../sql/tokens.ts';
import type { Dialect } from './dialect.ts';
import { expressionsForMariadb, tableForMariadb } from './for-mariadb.ts';
import { tableForMysql } from './for-mysql.ts';
import { dropOptions, tableParts, type TableParts } from './table-parts.ts';

function dropStorage({ options, note }: TableParts): void {
  dropOptions(options, /^(ENCRYPTION|ENCRYPTED|ENCRYPTION_KEY_ID)$/);
  for (const [at, token] of options.entries()) {
    if (token.key === 'TABLESPACE') replace(options, at, afterEquals(options, at + 1) + 1);
    else if (/^(DATA|INDEX)$/.test(token.key) && keyAt(options, at + 1) === 'DIRECTORY') {
      replace(options, at, afterEquals(options, at + 2) + 1);
    } else if (token.edit !== '' || !token.key.startsWith('ENCRYPT')) continue;
    note("Tablespaces, data folders and encryption were left out: they belong to the host's server.");
  }
}

/** Edits a statement so that this server takes it, whichever server wrote it. Collations are another matter. */
export function adapt(tokens: Token[], dialect: Dialect, note: (sentence: Bytes) => void): void {
  if (dialect.mariadb) expressionsForMariadb(tokens);
  const definition = readDefinition(tokens);
  if (definition?.kind !== 'TABLE' || definition.verb === 'DROP') return;
  const table = tableParts(tokens, definition, note);
  dropStorage(table);
  (dialect.mariadb ? tableForMariadb : tableForMysql)(table);
}
