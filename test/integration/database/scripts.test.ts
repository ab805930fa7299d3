import fs from 'node:fs';
import mysql from 'mysql2/promise';
import { expect, test } from 'vitest';
import { giveDatabase, PATIENT, rowsOf, serverPid, untilEnded } from '../../support/database.ts';
import { freePort } from '../../support/ports.ts';
import { findProgram } from '../../support/programs.ts';
import { describeWith } from '../../support/suites.ts';
import { failureOf, holdPort, makeWorkspace } from '../../support/workspace.ts';

const WAYS = {
  object: "(new mysqli('localhost', 'acct_user', 'acct password', 'acct_db'))->query($sql)->fetch_row()[0]",
  xampp: "mysqli_query(mysqli_connect('localhost', 'root', '', 'shop'), $sql)->fetch_row()[0]",
  address: "mysqli_connect('127.0.0.1', 'u', 'p', 'd', 3306)->query($sql)->fetch_row()[0]",
  portInHost: "mysqli_connect('localhost:3306', 'u', 'p', 'd')->query($sql)->fetch_row()[0]",
  wordpress: `[$m = mysqli_init(), mysqli_real_connect($m, 'localhost', 'u', 'p', null, null, '/no/such.sock', 0),
    mysqli_select_db($m, 'acct_wp')][0]->query($sql)->fetch_row()[0]`,
  persistent: `[($m = new mysqli('p:localhost', 'u', 'p', 'd'))->query('SET @left = 1'), $m->close(),
    (new mysqli('p:localhost', 'u', 'p', 'd'))->query("$sql WHERE @left IS NULL")->fetch_row()[0]][2]`,
  compressed: `[$m = mysqli_init(), $m->real_connect('localhost', 'u', 'p', 'd', null, null, MYSQLI_CLIENT_COMPRESS)][0]
    ->query($sql)->fetch_row()[0]`,
  pdo: "(new PDO('mysql:host=localhost;dbname=d;charset=utf8mb4', 'root', ''))->query($sql)->fetchColumn()",
  laravel: `[$p = new PDO("mysql:host=$_ENV[DB_HOST];port=3306;dbname=laravel", 'root', '', [PDO::ATTR_EMULATE_PREPARES => false]),
    $p->exec('use \`laravel\`;'), $p->beginTransaction(), $s = $p->prepare('SELECT who FROM \`laravel\`.\`owner\`'),
    $s->execute(), $s->fetchColumn(), $p->commit()][5]`,
  large: `(new PDO('mysql:host=localhost'))->query("$sql WHERE LENGTH('" . str_repeat('x', 17e6) . "') = 17e6")->fetchColumn()`,
};

const script = (expression: string) =>
  `<?php $sql = 'SELECT who FROM owner'; try { echo ${expression}; } catch (Throwable $e) { echo $e->getMessage(); }`;

const project = (name: string) =>
  Object.fromEntries([
    [`${name}/index.php`, '<?php echo ini_get("mysqli.default_socket"), getenv("DB_HOST");'],
    [`${name}/elsewhere.php`, "<?php new PDO('mysql:unix_socket=/no/such.sock');"],
    ...Object.entries(WAYS).map(([way, expression]) => [`${name}/${way}.php`, script(expression)]),
  ]);

const ownedBy = (who: string) => `CREATE TABLE owner (who TEXT); INSERT INTO owner VALUES ('${who}')`;

describeWith(['mysqld', 'php-fpm', 'php-cgi'], "a site's database", () => {
  test("each PHP reaches its own site's database, whatever the script logs in with", async () => {
    const phps = { fpm: findProgram('php-fpm'), cgi: findProgram('php-cgi'), embedded: 'embedded' };
    const w = await makeWorkspace(Object.assign({}, ...[...Object.keys(phps), 'plain'].map(project)));
    const { api, process: roost } = await w.start();
    await api.addSite({ folder: w.at('plain') });
    for (const [site, php] of Object.entries(phps)) {
      await api.addSite({ folder: w.at(site) });
      await api.changeSite({ name: site, changes: { php } });
      giveDatabase(w, site, `${site}_db`);
    }
    await api.reload();
    expect((await w.get('fpm')).body).toMatch(/roost-db-.*localhost/);
    expect((await w.get('plain')).body).not.toMatch(/roost-db-|localhost/);
    expect(fs.existsSync(w.at('home/database/data'))).toBe(false);
    expect((await api.getDatabaseState()).status).toBe('stopped');

    expect((await w.get('fpm', '/pdo.php')).body).toContain("Table 'fpm_db.owner' doesn't exist");
    for (const site of Object.keys(phps)) await api.runSql({ site, sql: ownedBy(site) });
    for (const site of Object.keys(phps))
      for (const way of Object.keys(WAYS)) expect((await w.get(site, `/${way}.php`)).body, way).toBe(site);
    expect((await failureOf(api.runSql({ site: 'fpm', sql: 'SELECT * FROM cgi_db.owner' }))).message).toMatch(/denied/);

    await w.get('fpm', '/elsewhere.php');
    await expect.poll(() => w.succeed('logs')).toContain("This site's database is at localhost");
    expect(await w.succeed('logs')).toContain('asked for the database "acct_db", and got its site\'s own, cgi_db');

    for (const site of ['fpm', 'embedded']) {
      process.kill(serverPid(w), 'SIGKILL');
      expect((await w.get(site, '/pdo.php')).body).toBe(site);
    }
    await api.runSql({ site: 'fpm', sql: 'DROP DATABASE fpm_db' });
    expect((await w.get('fpm', '/pdo.php')).body).toContain("Table 'fpm_db.owner' doesn't exist");

    const pid = serverPid(w);
    await roost.stop();
    await untilEnded(pid);
  });

  test('the port takes only the right password, starts the server, and moves', async () => {
    const w = await makeWorkspace({ 'shop/index.html': '' });
    await w.succeed('add', 'shop');
    giveDatabase(w, 'shop', 'shop');
    const first = Number(await w.succeed('port', '--database'));
    await holdPort(first).catch(() => undefined);
    const { api } = await w.start();
    const uri = (await w.succeed('db', 'url', 'shop')).trim();
    const { host, port, user, password } = await api.getDatabaseConnection({ site: 'shop' });
    expect(port).not.toBe(first);
    const ask = async (options: mysql.ConnectionOptions) => {
      const connection = await mysql.createConnection({ ...options, ...PATIENT });
      return connection.query('SELECT DATABASE() AS name').finally(() => connection.end());
    };
    expect((await ask({ uri }))[0]).toEqual([{ name: 'shop' }]);
    for (const login of [{ user }, { user, password: 'root' }, { user: 'root' }, { user: 'root', password }])
      await expect(ask({ host, port, ...login })).rejects.toThrow('Access denied');
    expect(await rowsOf(w, 'shop', 'SELECT @@skip_networking AS closed')).toEqual([{ closed: 1 }]);

    const [taken, free] = [await freePort(), await freePort()];
    await holdPort(taken);
    for (const refused of [taken, w.port]) expect((await w.run('port', String(refused), '--database')).status).toBe(1);
    await w.succeed('port', String(free), '--database');
    expect((await ask({ host, port: free, user, password }))[0]).toEqual([{ name: 'shop' }]);

    await api.stop();
    await holdPort(free);
    const { status, problems } = await api.start();
    expect(status).toBe('running');
    expect(problems.map(({ message }) => message).join()).toMatch(/in use.*roost port \d+ --database/);
  });
});
