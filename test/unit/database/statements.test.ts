import { expect, test } from 'vitest';
import { losesData, statementsOf } from '../../../core/services/database/script/statements.ts';

test('each statement has the line that it starts on', () => {
  const script =
    "-- a; note\nSELECT 'é;\n';\n\nINSERT INTO t\nVALUES (1), (2);;\nDELIMITER //\nBEGIN a; END//\nSELECT ('x";
  expect(statementsOf(script)).toEqual([
    { line: 2, sql: "SELECT 'é;\n'" },
    { line: 5, sql: 'INSERT INTO t\nVALUES (1), (2)' },
    { line: 8, sql: 'BEGIN a; END' },
    { line: 9, sql: '' },
  ]);
});

test.each([
  'drop table t',
  '/* why */ TRUNCATE t',
  '/*!50000 DELETE FROM t */',
  "UPDATE t SET a = REPLACE(a, 'x', 'y')",
  'REPLACE INTO t VALUES (1)',
  'ALTER TABLE t DROP COLUMN a',
  'CREATE OR REPLACE TABLE t (a INT)',
  'INSERT INTO t VALUES (1) ON DUPLICATE KEY UPDATE a = 2',
  'WITH old AS (SELECT 1) DELETE FROM t',
])('%s loses data', (sql) => expect(losesData({ line: 1, sql })).toBe(true));

test.each([
  "SELECT 'DROP TABLE t' FOR UPDATE",
  "INSERT INTO `delete` VALUES (REPLACE('a', 'b', 'c'), TRUNCATE(1.5, 0))",
  'ALTER TABLE t ADD FOREIGN KEY (a) REFERENCES u (a) ON DELETE CASCADE',
  'CREATE TRIGGER x AFTER DELETE ON t FOR EACH ROW DELETE FROM u',
  'EXPLAIN DELETE FROM t',
])('%s loses none', (sql) => expect(losesData({ line: 1, sql })).toBe(false));
