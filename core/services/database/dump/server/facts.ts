import { lowerCase, type Bytes } from '../../../../text/bytes.ts';
import type { Dialect } from '../dialect/dialect.ts';
import type { Session } from './session.ts';

export interface Server extends Dialect {
  /** The form in which two names of a table are the same: on Windows and macOS their case doesn't count. */
  fold: (name: Bytes) => Bytes;
  /** What `CHARSET=utf8mb4` alone means. */
  defaultCollation: string;
}

const withOneName = (collation: string): string => collation.replace(/^utf8_/, 'utf8mb3_');

export async function describeServer(session: Session): Promise<Server> {
  const [[versionText = '', folding = '', defaultCollation = ''] = []] = await session.texts(
    'SELECT VERSION(), @@lower_case_table_names, COLLATION(CONVERT(1 USING utf8mb4))',
  );
  const [major = 0, minor = 0, patch = 0] = versionText.split(/\D/).map(Number);
  const [mariadb, version] = [versionText.includes('MariaDB'), major * 10000 + minor * 100 + patch];
  const column = mariadb && version >= 101000 ? 'full_collation_name' : 'collation_name';
  const rows = await session.texts(`SELECT ${column} FROM information_schema.collation_character_set_applicability`);
  const collations = new Set(rows.flat().map(withOneName));
  return {
    mariadb,
    version,
    hasCollation: (name) => collations.has(withOneName(name)),
    fold: folding === '0' ? (name) => name : lowerCase,
    defaultCollation,
  };
}
