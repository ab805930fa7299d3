// A dump that was cut between two statements is still valid SQL. It shows by what it began and never finished.
import type { Bytes } from '../../../../text/bytes.ts';
import { keyAt, type Token } from '../sql/tokens.ts';

const HEADER =
  /^(?:--|#) (?:(?:MySQL|MariaDB) dump \d|phpMyAdmin SQL Dump|Sequel (?:Pro|Ace) SQL dump|HeidiSQL Version|Roost SQL dump)/;
/** Each of these programs saves one of these settings at its start, and puts it back at its very end. */
const LAST_SETTING = /^OLD_(SQL_NOTES|COLLATION_CONNECTION)$/;

export class Ending {
  #header = '';
  #locked = false;
  readonly #saved = new Set<string>();

  readComment(comment: Bytes): void {
    if (HEADER.test(comment.replace(/^--\s+/, '-- '))) this.#header = comment;
    if (comment.startsWith('-- Dump completed')) this.#saved.clear();
  }

  readStatement(tokens: Token[]): void {
    const verb = keyAt(tokens, 0);
    if (verb === 'LOCK' || verb === 'UNLOCK') this.#locked = verb === 'LOCK';
    if (verb === 'COMMIT' && this.#header.includes('phpMyAdmin')) this.#saved.clear();
    const at = verb === 'SET' ? tokens.findIndex((token) => LAST_SETTING.test(token.key)) : -1;
    if (at < 0) return;
    if (keyAt(tokens, at + 1) === '=') this.#saved.add(keyAt(tokens, at));
    else this.#saved.clear();
  }

  get madeByProgram(): boolean {
    return this.#header !== '';
  }

  get isMissing(): boolean {
    return this.#locked || (this.madeByProgram && this.#saved.size > 0);
  }
}
