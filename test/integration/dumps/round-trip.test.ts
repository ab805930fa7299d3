import { buffer } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { exportDump } from '../../../core/services/database/dump/export-dump.ts';
import { describeWith } from '../../support/suites.ts';
import { fixture, useServer } from './site.ts';

const KINDS = `SET time_zone = '+00:00'; SELECT id, big, price, f * 1e0, d, HEX(bits), day, moment, stamp, span, y, HEX(words),
  HEX(western), HEX(cyrillic), HEX(bytes), doc, HEX(place), size, tags, positive, rest FROM kinds ORDER BY id`;

describeWith(['mysqld', 'mysql', 'mysqldump'], 'dumps of every kind of column and stored code', () => {
  const { newSite, server, leftovers } = useServer();
  const original = () =>
    newSite(Buffer.concat([fixture('shop.sql'), fixture(server().mariadb ? 'shop-mariadb.sql' : 'shop-mysql.sql')]));

  function expectShop(site: ReturnType<typeof newSite>, kinds: string) {
    expect(site.sql(KINDS)).toBe(kinds);
    expect(site.sql('SELECT * FROM best')).toBe('Åsa');
    expect(site.sql('CALL add_order(1); SELECT * FROM log')).toBe('first; é\nsecond');
    expect(site.sql('DELETE FROM customers WHERE id = 1; SELECT id FROM orders')).toBe('2');
    expect(site.sql('SHOW EVENTS')).toMatch(/tidy.*\+02:00.*2037-01-01 00:00:00/);
    expect(site.sql('SELECT loud, note, hidden FROM own ORDER BY id')).toBe(
      'A\tnone\t7\nA \tnone\t7\n🍣\tnone\t7\n🍺\tnone\t7',
    );
    expect(site.sql("INSERT INTO own (id, word) VALUES (5, 'b'); SELECT note, day > 0 FROM own WHERE word = 'B'")).toBe(
      'none\t1',
    );
  }

  test.each(['mariadb-10.11.sql', 'mysql-8.0.sql', 'mysql-9.6.sql'])(
    '%s imports, and again over itself',
    async (name) => {
      const site = newSite();
      await site.import(fixture(name));
      const report = await site.import(fixture(name));
      expect(report.tables).toEqual(['customers', 'kinds', 'log', 'more', 'orders', 'own']);
      expectShop(site, original().sql(KINDS));
      expect(site.state().match(/(?<=DEFINER=`)\w+(?=`@`localhost)/g)).toEqual(Array(7).fill(site.definer));
      expect(leftovers()).toBe('');
    },
  );

  test("an export gives the same database through Roost and through the server's client", async () => {
    const source = original();
    source.sql(`SET sql_mode = 'ALLOW_INVALID_DATES';
      INSERT INTO kinds (id, f, d, day, size) VALUES (2, 16777216, 5e-324, '2021-02-30', 'none'), (3, 1.2345678, -0e0, NULL, 's'), (4, 3.4028234e38, 0, NULL, 'm')`);
    const dump = await source.export();
    expect(dump.toString()).not.toMatch(new RegExp(`DEFINER=\`root|\`${source.database}\``));
    const imported = newSite();
    expect((await imported.import(dump)).swappedCollations).toEqual([]);
    expect((await imported.export()).toString().replace(imported.database, source.database)).toBe(dump.toString());
    for (const site of [imported, newSite(dump)]) expectShop(site, source.sql(KINDS));
  });

  test.each(['roost-from-mariadb.sql', 'roost-from-mysql.sql'])("the server's client takes %s", (name) => {
    expectShop(newSite(fixture(name)), original().sql(KINDS));
  });

  test('an export shows one moment, whatever is written meanwhile', async () => {
    const site = newSite(`CREATE TABLE a (text longtext); CREATE TABLE b (n int); INSERT INTO b VALUES (1);
      INSERT INTO a VALUES (REPEAT('x', 1000000)), (REPEAT('y', 1000000)), (REPEAT('z', 1000000))`);
    const stream = exportDump({ connect: server().connect, database: site.database });
    await new Promise((resolve) => stream.once('readable', resolve));
    site.sql('INSERT INTO b VALUES (2)');
    expect(newSite(await buffer(stream)).sql('SELECT n FROM b')).toBe('1');
  });

  test('an export that is given up lets go of its tables', async () => {
    const site = newSite(
      "CREATE TABLE a (text longtext) ENGINE=MyISAM; INSERT INTO a VALUES (REPEAT('x', 1000000)), (REPEAT('y', 1000000))",
    );
    for await (const chunk of exportDump({ connect: server().connect, database: site.database }))
      if (chunk.length > 1e5) break;
    await site.import('DROP TABLE a');
    expect(site.sql('SHOW TABLES')).toBe('');
  });

  test('a view whose table is gone does not make the export useless', async () => {
    const site = newSite(
      'CREATE TABLE a (n int); CREATE TABLE b (n int); CREATE VIEW v AS SELECT * FROM b; DROP TABLE b',
    );
    await site.import(await site.export(), { replace: true });
    expect(site.sql('SHOW TABLES')).toBe('a');
  });

  test("MariaDB's sequences go on where they were", async ({ skip }) => {
    skip(!server().mariadb, 'MySQL has none');
    const source = newSite(
      'CREATE SEQUENCE s NOCACHE; CREATE TABLE t (n int DEFAULT NEXTVAL(s)); INSERT INTO t VALUES (), ()',
    );
    for (const dump of [await source.export(), server().tool('mysqldump', [source.database])]) {
      const site = newSite();
      await site.import(dump);
      expect(site.sql('INSERT INTO t VALUES (); SELECT GROUP_CONCAT(n) FROM t')).toBe('1,2,3');
    }
  });
});
