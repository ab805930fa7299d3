import { Option, type Command } from 'commander';
import type { ImportFlags } from './database-import.ts';
import { define, JSON_OPTION } from './define.ts';
import type { Format } from './output.ts';

const database = (): Promise<typeof import('./database.ts')> => import('./database.ts');

function defineFileCommands(db: Command): void {
  define(db, 'import <site> <file>', 'import a .sql, .gz or .zip dump', 'roost db import shop backup.sql.gz')
    .option('--from <name>', 'which database to take, from a dump of several')
    .option('--replace', "also drop the tables that the dump doesn't have")
    .action(async (site: string, file: string, flags: ImportFlags) => (await database()).importFile(site, file, flags));
  define(db, 'export <site>', 'print the database as SQL', 'roost db export shop > shop.sql')
    .option('-o, --output <file>', 'write to this file, compressed if it ends in .gz')
    .action(async (site: string, flags: { output?: string }) => (await database()).exportSql(site, flags));
  define(db, 'snapshot <site>', 'keep a copy to go back to', 'roost db snapshot shop', 'roost db snapshot shop --list')
    .option('--list', 'list the snapshots instead')
    .addOption(new Option('--delete <id>', 'delete one instead').conflicts('list'))
    .option(...JSON_OPTION)
    .action(async (site: string, flags: Format & { list?: boolean; delete?: string }) =>
      (await database()).snapshot(site, flags),
    );
  define(db, 'restore <site> [id]', 'go back to a snapshot (default: the newest)', 'roost db restore shop').action(
    async (site: string, id: string | undefined) => (await database()).restore(site, id),
  );
}

export function defineDatabaseCommands(program: Command): void {
  const db = define(
    program,
    'db',
    "work with the sites' databases",
    'roost db import shop backup.sql',
    'roost db list',
  );
  define(db, 'create <site>', 'give a site a database', 'roost db create shop')
    .option('--name <name>', "a new or existing database (default: the project's own name for it, or the site's)")
    .action(async (site: string, flags: { name?: string }) => (await database()).create(site, flags));
  define(db, 'url <site>', 'print the address and password, for other programs', 'roost db url shop')
    .option(...JSON_OPTION)
    .action(async (site: string, format: Format) => (await database()).url(site, format));
  define(db, 'query <site> <sql>', 'run SQL', 'roost db query shop "SELECT * FROM orders" --json')
    .option(...JSON_OPTION)
    .action(async (site: string, sql: string, format: Format) => (await database()).query(site, sql, format));
  defineFileCommands(db);
  define(db, 'list', 'list the databases', 'roost db list')
    .option(...JSON_OPTION)
    .action(async (format: Format) => (await database()).list(format));
  define(db, 'drop <site>', "delete a site's database, or one that no site has", 'roost db drop shop').action(
    async (site: string) => (await database()).drop(site),
  );
  define(
    db,
    'server [program]',
    'show or choose the MariaDB or MySQL that runs',
    'roost db server /opt/homebrew/opt/mysql@8.0/bin/mysqld',
    'roost db server auto',
  )
    .option(...JSON_OPTION)
    .action(async (given: string | undefined, format: Format) => (await database()).server(given, format));
}
