// A project may call its database by another name than it has here: two projects can't both have `wordpress`.
import { isServersOwn } from '../../../request/local-services.ts';
import type { Bytes } from '../../../text/bytes.ts';

const NAME = String.raw`\`[^\`]+\`|[\w$]+`;

/** Statements about a database, which are about the site's own whichever they name. */
const CHOICE = new RegExp(
  String.raw`^(\s*(?:USE|CREATE\s+(?:DATABASE|SCHEMA)\s+IF\s+NOT\s+EXISTS)\b\s*)(${NAME})`,
  'i',
);

const TOKEN = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|`[^`]*`|\/\*.*?\*\/|(?:#|-- )[^\n]*|[\w$\x80-\xff]+/gs;

/** What stands before a database's name: as text, ahead of a table's name, and on its own. */
const BEFORE_TEXT = /(?:_schema|schema_name)[`"]?\s*(?:=|\sLIKE|\sIN\s*\()\s*$/i;
const BEFORE_TABLE = /\b(?:FROM|JOIN|INTO|UPDATE|TABLES?|EXISTS|REFERENCES|TRUNCATE|DESCRIBE|VIEW)\s*$/i;
const BEFORE_NAME = /^\s*(?:SHOW\s+(?:FULL\s+)?(?:TABLES|TABLE\s+STATUS|TRIGGERS|EVENTS)\s+(?:FROM|IN))\s*$/i;
const LOOK_BACK = 60;

const unquoted = (token: Bytes): Bytes => (/^['"`]/.test(token) ? token.slice(1, -1) : token);

/** For one connection. */
export class Renaming {
  private readonly database: string;
  private readonly onRename: (asked: Bytes) => void;
  private alias: Bytes | undefined;

  constructor(database: string, onRename: (asked: Bytes) => void) {
    this.database = database;
    this.onRename = onRename;
  }

  /** The database that a client gets when it chooses this one. */
  choose(name: Bytes): Bytes {
    if (name === this.database || name === '' || isServersOwn(name)) return name;
    this.alias = name;
    this.onRename(name);
    return this.database;
  }

  /** Only where the name can mean nothing but a database. Rows' own text stays as it is. */
  inSql(sql: Bytes): Bytes {
    const chosen = sql.replace(
      CHOICE,
      (_, start: string, name: string) => `${start} \`${this.choose(unquoted(name))}\``,
    );
    const { alias, database } = this;
    if (alias === undefined || !chosen.includes(alias)) return chosen;
    return chosen.replace(TOKEN, (token, at: number) => {
      if (unquoted(token) !== alias) return token;
      const before = chosen.slice(Math.max(0, at - LOOK_BACK), at);
      if (/^['"]/.test(token) && BEFORE_TEXT.test(before)) return `'${database}'`;
      const isName = chosen[at + token.length] === '.' ? BEFORE_TABLE.test(before) : BEFORE_NAME.test(before);
      return isName ? `\`${database}\`` : token;
    });
  }
}
