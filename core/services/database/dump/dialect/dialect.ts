import type { Syntax } from '../sql/tokens.ts';

/** The SQL that one server takes. */
export interface Dialect {
  mariadb: boolean;
  /** As in a versioned comment: 80033, 101119. */
  version: number;
  hasCollation: (name: string) => boolean;
}

/** What nearly every host's MariaDB takes, or MySQL 8: whichever the given server is not. */
export const otherDialect = ({ mariadb }: Dialect): Dialect =>
  mariadb
    ? {
        mariadb: false,
        version: 80013,
        hasCollation: (name) =>
          name.includes('0900')
            ? /^utf8mb4_(0900_(as_ci|bin)|(\w+_)?0900_(ai_ci|as_cs))$/.test(name)
            : !/1400|nopad|myanmar|_w2|mysql561/.test(name),
      }
    : { mariadb: true, version: 100300, hasCollation: (name) => !/0900|1400/.test(name) };

export function syntaxOf({ mariadb, version }: Dialect, sqlMode = ''): Syntax {
  function runs(mark: string, following: string): boolean {
    const needed = Number(mark.replace(/\D/g, ''));
    if (mark.startsWith('M')) return mariadb && needed <= version;
    if (!mariadb) return needed <= version && needed < 100000;
    // MariaDB skips what is marked for MySQL 5.7 and later, but these two change what a table does.
    if (needed >= 50700 && needed < 100000) return needed > 80000 && /^ (INVISIBLE|NOT ENFORCED) \*\//.test(following);
    return needed <= version;
  }
  return { sqlMode, runs };
}

const MARIADB_MODES =
  /^(NO_AUTO_CREATE_USER|NO_(FIELD|KEY|TABLE)_OPTIONS|POSTGRESQL|ORACLE|MSSQL|DB2|MAXDB|MYSQL323|MYSQL40|IGNORE_BAD_TABLE_OPTIONS|EMPTY_STRING_IS_NULL|SIMULTANEOUS_ASSIGNMENT|TIME_ROUND_FRACTIONAL)$/i;

export function sqlModeFor({ mariadb }: Dialect, sqlMode: string): string {
  const foreign = mariadb ? /^TIME_TRUNCATE_FRACTIONAL$/i : MARIADB_MODES;
  return sqlMode
    .split(',')
    .filter((mode) => !foreign.test(mode.trim()))
    .join(',');
}
