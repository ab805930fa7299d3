import mysql from 'mysql2/promise';
import { expect, test } from 'vitest';
import { freePort } from '../../support/ports.ts';
import { describeWith } from '../../support/suites.ts';
import { makeWorkspace } from '../../support/workspace.ts';

const NAME = "->query('SELECT DATABASE()')->fetchColumn();";

/** A project that connects by PDO, as its own configuration says. */
const plain = (folder: string, host: string, port: number, password: string) => ({
  [`${folder}/config.php`]: `<?php $db_host = '${host}'; $db_port = ${port}; $db_name = 'acct_db';
    $db_user = 'acct'; $db_password = '${password}';`,
  [`${folder}/index.php`]: `<?php require 'config.php';
    echo (new PDO("mysql:host=$db_host;port=$db_port;dbname=$db_name", $db_user, $db_password))${NAME}`,
});

describeWith(['mysqld', 'php-fpm'], "a project's own database settings", () => {
  test('name its database, and are led there or get a warning', async () => {
    const port = await freePort();
    const w = await makeWorkspace({
      ...plain('one', 'localhost', 3306, ''),
      ...plain('two', '127.0.0.1', port, 'x7!Gq2-vLm9$Tz'),
      ...plain('three', '127.0.0.1', port, 'Zk4%uw8_Hn3pRe'),
      ...plain('weak', '127.0.0.1', port, 'secret'),
      'symfony/.env': 'DATABASE_URL="mysql://app:app@127.0.0.1:3306/app?serverVersion=8.0"\n',
      'symfony/index.php': `<?php $u = parse_url($_SERVER['DATABASE_URL']); echo $u['query'], ' ';
        echo (new PDO("mysql:host=$u[host];port=$u[port]", $u['user'], $u['pass']))${NAME}`,
      'laravel/.env': 'DB_CONNECTION=mysql\nDB_HOST=127.0.0.1\nDB_PORT=3306\nDB_DATABASE=app\nDB_USERNAME=root\n',
      'laravel/index.php': '<?php echo getenv("DB_HOST"), " ", $_ENV["DB_DATABASE"];',
      'wp/wp-config.php': "<?php define('DB_NAME', 'wp'); define('DB_HOST', '127.0.0.1'); $table_prefix = 'wp_';",
    });
    const { api } = await w.start();
    const made: Record<string, string> = {};
    for (const site of ['one', 'two', 'three', 'weak', 'symfony', 'laravel', 'wp']) {
      await api.addSite({ folder: w.at(site) });
      made[site] = (await api.createDatabase({ site })).name;
    }
    expect(made).toMatchObject({ one: 'acct_db', two: 'two', symfony: 'app', laravel: 'laravel', wp: 'wp' });
    const warned = async () => (await api.check({})).problems.map(({ file }) => file).sort();
    expect(await warned()).toEqual(['three', 'two', 'weak'].map((site) => w.at(`${site}/config.php`)));
    expect((await w.run('db', 'create', 'two')).stderr).toContain(`roost port ${port} --database`);

    await api.setDatabasePort({ port });
    expect(await warned()).toEqual([w.at('weak/config.php')]);
    for (const site of ['one', 'two', 'three']) expect((await w.get(site)).body).toBe(made[site]);
    expect((await w.get('laravel')).body).toBe('localhost laravel');
    expect((await w.get('symfony')).body).toBe('serverVersion=8.0 app');
    const guess = { host: '127.0.0.1', port, user: 'acct' };
    for (const password of ['', 'secret'])
      await expect(mysql.createConnection({ ...guess, password })).rejects.toThrow('Access denied');

    for (const name of ['weak', 'symfony']) await api.changeSite({ name, changes: { php: 'embedded' } });
    expect(await warned()).toEqual([]);
    expect((await w.get('weak')).body).toBe('weak');
    expect((await w.get('symfony')).body).toBe('serverVersion=8.0 app');
  });
});
