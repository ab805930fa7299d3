// WordPress's address, from the first rows of a dump's options table.
import type { Stated } from '../values.ts';

export interface WordPressAddress {
  readonly home?: Stated;
  /** Where WordPress's own files are. */
  readonly siteurl?: Stated;
}

/** The start of a statement that fills a table, or one of the two rows. Quotes inside a post's text are escaped. */
const TELLTALE =
  /(?:\n|; ?)(?:INSERT|REPLACE)(?: +[A-Z_]+){0,2} +INTO +(?:[`"]?[\w-]{1,64}[`"]?\.)?[`"]?([\w$-]{1,64})[`"\s(]|[(,][ \t]?(['"])(home|siteurl)\2,\s{0,9}\2(https?:[^'"\s]{1,300})\2/gi;

/** Longer than any match, so that none is lost between two pieces. */
const OVERLAP = 512;

function countLines(text: string, end: number): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0 && at < end; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** A dump may hold several sites. Without a prefix to go by, the first that is no part of a network is taken. */
export async function readWordPressAddress(
  file: string,
  pieces: AsyncIterable<string>,
  prefix: string | undefined,
): Promise<WordPressAddress> {
  const byTable = new Map<string, WordPressAddress>();
  const isWanted = (name: string): boolean =>
    prefix === undefined ? !/_\d+_options$/.test(name) : name === `${prefix.toLowerCase()}options`;
  let [text, line, table] = ['\n', 0, ''];
  for await (const piece of pieces) {
    text += piece;
    let end = Math.max(text.length - OVERLAP, 0);
    for (const { 0: whole, 1: next, 3: option = '', 4: url = '', index } of text.matchAll(TELLTALE)) {
      end = Math.max(end, index + whole.length);
      if (next !== undefined && next.toLowerCase() !== table && isWanted(table) && byTable.has(table))
        return byTable.get(table) ?? {};
      table = next?.toLowerCase() ?? table;
      if (next !== undefined || !table.endsWith('options')) continue;
      const stated = { value: url.replaceAll('\\/', '/'), file, line: line + countLines(text, index) };
      const found: WordPressAddress = { [option.toLowerCase()]: stated, ...byTable.get(table) };
      byTable.set(table, found);
      if (found.home && found.siteurl && isWanted(table)) return found;
    }
    line += countLines(text, end);
    text = text.slice(end);
  }
  const tables = [...byTable.keys()];
  return byTable.get(tables.find(isWanted) ?? tables.sort((one, other) => one.length - other.length)[0] ?? '') ?? {};
}
