import mysql from 'mysql2/promise';
import { expect, onTestFinished, test } from 'vitest';
import { withStandIn } from '../../../core/services/database/default-collation.ts';
import { PATIENT, rowsOf } from '../../support/database.ts';
import { describeWith } from '../../support/suites.ts';
import { makeWorkspace } from '../../support/workspace.ts';

const DUMP = `CREATE TABLE item (k varchar(20) UNIQUE) DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_0900_ai_ci;
INSERT INTO item VALUES ('🍣'), ('🍺');`;

const DEFINITIONS = [
  '(k varchar(20))',
  '(k varchar(20)) DEFAULT CHARSET=utf8mb4',
  '(k varchar(20) CHARACTER SET utf8mb4 NOT NULL)',
  "(k varchar(20)) default character set utf8mb4 collate 'utf8mb4_0900_ai_ci'",
  '(k varchar(20)) COLLATE=utf8mb4_0900_ai_ci CHARSET=utf8mb4',
];

describeWith(['mysqld'], 'after a dump of MySQL 8', () => {
  test('a table that is made later joins with the imported ones, as on the host', async () => {
    const w = await makeWorkspace({ 'shop/index.html': '', 'shop.sql': DUMP });
    await w.succeed('add', 'shop');
    await w.succeed('db', 'import', 'shop', 'shop.sql');
    const join = (table: string) => `SELECT k FROM item JOIN ${table} USING (k)`;
    const made = `CREATE TABLE typed ${DEFINITIONS[1]}; INSERT INTO typed VALUES ('🍣'); ${join('typed')}`;
    expect(await rowsOf(w, 'shop', made)).toEqual([{ k: '🍣' }]);

    await w.start();
    const client = await mysql.createConnection({ uri: (await w.succeed('db', 'url', 'shop')).trim(), ...PATIENT });
    onTestFinished(() => client.destroy());
    await client.query("set names 'utf8mb4' collate 'utf8mb4_0900_ai_ci'");
    for (const [index, definition] of DEFINITIONS.entries()) {
      await client.query(`CREATE TABLE later${index} ${definition}`);
      await client.query(`INSERT INTO later${index} VALUES ('🍣')`);
      expect((await client.query(join(`later${index}`)))[0], definition).toEqual([{ k: '🍣' }]);
    }
  });
});

test.each([
  "INSERT INTO post VALUES ('; CREATE TABLE t (k text) CHARSET=utf8mb4', 'COLLATE utf8mb4_0900_ai_ci')",
  "UPDATE setting SET charset = 'utf8mb4'",
  'SET CHARACTER SET utf8mb4',
  'CREATE TABLE t (k text CHARSET utf8mb4 BINARY) CHARSET=utf8mb4, COLLATE=utf8mb4_bin',
])('the stand-in leaves this alone: %s', (sql) => expect(withStandIn(sql, 'other')).toBe(sql));
