import fs from 'node:fs';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { afterAll, beforeAll } from 'vitest';
import { exportDump } from '../../../core/services/database/dump/export-dump.ts';
import { importDump, type ImportOptions } from '../../../core/services/database/dump/import-dump.ts';
import { startBareDatabase, type BareDatabase } from '../../support/bare-database.ts';
import { projectRoot, tempFolder } from '../../support/folders.ts';

export const fixture = (name: string) => fs.readFileSync(path.join(projectRoot, 'test/fixtures/dumps', name));

/** Starts a server for the suite. Each call of `newSite` makes a database on it, with an account of its own. */
export function useServer() {
  let server: BareDatabase;
  let folder: ReturnType<typeof tempFolder>;
  let count = 0;
  beforeAll(async () => {
    folder = tempFolder();
    server = await startBareDatabase();
  });
  afterAll(async () => {
    await server.stop();
    folder.remove();
  });

  function newSite(setUp: string | Buffer = '', database = `site${++count}`) {
    const definer = `account${++count}`;
    const grant = `CREATE USER ${definer}@localhost; GRANT ALL ON \`${database}\`.* TO ${definer}@localhost`;
    server.tool('mysql', [], `CREATE DATABASE \`${database}\`; ${grant}`);
    /** A line for each row, with tabs between its values. */
    const sql = (text: string | Buffer) =>
      server.tool('mysql', ['--skip-column-names', '--raw', database], text).toString().replace(/\n$/, '');
    function write(content: string | Buffer, name = 'dump.sql') {
      folder.write({ [`${definer}/${name}`]: content });
      return path.join(folder.path, definer, name);
    }
    if (setUp) sql(setUp);
    const { connect } = server;
    return {
      database,
      definer,
      sql,
      write,
      import: (content: string | Buffer, options: Partial<ImportOptions> = {}) =>
        importDump({ connect, database, definer, file: write(content), ...options }),
      export: () => buffer(exportDump({ connect, database })),
      /** All that it holds, by the server's own account. */
      state: () =>
        server
          .tool('mysqldump', ['--routines', '--events', '--skip-comments', '--hex-blob', '--databases', database])
          .toString(),
    };
  }

  const leftovers = () =>
    server
      .tool('mysql', ['-Ne', "SHOW DATABASES LIKE 'roost%'; SELECT user FROM mysql.user WHERE user LIKE 'roost%'"])
      .toString();
  return { newSite, leftovers, server: () => server };
}
