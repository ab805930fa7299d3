import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { describeWith } from '../../support/suites.ts';
import { fixture, useServer } from './site.ts';

const phpMyAdmin = fixture('phpmyadmin.sql').toString();
const latin1 = (text: string) => Buffer.from(text, 'latin1');

describeWith(['mysqld', 'mysql', 'mysqldump'], 'importing a dump', () => {
  const { newSite, server, leftovers } = useServer();

  describe('as programs and people write it', () => {
    const windows = phpMyAdmin.replaceAll('\n', '\r\n');
    test.each([
      ['as it is', phpMyAdmin],
      ['with IF NOT EXISTS', phpMyAdmin.replaceAll('CREATE TABLE', 'CREATE TABLE IF NOT EXISTS')],
      ['from Notepad', `\ufeff${windows}`],
      ['from PowerShell, packed', gzipSync(Buffer.from(`\ufeff${windows}`, 'utf16le'))],
    ])("phpMyAdmin's file imports twice: %s", async (_, dump) => {
      const site = newSite();
      await site.import(dump);
      await site.import(dump);
      expect(site.sql("INSERT INTO authors (name) VALUES ('new'); SELECT * FROM names ORDER BY 1")).toBe(
        "new1\nO'Neil;\r\n\nZoë",
      );
      expect(site.sql('DELETE FROM authors; SELECT COUNT(*) FROM posts')).toBe('0');
    });

    test.each([
      ['SET NAMES latin1', latin1("SET NAMES latin1; INSERT INTO t VALUES ('caf\xe9');"), 'café'],
      ['latin1 that is not declared', latin1("INSERT INTO t VALUES ('caf\xe9');"), 'café'],
      [
        'latin1 saved again as UTF-16',
        Buffer.from("\ufeffSET NAMES latin1; INSERT INTO t VALUES ('café');", 'utf16le'),
        'café',
      ],
      ['emoji under SET NAMES utf8', "SET NAMES utf8; INSERT INTO t VALUES ('🍣');", '🍣'],
      ['Shift JIS', latin1("SET NAMES sjis;\nINSERT INTO t VALUES ('\x95\x5c');\nDO 1;"), '表'],
      [
        'NO_BACKSLASH_ESCAPES',
        "SET sql_mode = 'NO_BACKSLASH_ESCAPES,NO_AUTO_CREATE_USER'; INSERT INTO t VALUES ('C:\\'); DO 1;",
        'C:\\',
      ],
      ['ANSI_QUOTES', `SET sql_mode = 'ANSI_QUOTES'; INSERT INTO "t" ("v") VALUES ('a');`, 'a'],
      ['a line break in a string', "DO 1;\nINSERT INTO t VALUES ('a\r\nb')", 'a\r\nb'],
      [
        'a warning from mysqldump',
        "mysqldump: [Warning] Using a password isn't safe.\nINSERT INTO t SET v = 'a';",
        'a',
      ],
      ["a database's name with no header", "INSERT INTO `live`.`t` VALUES ('live.t');", 'live.t'],
      [
        'a table named like the database',
        "USE t\nINSERT INTO t.t VALUES ('a'); UPDATE t.t SET v = CONCAT(t.v, t.t.v);",
        'aa',
      ],
      [
        'a view before its table',
        "CREATE VIEW w AS SELECT * FROM u; CREATE TABLE u AS SELECT 'a' AS v; CREATE VIEW x AS SELECT * FROM w; INSERT INTO t SELECT * FROM u",
        'a',
      ],
      [
        "Sequel Ace's triggers",
        `DELIMITER ;;\n/*!50003 SET SESSION SQL_MODE="NO_AUTO_CREATE_USER" */;;
         /*!50003 CREATE */ /*!50017 DEFINER=me@10.0.0.1 */ /*!50003 TRIGGER b BEFORE INSERT ON t FOR EACH ROW BEGIN SET NEW.v = 'b'; END */;;
         DELIMITER ;\n/*!50003 SET SESSION SQL_MODE=@OLD_SQL_MODE */; INSERT INTO t VALUES ('a');`,
        'b',
      ],
      [
        "HeidiSQL's settings",
        "/*!40101 SET @OLD_SQL_MODE=@@SQL_MODE, SQL_MODE='' */; REPLACE INTO t VALUES\n\t('a');/*!40101 SET SQL_MODE=IFNULL(@OLD_SQL_MODE, '') */;",
        'a',
      ],
    ])('%s', async (_, dump, value) => {
      const site = newSite('CREATE TABLE t (v varchar(20)) CHARSET=utf8mb4');
      await site.import(dump);
      expect(site.sql('SELECT v FROM t')).toBe(value);
    });

    test('ON DUPLICATE KEY UPDATE holds for all of a long INSERT', async () => {
      const site = newSite('CREATE TABLE t (n int PRIMARY KEY, v int DEFAULT 1)');
      await site.import(`INSERT INTO t (n) VALUES ${Array(50_000).fill('(1)')} ON DUPLICATE KEY UPDATE v = v + 1;`);
      expect(site.sql('SELECT v FROM t')).toBe('50000');
    });

    test('a long INSERT and a large row arrive whole, with progress', async () => {
      const site = newSite();
      const rows = Array.from({ length: 60_000 }, (_, n) => `(${n},'${"),(\\';".repeat(20)}')`);
      const large = `(-1,'${'\xff\\0\xe9'.repeat(2_500_000)}')`;
      const dump = latin1(
        `CREATE TABLE t (n int PRIMARY KEY, v longblob); INSERT INTO t VALUES ${rows},${large},(-2,'');`,
      );
      const seen: number[] = [];
      await site.import(dump, { onProgress: ({ bytes, totalBytes }) => seen.push(bytes / totalBytes) });
      expect(site.sql("SELECT COUNT(*) FROM t WHERE v = REPEAT('),('';', 20)")).toBe('60000');
      expect(site.sql('SELECT v = REPEAT(0xff00e9, 2500000) FROM t WHERE n < 0 ORDER BY n')).toBe('0\n1');
      expect(seen.filter((part) => part < 1).length).toBeGreaterThan(3);
      expect(seen.at(-1)).toBe(1);
    });
  });

  describe('into a database that has tables', () => {
    const TABLES = `CREATE TABLE parent (id int PRIMARY KEY); CREATE TABLE log (id int); CREATE TABLE apart (id int);
      CREATE TABLE child (id int, FOREIGN KEY (id) REFERENCES parent (id) ON DELETE CASCADE);
      INSERT INTO parent VALUES (1); INSERT INTO child VALUES (1); CREATE VIEW v AS SELECT * FROM parent;
      CREATE TRIGGER logged AFTER INSERT ON parent FOR EACH ROW INSERT INTO log VALUES (NEW.id);`;

    test('rows are added, and triggers and foreign keys act', async () => {
      const site = newSite(TABLES);
      const report = await site.import('INSERT INTO parent VALUES (2); DELETE FROM parent WHERE id = 1;');
      expect(report.keptTables).toEqual(['apart']);
      expect(site.sql('INSERT INTO parent VALUES (3); SELECT * FROM log; SELECT * FROM child; SELECT * FROM v')).toBe(
        '2\n3\n2\n3',
      );
    });

    test("a table that is replaced is still the parent of one that isn't", async () => {
      const site = newSite(TABLES);
      await site.import('CREATE TABLE parent (id int PRIMARY KEY); INSERT INTO parent VALUES (1), (5);');
      expect(site.sql('INSERT INTO child VALUES (5); DELETE FROM parent WHERE id = 1; SELECT * FROM child')).toBe('5');
    });

    test('a new table can be the child of an old one', async () => {
      const site = newSite(TABLES);
      await site.import('CREATE TABLE next (id int, FOREIGN KEY (id) REFERENCES parent (id) ON DELETE CASCADE);');
      expect(site.sql('INSERT INTO next VALUES (1); DELETE FROM parent; SELECT COUNT(*) FROM next')).toBe('0');
    });

    test('CREATE TABLE IF NOT EXISTS keeps the rows', async () => {
      const site = newSite(TABLES);
      await site.import('CREATE TABLE IF NOT EXISTS parent (id int PRIMARY KEY); INSERT INTO parent VALUES (2);');
      expect(site.sql('SELECT * FROM parent')).toBe('1\n2');
    });

    test('what is written to another table meanwhile is kept', async () => {
      const site = newSite(TABLES);
      await site.import('CREATE TABLE fresh (id int);', {
        onProgress: () => site.sql('REPLACE INTO parent VALUES (9)'),
      });
      expect(site.sql('SELECT MAX(id) FROM parent')).toBe('9');
    });

    test('`replace` leaves only what the dump has', async () => {
      const site = newSite(`${TABLES} CREATE PROCEDURE p() DO 1`);
      await site.import('CREATE TABLE fresh (id int);', { replace: true });
      expect(site.sql('SHOW TABLES; SHOW PROCEDURE STATUS WHERE db = DATABASE()')).toBe('fresh');
    });
  });

  describe('with collations that the server lacks', () => {
    const foreign = () => (server().mariadb ? 'utf8mb4_0900_ai_ci' : 'utf8mb4_uca1400_nopad_ai_ci');
    const table = (name: string, collation: string, ...keys: string[]) =>
      `CREATE TABLE ${name} (k varchar(60) UNIQUE COMMENT 'COLLATE ${collation}') DEFAULT CHARSET=${collation.split('_')[0]} COLLATE=${collation};
       SET unique_checks = 0; INSERT INTO ${name} VALUES ${keys.map((key) => `('${key}')`)};`;
    const wordpress = 'CREATE TABLE wp_options (option_name int, autoload int);';

    test('keys stay distinct, text stays, and a later table joins', async () => {
      const site = newSite();
      const report = await site.import(table('t', foreign(), 'a', 'a ', '🍣', '🍺', `COLLATE ${foreign()}`));
      expect(report.swappedCollations).toMatchObject([{ from: foreign() }]);
      expect(site.sql("SELECT k FROM t WHERE k LIKE 'collate%'")).toBe(`COLLATE ${foreign()}`);
      expect(site.sql('SHOW CREATE TABLE t')).toContain(`COMMENT 'COLLATE ${foreign()}'`);
      expect(
        site.sql(
          "CREATE TABLE later (k varchar(9)); INSERT INTO later VALUES ('A'), ('🍣'); SELECT t.k FROM t JOIN later USING (k)",
        ),
      ).toBe('a\n🍣');
    });

    test("MySQL's routines and casts still compare with its columns", async () => {
      const site = newSite();
      await site.import(`${table('t', 'utf8mb4_0900_ai_ci', 'a')}
        CREATE TABLE u (k varchar(9) CHARSET utf8mb4 NOT NULL COLLATE utf8mb4_bin) DEFAULT CHARSET=utf8mb4;
        CREATE FUNCTION f(p varchar(9), q varchar(9) CHARSET utf8mb4) RETURNS varchar(9) CHARSET utf8mb4 DETERMINISTIC
          RETURN (SELECT k FROM t WHERE k = p AND k = q);
        CREATE VIEW v AS SELECT k FROM t WHERE k = f('a', 'A') AND k = CONVERT(_latin1 'a' USING utf8mb4) AND k = CAST('a' AS char CHARSET utf8mb4);`);
      const copy = newSite();
      await copy.import(await site.export());
      for (const each of [site, copy]) expect(each.sql('SELECT k FROM v')).toBe('a');
    });

    test("a WordPress's tables join with those that it makes later", async () => {
      const site = newSite();
      await site.import(table('t', foreign(), '🍣', '🍺') + wordpress);
      site.sql(
        "CREATE TABLE later (k varchar(9)) CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_520_ci; INSERT INTO later VALUES ('🍣')",
      );
      expect(site.sql('SELECT t.k FROM t JOIN later ON t.k = later.k')).toBe('🍣');
    });

    test.each(['INSERT', 'INSERT IGNORE', 'REPLACE'])("a WordPress's keys stay distinct under %s", async (verb) => {
      const site = newSite();
      await site.import(wordpress + table('t', foreign(), 'a', 'a ').replace('INSERT', verb));
      expect(site.sql('SELECT COUNT(*) FROM t')).toBe('2');
    });

    test.each([
      ['utf8mb4_0900_as_ci', 'e', 'é'],
      ['utf8mb4_0900_as_cs', 'e', 'E'],
      ['utf8mb4_uca1400_ai_cs', 'e', 'E'],
      ['utf8mb4_es_0900_ai_ci', 'n', 'ñ'],
      ['utf8mb4_uca1400_swedish_ai_ci', 'a', 'å'],
      ['utf8mb4_general_nopad_ci', 'ß', 'ss'],
      ['utf8mb4_nopad_bin', 'a', 'a '],
      ['utf8mb3_general_nopad_ci', 'a', 'a '],
      ['latin1_swedish_nopad_ci', 'é', 'é '],
    ])('%s keeps "%s" and "%s" apart', async (collation, ...keys) => {
      const site = newSite();
      await site.import(table('t', collation, ...keys));
      expect(site.sql('SELECT k FROM t').split('\n').sort()).toEqual(keys.sort());
    });

    test("an old server's keys stay distinct under a new server's default", async () => {
      const site = newSite();
      await site.import(
        "CREATE TABLE t (k varchar(9) UNIQUE) DEFAULT CHARSET=utf8mb4; INSERT INTO t VALUES ('ß'), ('ss');",
      );
      expect(site.sql('SELECT COUNT(*) FROM t')).toBe('2');
    });

    test('a key that really is there twice is an error', async () => {
      await expect(newSite().import(table('t', foreign(), 'a', 'a'))).rejects.toThrow(/line 2 .*Duplicate entry 'a'/);
    });
  });

  describe('with more than the site in it', () => {
    const section = (name: string) => `CREATE DATABASE ${name}; USE ${name}; CREATE TABLE of_${name} (n int);\n`;

    test('of several databases, one is taken', async () => {
      const dump = section('one') + section('mysql') + section('two');
      await expect(newSite().import(dump)).rejects.toThrow('dump.sql holds several databases: one, two.');
      await expect(newSite().import(dump, { from: 'three' })).rejects.toThrow('has no database three');
      expect((await newSite().import(dump, { from: 'two' })).tables).toEqual(['of_two']);
      expect((await newSite('', 'two').import(dump)).tables).toEqual(['of_two']);
    });

    test('two dumps in one file are not mixed', async () => {
      const dump = phpMyAdmin + phpMyAdmin.replaceAll('acct_blog', 'acct_shop');
      await expect(newSite().import(dump)).rejects.toThrow('several databases: acct_blog, acct_shop.');
    });

    test("a dump of the whole server leaves the server's own tables alone", async () => {
      const source = newSite('CREATE TABLE t (n int)');
      const dump = server().tool('mysqldump', ['--all-databases', '--flush-privileges']);
      const site = newSite();
      expect((await site.import(dump, { from: source.database })).tables).toEqual(['t']);
      expect(site.sql(`SELECT COUNT(*) FROM mysql.user WHERE user = '${site.definer}'`)).toBe('1');
    });

    test('accounts, replication and global settings are left out', async () => {
      const site = newSite();
      const report = await site.import(`SET @@SESSION.SQL_LOG_BIN= 0; SET @@GLOBAL.GTID_PURGED=/*!80000 '+'*/ 'a:1-5';
        SET GLOBAL max_connections = 11; CREATE USER extra; GRANT ALL ON *.* TO extra; CREATE TABLE t (n int);`);
      expect(report.notes).toEqual([expect.stringContaining('accounts, replication')]);
      expect(site.sql("SELECT @@max_connections = 11, COUNT(*) FROM mysql.user WHERE user = 'extra'")).toBe('0\t0');
    });

    test("another site's database is out of reach, during the import and after it", async () => {
      const other = newSite('CREATE TABLE t (n int PRIMARY KEY); INSERT INTO t VALUES (1)');
      const site = newSite();
      await expect(site.import(`CREATE TABLE t (n int);\nDELETE FROM ${other.database}.t;`)).rejects.toThrow(
        /line 2.*only the site's own/,
      );
      await expect(
        site.import(`CREATE TABLE c (n int, FOREIGN KEY (n) REFERENCES ${other.database}.t (n));`),
      ).rejects.toThrow("only the site's own");
      await site.import(`CREATE DEFINER=root@localhost PROCEDURE p() DELETE FROM ${other.database}.t;`);
      expect(() => site.sql('CALL p()')).toThrow('denied');
      await site.import(`DROP DATABASE ${other.database}; USE ${other.database}; DROP TABLE IF EXISTS t;`);
      expect(other.sql('SELECT * FROM t')).toBe('1');
    });
  });

  describe('that is at fault', () => {
    const start = 'DROP TABLE kept;\nCREATE TABLE t (n int PRIMARY KEY, v varchar(5));\n';
    const whole = fixture('mysql-8.0.sql');
    test.each([
      [
        'a typing mistake',
        `${start}\nCREATE TABLE u (\n  n int,\n  m int int\n);`,
        /^Error on line 6 of dump.sql: .*near 'int.*starts on line 4/,
      ],
      ['a short row', `${start}INSERT INTO t VALUES\n(1, 'a\nb'),\n(2),\n(3, '');`, /line 6 .*Column count/],
      ['a missing table', `${start}INSERT INTO gone VALUES (1);`, /line 3 .*Table 'gone' doesn't exist/],
      ['a view of a missing table', `${start}CREATE VIEW v AS SELECT * FROM gone;\nDO 1;`, /line 3 .*gone/],
      [
        'text in the wrong encoding',
        latin1(`${start}SET NAMES utf8mb4, sql_mode = '';\nINSERT INTO t VALUES (1, 'caf\xe9');`),
        /line 4 .*character set/,
      ],
      ['a cut in a string', `${start}INSERT INTO t VALUES (1, 'a`, /line 3 .*cut short/],
      ['a cut after a row', whole.subarray(0, whole.indexOf(",(2,'Åsa')")), /line \d+ .*cut short/],
      ['a cut between tables', whole.subarray(0, whole.indexOf('DROP TABLE IF EXISTS `log`')), /line \d+ .*cut short/],
      ["a cut in phpMyAdmin's file", phpMyAdmin.slice(0, phpMyAdmin.indexOf('ALTER')), /line 49 .*cut short/],
      ['a cut archive', gzipSync(whole).subarray(0, -20), /damaged or was cut short/],
      ['a table of values', 'id,name\n1,a\n', /line 1 .*may not be a SQL dump/],
      ['an empty file', '', /holds no SQL statements/],
    ])('%s is named, and changes nothing', async (_, dump, message) => {
      const site = newSite('CREATE TABLE kept (n int); INSERT INTO kept VALUES (1)');
      const before = site.state();
      await expect(site.import(dump)).rejects.toThrow(message);
      expect(site.state()).toBe(before);
      expect(leftovers()).toBe('');
    });
  });
});
