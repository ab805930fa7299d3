// A dump's SET statements. Each assignment runs by itself, so that one which this server lacks doesn't stop the others.
import type { Bytes } from '../../../../text/bytes.ts';
import { charsetOf } from '../dialect/collations.ts';
import { sqlModeFor, type Dialect } from '../dialect/dialect.ts';
import { DENIED, UNKNOWN_VARIABLE, WRONG_SETTING } from '../server/errors.ts';
import { failedWith, type Session } from '../server/session.ts';
import { findKeys, keyAt, listItems, render, replace, valueOf, type Token } from '../sql/tokens.ts';

export interface SettingsContext {
  session: Session;
  dialect: Dialect;
  /** The file's text is UTF-8, whatever it says. */
  unicode: boolean;
  collationFor: (name: string) => string;
  note: (sentence: Bytes) => void;
}

// Without unique checks, InnoDB may take two keys that clash. The import commits by itself.
const KEPT_BY_ROOST = /^(UNIQUE_CHECKS|AUTOCOMMIT|CHARACTER_SET_RESULTS)$/;
export const SERVER_NOTE = 'Statements about accounts, replication and the whole server were left out.';

function adaptValue(item: Token[], variable: string, { dialect, unicode, collationFor }: SettingsContext): void {
  const last = item.length - 1;
  const value = valueOf(item[last]);
  if (variable === 'NAMES' || variable === 'CHARACTER_SET_CLIENT' || variable === 'CHARACTER') {
    const collateAt = findKeys(item, 'COLLATE');
    const charset = collateAt < 0 ? value : charsetOf(value);
    // Dumps that say utf8 do hold emoji, and all of utf8 is in utf8mb4.
    const widen = variable === 'NAMES' && /^utf8(mb3)?$/i.test(charset);
    if (keyAt(item, last - 1) !== '@' && (widen || (unicode && !/^utf8/i.test(charset)))) {
      replace(item, collateAt < 0 ? last : collateAt - 1, last + 1, 'utf8mb4');
    } else if (collateAt >= 0) replace(item, last, last + 1, collationFor(value));
  } else if (variable === 'SQL_MODE' && item[last]?.kind === 'string' && /^[\w, ]*$/.test(value)) {
    replace(item, last, last + 1, `'${sqlModeFor(dialect, value)}'`);
  } else if (variable.startsWith('COLLATION_') && collationFor(value) !== value) {
    replace(item, last, last + 1, collationFor(value));
  }
}

async function assign(item: Token[], context: SettingsContext): Promise<void> {
  const user = keyAt(item, 0) === '@' && keyAt(item, 1) !== '@';
  const words = item.filter((token) => !/^(@|\.|SESSION|LOCAL)$/.test(token.key));
  const variable = user ? '' : valueOf(words[0]).toUpperCase();
  if (KEPT_BY_ROOST.test(variable)) return;
  if (/^(GLOBAL|PERSIST|PERSIST_ONLY|SQL_LOG_BIN|GTID_\w+)$/.test(variable)) {
    context.note(SERVER_NOTE);
    return;
  }
  adaptValue(item, variable, context);
  try {
    await context.session.run(`SET ${render(item)}`);
  } catch (error) {
    // A part of a dump may put back a setting that it never saved.
    if (failedWith(error, WRONG_SETTING) && keyAt(item, item.length - 2) === '@') return;
    const reads = user && keyAt(item, 3) === '@';
    if (!failedWith(error, user && !reads ? [] : [...UNKNOWN_VARIABLE, ...DENIED])) throw error;
    if (!user) context.note(`The setting ${variable.toLowerCase()} was left out: it can't be set here.`);
  }
}

export async function runSettings(tokens: Token[], context: SettingsContext): Promise<void> {
  for (const item of listItems(tokens.slice(1))) await assign(item, context);
}
