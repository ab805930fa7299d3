// What a database holds.
import { compareBytes, type Bytes } from '../../../../text/bytes.ts';
import type { Kind } from '../sql/definition.ts';
import { quoteName, quoteText } from '../sql/quote.ts';
import type { Session } from './session.ts';

export interface Entry {
  kind: Exclude<Kind, 'DATABASE'>;
  name: Bytes;
  /** A trigger's table. */
  table?: Bytes;
}

export interface Column {
  name: Bytes;
  type: string;
  charset: string;
  generated: boolean;
  invisible: boolean;
}

export const holdsRows = ({ kind }: Entry): boolean => kind === 'TABLE' || kind === 'SEQUENCE';

/** In an order in which they can be made, but for views that use each other. Triggers keep the order that they fire in. */
export async function listEntries(session: Session, database: Bytes): Promise<Entry[]> {
  const list = (columns: string, table: string, schema: string, order: string): Promise<Bytes[][]> =>
    session.texts(
      `SELECT ${columns} FROM information_schema.${table} WHERE ${schema} = ${quoteText(database)} ORDER BY ${order}`,
    );
  const tables = (await list('table_name, table_type', 'tables', 'table_schema', '1'))
    .map(([name = '', type]): Entry => ({ name, kind: type === 'VIEW' || type === 'SEQUENCE' ? type : 'TABLE' }))
    .sort((a, b) => compareBytes(a.kind, b.kind) || compareBytes(a.name, b.name));
  const routines = await list('routine_name, routine_type', 'routines', 'routine_schema', '1');
  const triggers = await list('trigger_name, event_object_table', 'triggers', 'trigger_schema', '2, action_order, 1');
  const events = await list('event_name', 'events', 'event_schema', '1');
  return [
    ...tables.filter(holdsRows),
    ...routines.flatMap(([name = '', kind]): Entry[] =>
      kind === 'FUNCTION' || kind === 'PROCEDURE' ? [{ kind, name }] : [],
    ),
    ...tables.filter((entry) => !holdsRows(entry)),
    ...triggers.map(([name = '', table]): Entry => ({ kind: 'TRIGGER', name, table })),
    ...events.map(([name = '']): Entry => ({ kind: 'EVENT', name })),
  ];
}

export async function listColumns(session: Session, database: Bytes, table: Bytes): Promise<Column[]> {
  const rows = await session.texts(`SHOW FULL COLUMNS FROM ${quoteName(database, table)}`);
  return rows.map(([name = '', type = '', collation = '', , , , extra = '']) => ({
    name,
    type: type.replace(/\W[^]*/, ''),
    charset: collation.replace(/_.*/, ''),
    generated: /(VIRTUAL|STORED) GENERATED|ROW (START|END)/.test(extra),
    invisible: extra.includes('INVISIBLE'),
  }));
}

export async function listForeignKeys(
  session: Session,
  database: Bytes,
): Promise<{ child: Bytes; parent: Bytes; parentDatabase: Bytes }[]> {
  const rows = await session.texts(
    `SELECT DISTINCT table_name, referenced_table_name, referenced_table_schema FROM information_schema.key_column_usage
     WHERE table_schema = ${quoteText(database)} AND referenced_table_name IS NOT NULL`,
  );
  return rows.map(([child = '', parent = '', parentDatabase = '']) => ({ child, parent, parentDatabase }));
}

export const listDatabases = async (session: Session): Promise<Bytes[]> =>
  (await session.texts('SHOW DATABASES')).flat();

/** Empty if there is no such database. */
export const collationOf = (session: Session, database: Bytes): Promise<string> =>
  session.value(
    `SELECT default_collation_name FROM information_schema.schemata WHERE schema_name = ${quoteText(database)}`,
  );

export const setCollation = (session: Session, database: Bytes, collation: string): Promise<number> =>
  session.run(`ALTER DATABASE ${quoteName(database)} COLLATE ${quoteText(collation)}`);

/** False if it stays taken for that many seconds. A lock ends with its session. */
export async function takeLock(session: Session, name: string, seconds: number): Promise<boolean> {
  return (await session.value(`SELECT GET_LOCK(${quoteText(name)}, ${seconds})`)) === '1';
}
