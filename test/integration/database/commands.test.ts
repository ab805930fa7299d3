import fs from 'node:fs';
import { expect, test } from 'vitest';
import { giveDatabase, rowsOf } from '../../support/database.ts';
import { describeWith } from '../../support/suites.ts';
import { failureOf, makeWorkspace } from '../../support/workspace.ts';

const DUMP = `CREATE TABLE item (id INT PRIMARY KEY, name VARCHAR(20)) DEFAULT CHARSET=utf8mb4;
INSERT INTO item VALUES (2, 'Käse'), (1, 'tea'), (3, NULL);
`;
const COUNT = 'SELECT COUNT(*) AS n FROM item';

describeWith(['mysqld'], 'roost db', () => {
  test('with nothing running, commands take turns, and a database outlasts its site', async () => {
    const w = await makeWorkspace({ 'shop/index.html': '', 'other/shop/index.html': '', 'blog/index.html': '' });
    for (const site of ['shop', 'blog']) await w.succeed('add', site);
    expect(await w.succeed('db', 'list', '--json')).toBe('[]\n');
    expect((await w.run('db', 'query', 'shop', 'SELECT 1')).stderr).toContain('roost db create shop');
    expect((await w.run('db', 'create', 'shop', '--name', 'mysql')).stderr).toContain("A database's name");

    await Promise.all(['shop', 'blog', 'shop'].map((site) => w.succeed('db', 'create', site)));
    expect(w.folder.read('home/sites/shop.conf').match(/RoostDatabase shop/g)).toHaveLength(1);
    expect(await w.succeed('export', 'shop')).not.toContain('RoostDatabase');
    const typed = `${DUMP} SELECT id, name, 9007199254740993 AS big, DATE('2024-02-29') AS day, x'ff00' AS bytes, '?' AS mark
      FROM item WHERE name = 'Käse'`;
    expect(await rowsOf(w, 'shop', typed)).toEqual([
      { id: 2, name: 'Käse', big: '9007199254740993', day: '2024-02-29', bytes: '0xff00', mark: '?' },
    ]);

    await w.succeed('remove', 'shop');
    await w.succeed('add', 'other/shop');
    expect(await w.succeed('db', 'create', 'shop')).toContain('shop_2');
    await w.succeed('add', 'shop', '--name', 'store');
    await w.succeed('db', 'create', 'store');
    expect(await rowsOf(w, 'store', COUNT)).toEqual([{ n: 3 }]);

    await w.start();
    await w.succeed('remove', 'blog');
    expect(JSON.parse(await w.succeed('db', 'list', '--json'))).toMatchObject([
      { name: 'blog', sites: [], tables: 0 },
      { name: 'shop', sites: ['store'], tables: 1 },
      { name: 'shop_2', sites: ['shop'], tables: 0 },
    ]);
    for (const name of ['blog', 'shop']) await w.succeed('db', 'drop', name);
    expect(w.folder.read('home/sites/shop.conf')).not.toContain('RoostDatabase');
    expect(JSON.parse(await w.succeed('db', 'list', '--json'))).toMatchObject([{ name: 'shop', tables: 1 }]);
  });

  test('imports, exports and snapshots', async () => {
    const files = { 'shop/index.html': '', 'copy/index.html': '', 'good.sql': DUMP, 'bad.sql': `${DUMP}NONSENSE;\n` };
    const w = await makeWorkspace(files);
    for (const site of ['shop', 'copy']) await w.succeed('add', site);
    const { api } = await w.start();
    expect((await w.run('db', 'import', 'shop', 'gone.sql')).stderr).toContain('no such file');
    expect(await w.run('db', 'import', 'shop', 'bad.sql')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/line 3|bad\.sql:3/i),
    });
    expect(await api.listDatabases()).toEqual([]);

    expect(await w.run('db', 'import', 'shop', 'good.sql')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('1 table'),
      stderr: expect.stringContaining('100%'),
    });
    w.folder.write({ 'out.sql': await w.succeed('db', 'export', 'shop') });
    await w.succeed('db', 'import', 'copy', 'out.sql');
    expect(await rowsOf(w, 'copy', 'SELECT name FROM item WHERE id = 2')).toEqual([{ name: 'Käse' }]);
    await w.succeed('db', 'export', 'shop', '-o', 'out.sql.gz');
    expect([...fs.readFileSync(w.at('out.sql.gz')).subarray(0, 2)]).toEqual([0x1f, 0x8b]);
    expect((await w.run('db', 'export', 'shop', '-o', 'copy')).stderr).toContain('is not a file');
    expect((await w.run('db', 'export', 'shop', '-o', 'no/out.sql')).stderr).toContain(w.at('no/out.sql'));

    expect((await w.run('db', 'restore', 'shop')).stderr).toContain('no snapshot');
    const first = (await w.succeed('db', 'snapshot', 'shop')).trim();
    await api.runSql({ site: 'shop', sql: 'DELETE FROM item WHERE id = 1' });
    const second = await api.takeSnapshot({ site: 'shop' });
    await api.runSql({ site: 'shop', sql: 'DELETE FROM item; CREATE TABLE later (a INT)' });
    await w.succeed('db', 'restore', 'shop');
    expect(await rowsOf(w, 'shop', COUNT)).toEqual([{ n: 2 }]);
    expect(await api.listTables({ site: 'shop' })).toMatchObject([{ name: 'item' }]);

    await w.succeed('db', 'drop', 'shop');
    await w.succeed('db', 'restore', 'shop', first);
    expect(await rowsOf(w, 'shop', COUNT)).toEqual([{ n: 3 }]);
    expect((await failureOf(api.deleteSnapshot({ site: 'shop', id: '../x' }))).code).toBe('not-found');
    await w.succeed('db', 'snapshot', 'shop', '--delete', first);
    expect(await api.listSnapshots({ site: 'shop' })).toEqual([second]);
  });

  test('the calls for looking into a database', async () => {
    const w = await makeWorkspace({ 'shop/index.html': '' });
    await w.succeed('add', 'shop');
    giveDatabase(w, 'shop', 'shop');
    const { api, subscribe } = await w.start();
    const statuses: string[] = [];
    subscribe('database', (status) => statuses.push(status));
    const site = 'shop';
    const odd = 'a`b.c?';
    const made = await api.runSql({ site, sql: `${DUMP} CREATE VIEW \`a\`\`b.c?\` AS SELECT id FROM item` });
    expect(made.map(({ affectedRows }) => affectedRows)).toEqual([0, 3, 0]);
    expect(statuses).toEqual(['starting', 'running']);
    expect(await api.listSites()).toContainEqual(expect.objectContaining({ name: site, database: 'shop' }));

    const tables = await api.listTables({ site });
    expect(tables).toMatchObject([
      { name: odd, isView: true },
      { name: 'item', isView: false },
    ]);
    expect(tables[1]?.bytes).toBeGreaterThan(0);
    expect(await api.readRows({ site, table: 'item', offset: 1, limit: 1 })).toEqual({
      columns: [
        { name: 'id', isNumber: true },
        { name: 'name', isNumber: false },
      ],
      rows: [['2', 'Käse']],
      total: 3,
    });
    const sorted = await api.readRows({ site, table: odd, offset: 0, limit: 2, orderBy: 'id', descending: true });
    expect(sorted.rows).toEqual([['3'], ['2']]);
    expect(await api.runSql({ site, sql: 'SELECT id FROM item ORDER BY id', limit: 2 })).toMatchObject([
      { rows: [[1], [2]], isCut: true },
    ]);
    expect(await api.runSql({ site, sql: 'SELECT id FROM item WHERE 0' })).toMatchObject([
      { columns: ['id'], rows: [], isCut: false },
    ]);
    expect(await failureOf(api.runSql({ site, sql: 'SELEC' }))).toMatchObject({
      code: 'bad-input',
      message: expect.stringContaining('SELEC'),
    });
  });
});
