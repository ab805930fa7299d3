// The calls behind the window's Database tab.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { describeWith } from '../../support/suites.ts';
import { failureOf, makeWorkspace } from '../../support/workspace.ts';

describeWith(['mysqld'], 'typed SQL', () => {
  test('values keep their kind, and each answer and error has its line', async () => {
    const w = await makeWorkspace({ 'shop/index.html': '' });
    await w.succeed('add', 'shop');
    const { api } = await w.start();
    const site = 'shop';
    expect(await api.findDatabase({ site })).toEqual({ name: 'shop', tables: 0 });
    await api.createDatabase({ site });
    const run = (sql: string) => api.runScript({ site, sql, limit: 2 });
    const rowOf = async (sql: string) => {
      const { outcome } = (await run(sql)).answers.at(-1) ?? {};
      return outcome && 'grid' in outcome ? outcome.grid.rows[0] : undefined;
    };

    expect(
      await rowOf(`CREATE TABLE t (a BIT(9), b BLOB, c BINARY(2), d JSON, e BIGINT, f DATE);
        INSERT INTO t VALUES (257, 'é?', 'a', '["é"]', 9007199254740993, '2024-02-29'); SELECT * FROM t`),
    ).toEqual([
      ...['257', 'é?', { isBinary: true, isCut: false, bytes: 2, start: '6100' }],
      ...['["é"]', '9007199254740993', '2024-02-29'],
    ]);
    const [long, short] = (await rowOf("SELECT REPEAT('€', 4000000), REPEAT('a', 9000)")) ?? [];
    expect(long).toMatchObject({ isBinary: false, isCut: true, bytes: 12_000_000 });
    expect(JSON.stringify(long)).not.toMatch(/\ufffd/);
    expect(short).toHaveLength(9000);

    expect(
      await run('DROP TABLE IF EXISTS gone;\nSELECT 1 UNION SELECT 2 UNION SELECT 3;\n\nSELECT\nnope'),
    ).toMatchObject({
      answers: [
        { line: 1, outcome: { changed: 0 }, warnings: [expect.stringContaining('gone')] },
        { line: 2, outcome: { isCut: true, grid: { rows: [['1'], ['2']] } } },
      ],
      error: { line: 4, message: expect.stringContaining('nope') },
    });
    const called = await run('DELIMITER //\nCREATE PROCEDURE p() BEGIN SELECT 1; SELECT 2; END//\nCALL p()');
    expect(called.answers.map(({ outcome }) => 'grid' in outcome && outcome.grid.rows[0]?.[0])).toEqual([
      ...[false, '1', '2', false],
    ]);
    expect(await run("DELETE FROM t;\nSELECT 'open")).toMatchObject({ answers: [], error: { line: 2 } });
    expect(await run('BEGIN; DELETE FROM t')).toMatchObject({ isRolledBack: true });
    expect(await rowOf('SELECT COUNT(*) FROM t')).toEqual(['1']);

    const { id, file } = await api.beginTransfer({ name: '../a/b.sql' });
    expect(path.relative(w.home, file).split(path.sep)).toEqual(['database', 'transfers', id, '_._a_b.sql']);
    expect((await failureOf(api.readTransfer({ id: '..', offset: 0 }))).code).toBe('not-found');
    await api.endTransfer({ id: '..' });
    expect(fs.existsSync(file)).toBe(true);
  });
});
