import type { Connection, ConnectionOptions } from 'mysql2/promise';
import { expect, test } from 'vitest';
import { recoverImports } from '../../../core/services/database/dump/recover-imports.ts';
import { describeWith } from '../../support/suites.ts';
import { useServer } from './site.ts';

const contents = (
  version: number,
  collation: string,
) => `CREATE TABLE a (n int PRIMARY KEY, v text) COLLATE ${collation};
  CREATE TABLE b (n int, FOREIGN KEY (n) REFERENCES a (n)); CREATE TABLE only${version} (n int) ENGINE=MyISAM;
  INSERT INTO a VALUES (${version}, ''); CREATE VIEW v AS SELECT n + ${version} AS n FROM a;
  CREATE TRIGGER t BEFORE INSERT ON a FOR EACH ROW SET NEW.v = '${version}'; CREATE PROCEDURE p() DO ${version};`;
const OLD = contents(1, 'utf8mb4_general_ci');
const NEW = contents(2, 'utf8mb4_unicode_ci');
const CHANGES = /^(CREATE|DROP|RENAME|ALTER|INSERT|DELETE|GRANT)/;

describeWith(['mysqld', 'mysql', 'mysqldump'], 'an import that is interrupted', () => {
  const { newSite, server, leftovers } = useServer();

  /** Connections that all break, as those of a killed process do, before the administrator's statement that is picked. */
  function dying(picked: (sql: string) => boolean, die?: () => Promise<void>) {
    const open: Connection[] = [];
    const fate = { died: false, connect };
    async function connect(options?: ConnectionOptions) {
      const connection = await server().connect(options);
      const query = connection.query.bind(connection);
      open.push(connection);
      return Object.assign(connection, {
        async query(sql: string) {
          if (!fate.died && !options?.user && typeof sql === 'string' && picked(sql)) {
            fate.died = true;
            await die?.();
            for (const each of open) each.destroy();
          }
          if (fate.died) throw new Error('Killed.');
          return query(sql);
        },
      });
    }
    return fate;
  }
  const atChange = (number: number) => dying((sql) => CHANGES.test(sql) && --number === 0);

  test('before any statement, it leaves the old database or the whole new one', async () => {
    const site = newSite(OLD);
    const before = site.state();
    let step = 0;
    do {
      await site.import(NEW, { connect: atChange(++step).connect, replace: true }).catch(() => undefined);
      await recoverImports(server());
      expect(leftovers()).toBe('');
    } while (site.state() === before);
    expect(step).toBeGreaterThan(15);
    expect(
      site.sql(
        "INSERT INTO a VALUES (5, ''); SELECT v FROM a WHERE n = 5; SELECT MIN(n) FROM v; CALL p(); SHOW TABLES",
      ),
    ).toBe('2\n4\na\nb\nonly2\nv');
  });

  test('its recovery can be interrupted too', async () => {
    const site = newSite(OLD);
    const before = site.state();
    await expect(
      site.import(
        NEW,
        dying((sql) => sql.startsWith('DELETE')),
      ),
    ).rejects.toThrow();
    for (let step = 1; leftovers(); step++) await recoverImports(atChange(step)).catch(() => undefined);
    expect(site.state()).toBe(before);
  });

  test('by the death of the server in mid-swap, it is undone after the next start', async () => {
    const site = newSite(OLD);
    const before = site.state();
    await expect(
      site.import(
        NEW,
        dying((sql) => /^CREATE.*TRIGGER/.test(sql), server().kill),
      ),
    ).rejects.toThrow();
    await server().start();
    await recoverImports(server());
    expect(site.state()).toBe(before);
    expect(leftovers()).toBe('');
  });

  const LONG = `${NEW}\nSELECT SLEEP(1000);`;
  const asleep = (site: ReturnType<typeof newSite>) =>
    expect.poll(() => site.sql('SHOW PROCESSLIST')).toContain('SLEEP(1000)');

  test('by the death of the server in mid-statement, it names the line', async () => {
    const site = newSite(OLD);
    const before = site.state();
    const failed = expect(site.import(LONG)).rejects.toThrow(/line 5 .*connection to the database server was lost/);
    await asleep(site);
    await server().kill();
    await failed;
    await server().start();
    await recoverImports(server());
    expect(site.state()).toBe(before);
  });

  test('by the user, it stops in mid-statement', async () => {
    const site = newSite(OLD);
    const before = site.state();
    const controller = new AbortController();
    const failed = expect(site.import(LONG, { signal: controller.signal })).rejects.toThrow('Stopped.');
    await asleep(site);
    controller.abort(new Error('Stopped.'));
    await failed;
    expect(site.state()).toBe(before);
    expect(leftovers()).toBe('');
  });

  test('by a fault in the swap itself, it is undone at once', async () => {
    const site = newSite(`${OLD} CREATE TABLE c (n int, CONSTRAINT taken FOREIGN KEY (n) REFERENCES a (n))`);
    const before = site.state();
    const dump = `CREATE PROCEDURE p() DO 2; CREATE TABLE d (n int PRIMARY KEY);
      CREATE TABLE e (n int, CONSTRAINT taken FOREIGN KEY (n) REFERENCES d (n));`;
    await expect(site.import(dump)).rejects.toThrow(`The import into ${site.database} failed`);
    expect(site.state()).toBe(before);
    expect(leftovers()).toBe('');
  });
});
