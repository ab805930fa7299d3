// What a project's configuration files set, by name, whatever their language.

/** A value, and the line that gives it. */
export interface Stated {
  readonly value: string;
  readonly file: string;
  readonly line: number;
}

/** A name has several values where the choice among them is made only when the code runs. */
export type Values = ReadonlyMap<string, readonly Stated[]>;

/** `$db['default']['hostname']`, `database.default.hostname` and `DB_HOST` all become words with `_` between them. */
export const plainName = (name: string): string =>
  name
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '_')
    .replace(/^_|_$/g, '');

export const byPlainName = (values: Values): Values =>
  new Map(Array.from(values, ([name, stated]) => [plainName(name), stated]));

/** The values whose names match, in the order of the file. */
export const valuesNamed = (values: Values, name: RegExp): Stated[] =>
  [...values].flatMap(([key, stated]) => (name.test(key) ? stated : []));
