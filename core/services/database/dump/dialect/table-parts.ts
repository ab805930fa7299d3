// The columns, keys and options of a CREATE TABLE or an ALTER TABLE.
import type { Bytes } from '../../../../text/bytes.ts';
import type { Definition } from '../sql/definition.ts';
import { afterBrackets, keyAt, listItems, replace, valueOf, type Token } from '../sql/tokens.ts';

export interface TablePart {
  /** Without ADD or MODIFY. A column's tokens start with its name and its type. */
  tokens: Token[];
  leaveOut: () => void;
}

export interface TableParts {
  name: Bytes;
  columns: TablePart[];
  keys: TablePart[];
  options: Token[];
  /** Tells the user of a change that alters what the table does. */
  note: (sentence: Bytes) => void;
}

const KEY = /^(PRIMARY|UNIQUE|KEY|INDEX|FULLTEXT|SPATIAL|CONSTRAINT|FOREIGN|CHECK)$/;

export function tableParts(tokens: Token[], { verb, name, nameAt }: Definition, note: TableParts['note']): TableParts {
  const listed = verb === 'CREATE' && keyAt(tokens, nameAt + 1) === '(';
  const end = listed ? afterBrackets(tokens, nameAt + 1) : tokens.length;
  const parts: TableParts = { name, columns: [], keys: [], options: tokens.slice(end), note };
  for (const item of listItems(listed ? tokens.slice(nameAt + 2, end - 1) : tokens.slice(nameAt + 1))) {
    const action = keyAt(item, 0);
    if (!listed && !/^(ADD|MODIFY|CHANGE)$/.test(action)) {
      if (!/^(DROP|ALTER|RENAME)$/.test(action)) parts.options.push(...item);
      continue;
    }
    const skipped = listed ? 0 : 1 + Number(keyAt(item, 1) === 'COLUMN') + Number(action === 'CHANGE');
    const leaveOut = (): void => {
      const start = tokens.findIndex((token) => token === item[0]);
      const commaBefore = keyAt(tokens, start - 1) === ',' && tokens[start - 1]?.edit === undefined;
      const commaAfter = !commaBefore && keyAt(tokens, start + item.length) === ',';
      replace(tokens, start - Number(commaBefore), start + item.length + Number(commaAfter));
    };
    (KEY.test(keyAt(item, skipped)) ? parts.keys : parts.columns).push({ tokens: item.slice(skipped), leaveOut });
  }
  return parts;
}

/** Takes out the options `NAME=value` whose name matches. MariaDB writes some names in backticks. */
export function dropOptions(options: Token[], names: RegExp): void {
  for (const [at, token] of options.entries()) {
    if (keyAt(options, at + 1) !== '=' || !names.test(valueOf(token).toUpperCase())) continue;
    replace(options, at, at + 3);
    if (keyAt(options, at - 1) === ',') replace(options, at - 1, at);
  }
}

/** Takes out the first run of these keywords that is not in brackets, with `extra` more tokens. */
export function dropWords(tokens: Token[], words: string[], extra = 0): boolean {
  const at = findOutsideBrackets(tokens, words);
  if (at >= 0) replace(tokens, at, at + words.length + extra);
  return at >= 0;
}

export function findOutsideBrackets(tokens: Token[], words: string[]): number {
  for (let at = 0; at < tokens.length; at++) {
    if (keyAt(tokens, at) === '(') at = afterBrackets(tokens, at) - 1;
    else if (words.every((word, index) => keyAt(tokens, at + index) === word)) return at;
  }
  return -1;
}
