import type { Bytes } from '../../../../text/bytes.ts';
import type { Session } from '../server/session.ts';
import { quoteName } from '../sql/quote.ts';
import { afterEquals, findKeys, valueOf, type Token } from '../sql/tokens.ts';

/** The collation that a CREATE DATABASE or an ALTER DATABASE names or implies. Empty if it does neither. */
export async function statedCollation(session: Session, tokens: Token[]): Promise<string> {
  function valueAfter(...keys: string[]): Bytes {
    const at = findKeys(tokens, ...keys);
    return at < 0 ? '' : valueOf(tokens[afterEquals(tokens, at + keys.length)]);
  }
  const collation = valueAfter('COLLATE');
  const charset = valueAfter('CHARACTER', 'SET') || valueAfter('CHARSET');
  if (collation || !charset) return collation;
  return session.value(`SELECT COLLATION(CONVERT(1 USING ${quoteName(charset)}))`);
}
