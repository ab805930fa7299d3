import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { rowsOf } from '../../support/database.ts';
import { describeWith } from '../../support/suites.ts';
import { makeWorkspace } from '../../support/workspace.ts';

const DUMP = `CREATE TABLE k_options (id INT, name TEXT, value TEXT);
INSERT INTO k_options VALUES (1,'siteurl','https://example.com/blog'),(2,'home','https://example.com/blog');
`;
const FILES = {
  'blog/index.php': '',
  'blog/wp-config.php': "<?php define('DB_NAME', 'acct_blog'); $table_prefix = 'k_';",
  'good.sql.gz': gzipSync(DUMP),
  'bad.sql': 'CREATE TABLE a (id INT);\nNONSENSE;\n',
};
const COUNT = 'SELECT COUNT(*) AS n FROM k_options';

describeWith(['mysqld'], 'roost add --database', () => {
  test('imports the dump and takes its address, unless told to have none', async () => {
    const w = await makeWorkspace(FILES);
    expect(await w.succeed('add', 'blog', '--database', 'good.sql.gz')).toMatch(
      /lives at https:\/\/example.com\/blog\/.*\n.*good.sql.gz:2\n[^]*Imported 1 table into the database acct_blog/,
    );
    expect(await rowsOf(w, 'blog', COUNT)).toEqual([{ n: 2 }]);
    await w.succeed('add', 'blog', '--name', 'bare', '--live-url', '', '--database', 'good.sql.gz');
    expect(w.folder.read('home/sites/bare.conf')).not.toContain('RoostLiveUrl');
    expect(await w.succeed('add', 'blog', '--name', 'empty', '--database')).toContain('It has the database empty');
    expect(await rowsOf(w, 'empty', 'SHOW TABLES')).toEqual([]);
  });

  test('a failed import keeps the site, and a later one brings the address', async () => {
    const w = await makeWorkspace(FILES);
    const { status, stderr } = await w.run('add', 'blog', '--database', 'bad.sql');
    expect(status).toBe(1);
    expect(stderr).toMatch(/line 2 of bad.sql[^]*The site is added, but nothing was imported.*roost db import blog/);
    expect(await w.succeed('db', 'import', 'blog', 'good.sql.gz')).toContain('lives at https://example.com/blog/');
    expect(await w.succeed('sites')).toContain(`blog.localhost:${w.port}/blog/`);
    expect(await rowsOf(w, 'blog', 'SHOW TABLES')).toHaveLength(1);
  });
});
