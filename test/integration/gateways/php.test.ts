// Expected values are those of Apache with mod_php.
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { request } from '../../support/client.ts';
import { findProgram } from '../../support/programs.ts';
import { startHttpd, type Httpd } from '../../support/roost.ts';
import { describeWith } from '../../support/suites.ts';

const FILES = {
  'www/ini.php': `<?php echo ini_get('max_input_vars'), '|', ini_get('user_agent'), '|', ini_get('precision');`,
  'www/own/.htaccess': `php_value max_input_vars 77\nphp_value user_agent "a\\"b$c';"\nphp_value precision 3\n`,
  'www/own/ini.php': `<?php require '../ini.php';`,
  'www/first/.htaccess': 'php_value auto_prepend_file before.php\nSetEnv ENV dev\n',
  'www/first/before.php': `<?php $word = 'before';`,
  'www/first/a.php': `<?php echo $word, ' ', getenv('ENV');`,
  'www/env.php': `<?php var_export(getenv('ENV'));`,
  'www/auth.php': `<?php echo json_encode([$_SERVER['PHP_AUTH_USER'], $_SERVER['PHP_AUTH_PW'],
    isset($_SERVER['HTTP_AUTHORIZATION']), getallheaders()['Authorization']]);`,
  'www/server.php': `<?php echo json_encode([$_SERVER['SERVER_SOFTWARE'], $_SERVER['PHP_SELF'],
    in_array('mod_env', apache_get_modules()), in_array('mod_rewrite', apache_get_modules())]);`,
  'www/nest.php': `<?php $n = (int) $_GET['n'];
    echo $n, $n ? file_get_contents('http://127.0.0.1:@PORT@/nest.php?n=' . ($n - 1)) : '';`,
  'www/errors.php': `<?php echo $absent; error_log('my own note'); absent_function();`,
  'www/crash.php': `<?php exec('kill -9 ' . getmypid());`,
  'www/size.php': `<?php echo strlen(file_get_contents('php://input'));`,
  'www/events.php': `<?php while (ob_get_level()) ob_end_clean(); echo "one\\n"; flush();
    while (!file_exists('go')) { usleep(20000); clearstatcache(); } echo "two\\n";`,
  'www/shown/.htaccess': 'SetHandler application/x-httpd-php-source\n',
  'www/shown/a.php': '<?php echo 6 * 7;',
  'www/status.php': `<?php $_GET ? header('Status: 404') : http_response_code(419);`,
  'www/off/.htaccess': 'php_flag engine off\n',
  'www/off/a.php': '<?php $password = 1;',
  'www/count.php': `<?php $n = (int) @file_get_contents('count');
    for ($until = microtime(true) + 1.5; microtime(true) < $until;); file_put_contents('count', $n + 1);`,
  'www/sqlite.php': `<?php $db = new PDO('sqlite:' . __DIR__ . '/db.sqlite');
    $db->exec('create table if not exists t (a); insert into t values (1)');
    echo $db->query('select count(*) from t')->fetchColumn();`,
};

const KINDS = [
  { kind: 'php-fpm', needs: ['php-fpm'], depth: 12 },
  { kind: 'php-cgi', needs: ['php-cgi'], depth: 6 },
  { kind: 'embedded', needs: [], depth: 1 },
];

for (const { kind, needs, depth } of KINDS) {
  describeWith(needs, `scripts on ${kind}`, () => {
    let httpd: Httpd;
    const text = async (target: string, headers = {}) => (await request(httpd.port, target, { headers })).body;

    beforeAll(async () => {
      const config = `AddHandler application/x-httpd-php .php
        TypesConfig /dev/null
        RoostPhp ${kind === 'embedded' ? kind : findProgram(kind)}
        RoostHidePhpSource On
        php_admin_value precision 11
        php_flag display_errors off
        <Directory "@ROOT@/www">
          AllowOverride All
        </Directory>`;
      httpd = await startHttpd({ config, modules: ['mime', 'env', 'php'], files: FILES });
    });
    afterAll(() => httpd.stop());

    test("a folder's php_value stays text, yields to an admin value, and is gone in the next request", async () => {
      expect(await text('/own/ini.php')).toBe(`77|a"b$c';|11`);
      expect(await text('/ini.php')).toBe('1000||11');
    });

    test("a site's auto_prepend_file runs, and its variables don't reach another request", async () => {
      expect(await text('/first/a.php')).toBe('before dev');
      expect(await text('/env.php')).toBe('false');
    });

    test('credentials come as PHP_AUTH_* and in getallheaders(), but not as HTTP_AUTHORIZATION', async () => {
      const Authorization = `Basic ${btoa('ann:se:cret')}`;
      expect(JSON.parse(await text('/auth.php', { Authorization }))).toEqual(['ann', 'se:cret', false, Authorization]);
    });

    test('a script learns that the server is Apache 2.4 and Roost, and which modules are on', async () => {
      const software = expect.stringMatching(/^Apache\/2\.4.*Roost/);
      expect(JSON.parse(await text('/server.php/a'))).toEqual([software, '/server.php/a', true, false]);
    });

    test('a script can call its own site, deeper than the pool is large', async () => {
      expect(await text(`/nest.php?n=${depth}`)).toBe(Array.from({ length: depth + 1 }, (_, n) => depth - n).join(''));
    });

    test('an edit of the same size shows in the very next request', async () => {
      for (const word of ['one', 'two', 'six']) {
        httpd.root.write({ 'www/edited.php': `<?php echo '${word}';` });
        expect(await text('/edited.php')).toBe(word);
      }
    });

    test("PHP's messages reach the ErrorLog once, each at its level", async () => {
      expect((await request(httpd.port, '/errors.php')).status).toBe(500);
      await expect.poll(httpd.errorLog).toMatch(/\[php:error\].*PHP Fatal error: .*absent_function/);
      expect(httpd.errorLog()).toMatch(/\[php:warn\].*PHP Warning: +Undefined variable \$absent[^;]*\n/);
      expect(httpd.errorLog().match(/.*my own note/g)).toEqual([expect.stringContaining('[php:notice]')]);
    });

    test('the log says once which PHP stands in for mod_php', async () => {
      await text('/ini.php');
      await expect
        .poll(() => httpd.errorLog().match(/php:notice.*PHP \d+\.\d.*stands in for mod_php/g))
        .toHaveLength(1);
    });

    test('a crash costs one request', async () => {
      expect((await request(httpd.port, '/crash.php')).status).toBe(503);
      expect(await text('/ini.php')).toBe('1000||11');
    });

    test('a long chunked body arrives whole', async () => {
      const body = new Blob([Buffer.alloc(300_000)]).stream();
      const response = await fetch(`${httpd.url}/size.php`, { method: 'PUT', body, duplex: 'half' });
      expect(await response.text()).toBe('300000');
    });

    test('flushed output arrives while the script still runs', async () => {
      const reader = (await fetch(`${httpd.url}/events.php`)).body?.pipeThrough(new TextDecoderStream()).getReader();
      expect((await reader?.read())?.value).toBe('one\n');
      httpd.root.write({ 'www/go': '' });
      expect((await reader?.read())?.value).toBe('two\n');
    });

    test('the source handler shows a script, and does not run it', async () => {
      expect((await text('/shown/a.php')).replace(/<[^>]*>|&nbsp;|\s/g, '')).toBe('&lt;?phpecho6*7;');
    });

    test("the log says why a script's status didn't arrive", async () => {
      expect((await request(httpd.port, '/status.php')).status).toBe(500);
      expect((await request(httpd.port, '/status.php?header')).status).toBe(200);
      await expect.poll(httpd.errorLog).toContain("header('HTTP/1.1 419 Some Words')");
      await expect.poll(httpd.errorLog).toContain("header('Status: 404') doesn't set the status");
    });

    test('with the engine off, the source is refused', async () => {
      const { status, body } = await request(httpd.port, '/off/a.php');
      expect([status, body.includes('$password')]).toEqual([403, false]);
    });

    if (kind === 'embedded') {
      test('scripts that compute take turns, since their file locks would not hold', async () => {
        await text('/nest.php?n=1');
        await Promise.all([1, 2, 3].map(() => text('/count.php')));
        expect(httpd.root.read('www/count')).toBe('3');
      });

      test('SQLite keeps its data in a real file', async () => {
        expect([await text('/sqlite.php'), await text('/sqlite.php')]).toEqual(['1', '2']);
        expect(httpd.root.read('www/db.sqlite')).toMatch(/^SQLite format 3/);
      });
    }
  });
}

describeWith(['php-cgi', 'sh'], 'a PHP whose own getallheaders() must stay', () => {
  test('still has Authorization there, and not in $_SERVER', async () => {
    const php7 = `#!/bin/sh\n[ "$2" = -v ] && echo 'PHP 7.4.33 (cgi-fcgi)' || exec ${findProgram('php-cgi')} "$@"\n`;
    const httpd = await startHttpd({
      config: 'SetHandler application/x-httpd-php\nRoostPhp @ROOT@/php7',
      modules: ['php'],
      files: { ...FILES, php7 },
      executable: ['php7'],
    });
    onTestFinished(httpd.stop);
    const Authorization = `Basic ${btoa('ann:secret')}`;
    const { body } = await request(httpd.port, '/auth.php', { headers: { Authorization } });
    expect(JSON.parse(body)).toEqual(['ann', 'secret', false, Authorization]);
  });
});
