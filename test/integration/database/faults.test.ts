import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import mysql from 'mysql2/promise';
import { expect, onTestFinished, test } from 'vitest';
import { openLocal } from '../../../core/control/local.ts';
import { connectTo, readEndpoint, using } from '../../../core/services/database/server/endpoint.ts';
import { DatabaseService } from '../../../core/services/database/service.ts';
import { giveDatabase, PATIENT, rowsOf, serverPid, untilEnded } from '../../support/database.ts';
import { projectRoot, tempFolder } from '../../support/folders.ts';
import { runRoost } from '../../support/roost.ts';
import { describeWith } from '../../support/suites.ts';
import { makeWorkspace } from '../../support/workspace.ts';

const TABLES = 'CREATE TABLE a (n INT) ENGINE=InnoDB; CREATE TABLE b (n INT) ENGINE=MyISAM';
const INSERT = 'INSERT INTO a VALUES (1); INSERT INTO b VALUES (1)';
const COUNTS = 'SELECT (SELECT COUNT(*) FROM a) AS a, (SELECT COUNT(*) FROM b) AS b';

const childrenOf = (pid: number) =>
  execFileSync('ps', ['-A', '-o', 'pid=,ppid='], { encoding: 'utf8' })
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number))
    .flatMap(([child, parent]) => (parent === pid ? child : []));

describeWith(['mysqld', 'ps'], 'the database under faults', () => {
  test('no kill loses a committed row, and the next start works', async () => {
    const w = await makeWorkspace({ 'shop/index.html': '' });
    await w.succeed('add', 'shop');
    const site = 'shop';
    const folder = w.at('home/database');
    const unfinished = () => fs.readdirSync(folder).filter((name) => name.startsWith('unfinished'));
    const first = w.launch('db', 'create', site);
    await expect
      .poll(() => unfinished().flatMap((name) => fs.readdirSync(path.join(folder, name))), { interval: 10 })
      .not.toEqual([]);
    process.kill(first.pid!, 'SIGKILL');

    let roost = await w.start();
    await roost.api.createDatabase({ site });
    await roost.api.runSql({ site, sql: `${TABLES}; ${INSERT}` });
    process.kill(serverPid(w), 'SIGKILL');
    await roost.api.runSql({ site, sql: INSERT });
    expect(await w.succeed('logs')).toContain('The database has ended');

    let pid = serverPid(w);
    process.kill(roost.host.pid, 'SIGKILL');
    await untilEnded(pid);
    roost = await w.start();
    await roost.api.runSql({ site, sql: INSERT });

    // With nothing left to end it, the server runs on.
    pid = serverPid(w);
    for (const other of [...childrenOf(roost.host.pid), roost.host.pid])
      if (other !== pid) process.kill(other, 'SIGKILL');
    await untilEnded(roost.host.pid);
    expect(await rowsOf(w, site, COUNTS)).toEqual([{ a: 3, b: 3 }]);
    await untilEnded(pid);
  });

  test('data that the other server or a newer one has made is left alone', async () => {
    const w = await makeWorkspace({ 'shop/index.html': '' });
    await w.succeed('add', 'shop');
    giveDatabase(w, 'shop', 'shop');
    const { server } = JSON.parse(await w.succeed('db', 'server', '--json'));
    await w.succeed('db', 'server', server.program);
    const makers = [
      { kind: server.kind, version: '99.0.1' },
      { kind: server.kind === 'MySQL' ? 'MariaDB' : 'MySQL', version: '5.7.1' },
    ];
    for (const maker of makers) {
      w.folder.write({ 'home/database/data/made-by.json': JSON.stringify(maker) });
      const cause = `made by ${maker.kind} ${maker.version}, which ${server.kind} ${server.version} can't open`;
      expect(await w.run('db', 'query', 'shop', 'SELECT 1')).toMatchObject({
        status: 1,
        stderr: expect.stringContaining(cause),
      });
      expect((await w.run('check')).stderr).toContain(cause);
      expect(fs.readdirSync(w.at('home/database/data'))).toEqual(['made-by.json']);
    }
    const { api } = await w.start();
    const { url } = await api.getDatabaseConnection({ site: 'shop' });
    await expect(mysql.createConnection(url)).rejects.toThrow("can't open");
    expect((await w.run('db', 'server', 'shop/index.html')).stderr).toContain('is not a mariadbd');
  });

  test("data from an older series is upgraded, and is then that server's", async () => {
    const w = await makeWorkspace({ 'shop/index.html': '' });
    await w.succeed('add', 'shop');
    giveDatabase(w, 'shop', 'shop');
    await w.succeed('db', 'query', 'shop', `${TABLES}; ${INSERT}`);
    const note = 'home/database/data/made-by.json';
    const current = w.folder.read(note);
    w.edit(note, /\d+\.\d+/, '5.6');
    expect(await rowsOf(w, 'shop', COUNTS)).toEqual([{ a: 1, b: 1 }]);
    expect(w.folder.read(note)).toBe(current);
  });

  test('an import that is cancelled or killed leaves the database as it was', async () => {
    const slow = `DROP TABLE IF EXISTS a; CREATE TABLE a (n INT);\nINSERT INTO a SELECT SLEEP(100);\n`;
    const w = await makeWorkspace({ 'shop/index.html': '', 'slow.sql': slow });
    await w.succeed('add', 'shop');
    giveDatabase(w, 'shop', 'shop');
    await w.succeed('db', 'query', 'shop', `${TABLES}; ${INSERT}`);
    const isAsleep = async () => {
      const endpoint = await readEndpoint(w.at('home/database'));
      const [sessions] = await using(connectTo(endpoint!), (admin) => admin.query('SHOW PROCESSLIST'));
      return JSON.stringify(sessions).includes('SLEEP(100)');
    };
    for (const signal of ['SIGINT', 'SIGKILL']) {
      const running = w.launch('db', 'import', 'shop', 'slow.sql');
      await expect.poll(isAsleep, { timeout: 60_000, interval: 200 }).toBe(true);
      process.kill(running.pid!, signal);
      if (signal === 'SIGINT')
        expect(await running.finished).toMatchObject({ status: 1, stderr: expect.stringContaining('cancelled') });
      expect(await rowsOf(w, 'shop', COUNTS)).toEqual([{ a: 1, b: 1 }]);
    }
  });

  test('a command that began before Roost did uses its server', async () => {
    const w = await makeWorkspace({ 'shop/index.html': '' });
    await w.succeed('add', 'shop');
    const early = await openLocal(w.home, projectRoot);
    const { api } = await w.start();
    await api.createDatabase({ site: 'shop' });
    const pid = serverPid(w);
    await early.api.runSql({ site: 'shop', sql: TABLES }).finally(() => early.close());
    expect(await api.listTables({ site: 'shop' })).toHaveLength(2);
    expect(serverPid(w)).toBe(pid);
  });

  test("long paths, odd names and the machine's own settings do no harm", async () => {
    const long = `Application Support/${'längé '.repeat(20)}x`;
    const folder = tempFolder({ 'shop/index.html': '', [`${long}/`]: '', '.my.cnf': '[mysqld]\nno-such-option\n' });
    onTestFinished(() => folder.remove());
    const within = path.join(folder.path, long);
    const env = { ROOST_HOME: path.join(within, 'home'), TMPDIR: within, HOME: folder.path, MYSQL_HOME: folder.path };
    await runRoost(['add', 'shop'], { cwd: folder.path, env });
    expect(await runRoost(['db', 'create', 'shop'], { env })).toMatchObject({ status: 0, stderr: '' });
  });

  test('a server that listens on a port, as on Windows, lets in nobody without a password', async () => {
    const folder = tempFolder();
    const service = new DatabaseService({
      folder: folder.path,
      logFile: path.join(folder.path, 'log'),
      listensOnFile: false,
      named: () => Promise.resolve(undefined),
      secret: () => Promise.resolve('secret'),
      isLasting: () => false,
      onStatus: () => undefined,
      log: () => undefined,
    });
    onTestFinished(() => service.close().finally(() => folder.remove()));
    const connection = await mysql.createConnection({
      socketPath: await service.socketOf('shop'),
      user: 'anybody',
      ...PATIENT,
    });
    const [rows] = await connection.query('SELECT DATABASE() AS name, @@bind_address AS host, @@port AS port');
    await connection.end();
    expect(rows).toMatchObject([{ name: 'shop', host: '127.0.0.1' }]);
    const [{ host, port }] = rows as { host: string; port: number }[];
    for (const user of ['root', '']) await expect(mysql.createConnection({ host, port, user })).rejects.toThrow();
  });
});
