// When a script's output leaves, and when the script ends. Apache with mod_php passes the same tests.
import fs from 'node:fs';
import net from 'node:net';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { request } from '../../support/client.ts';
import { findProgram } from '../../support/programs.ts';
import { startHttpd, type Httpd } from '../../support/roost.ts';
import { describeWith } from '../../support/suites.ts';

const script = (code: string) => `<?php require 'steps.php'; ${code}`;

/** The query names the run. A script goes on from waitFor() when the test has made that file. */
const FILES = {
  'www/steps.php': `<?php while (ob_get_level()) ob_end_flush();
    function file_for($step) { return "@ROOT@/logs/$_SERVER[QUERY_STRING]-$step"; }
    function note($step, $text = 'yes') { file_put_contents(file_for($step), $text); }
    function say($text) { echo $text; flush(); }
    function waitFor($step) { while (!file_exists(file_for($step))) usleep(20000); }
    function talkUntilAborted() { while (!connection_aborted()) { say(str_repeat('.', 9000)); usleep(20000); } }`,
  'www/hello.php': `<?php echo 'hello';`,
  'www/job.php': script(
    `ignore_user_abort(true); talkUntilAborted(); note('alone'); waitFor('go'); say('.'); note('done');`,
  ),
  'www/job-at-exit.php': script(`ignore_user_abort(true);
    register_shutdown_function(function () { talkUntilAborted(); note('alone'); waitFor('go'); note('done'); });`),
  'www/stream.php': script(`register_shutdown_function(fn () => note('status', connection_status()));
    talkUntilAborted(); note('went-on');`),
  'www/flood.php': script(`register_shutdown_function(fn () => note('status', connection_status()));
    for (;;) say(str_repeat('.', 9000));`),
  'www/cron.php': script(`note('started'); waitFor('go'); note('done', file_get_contents('php://input'));`),
  'www/early.php': script(`header('Content-Length: 2'); header('Connection: close'); say('ok');
    waitFor('go'); error_log('after the response'); note('done');`),
  'www/bodiless.php': script(`http_response_code(204);
    for ($turn = 0; $turn < 20; $turn++) { say('.'); usleep(20000); } note('done');`),
  'www/busy.php': script(`say('one'); while (!file_exists(file_for('go'))); say('two');`),
  'www/endless.php': script(`register_shutdown_function(fn () => note('status', connection_status()));
    set_time_limit(1); for (;;);`),
  'www/limited/.htaccess': 'php_value max_execution_time 1\n',
  'www/limited/endless.php': '<?php while (true) strlen("a");',
  'www/sleeps.php': `<?php set_time_limit(1); usleep(1500000); echo 'rested';`,
  'www/extends.php': `<?php set_time_limit(1); set_time_limit(0);
    function used() { $all = getrusage(); return $all['ru_utime.tv_sec'] + $all['ru_stime.tv_sec']; }
    $clock = PHP_SAPI === 'wasm' ? 'time' : 'used';
    for ($until = $clock() + 3; $clock() < $until;); echo 'finished';`,
};

const KINDS = [
  { kind: 'mod_php', needs: ['apache2', 'mod_php'] },
  { kind: 'php-fpm', needs: ['php-fpm'] },
  { kind: 'php-cgi', needs: ['php-cgi'] },
  { kind: 'embedded', needs: [] },
];

for (const { kind, needs } of KINDS) {
  describeWith(needs, `a script's life on ${kind}`, () => {
    const isApache = kind === 'mod_php';
    let httpd: Httpd;
    const noted = (step: string) => fs.promises.readFile(`${httpd.root.path}/logs/${step}`, 'utf8').catch(() => '');
    const allow = (step: string) => httpd.root.write({ [`logs/${step}`]: '' });

    async function leaveAtFirstOutput(target: string) {
      const socket = net.connect(httpd.port, '127.0.0.1');
      socket.write(`GET ${target} HTTP/1.1\r\nHost: localhost\r\n\r\n`);
      await new Promise((resolve) => socket.once('data', resolve));
      socket.destroy();
    }

    beforeAll(async () => {
      const config = `<Files *.php>\nSetHandler application/x-httpd-php\n</Files>
        <Directory "@ROOT@/www">\nAllowOverride All\n</Directory>
        ${isApache ? 'User #33\nGroup #33' : `RoostPhp ${findProgram(kind) ?? kind}`}`;
      const command = isApache ? [findProgram('apache2') ?? ''] : undefined;
      httpd = await startHttpd({ command, config, modules: ['mpm_prefork', 'php'], files: FILES });
      fs.chmodSync(`${httpd.root.path}/logs`, 0o777);
    });
    afterAll(() => httpd.stop());

    test.each(['job', 'job-at-exit'])('%s.php ignores an abort, and finishes after a reload too', async (name) => {
      await leaveAtFirstOutput(`/${name}.php?${name}`);
      await expect.poll(() => noted(`${name}-alone`)).toBe('yes');
      const reloads = () => httpd.errorLog().match(/AH00163|AH00493/g)?.length ?? 0;
      const before = reloads();
      process.kill(Number(httpd.process.pid), 'SIGUSR1');
      await expect.poll(reloads).toBeGreaterThan(before);
      expect((await request(httpd.port, '/hello.php')).body).toBe('hello');
      allow(`${name}-go`);
      await expect.poll(() => noted(`${name}-done`)).toBe('yes');
    });

    test.each(['stream', 'flood'])(
      "%s.php doesn't, and stops at a later output with its shutdown functions",
      async (name) => {
        await leaveAtFirstOutput(`/${name}.php?${name}`);
        await expect.poll(() => noted(`${name}-status`)).toBe('1');
        expect(await noted(`${name}-went-on`)).toBe('');
        expect((await request(httpd.port, '/hello.php')).body).toBe('hello');
      },
    );

    test("a client that posts and hangs up, as WordPress's cron does, gets its script run", async () => {
      const socket = net.connect(httpd.port, '127.0.0.1');
      socket.write('POST /cron.php?cron HTTP/1.1\r\nHost: localhost\r\nContent-Length: 4\r\n\r\nbody', () =>
        socket.destroy(),
      );
      await expect.poll(() => noted('cron-started')).toBe('yes');
      allow('cron-go');
      await expect.poll(() => noted('cron-done')).toBe('body');
    });

    test('a script that ends its response early goes on, and its messages are logged', async () => {
      expect(await (await fetch(`${httpd.url}/early.php?early`)).text()).toBe('ok');
      allow('early-go');
      await expect.poll(() => noted('early-done')).toBe('yes');
      await expect.poll(httpd.errorLog).toContain('after the response');
    });

    test('output that a 204 has no room for stops no script', async () => {
      expect((await fetch(`${httpd.url}/bodiless.php?bodiless`)).status).toBe(204);
      await expect.poll(() => noted('bodiless-done')).toBe('yes');
    });

    test('flushed output arrives while the script computes', async () => {
      const reader = (await fetch(`${httpd.url}/busy.php?busy`)).body?.pipeThrough(new TextDecoderStream()).getReader();
      expect((await reader?.read())?.value).toBe('one');
      allow('busy-go');
      expect((await reader?.read())?.value).toBe('two');
    });

    test('set_time_limit ends an endless loop with a fatal error, and the site goes on', async () => {
      const [endless, other] = await Promise.all(
        ['/endless.php?endless', '/hello.php'].map((url) => request(httpd.port, url)),
      );
      expect([endless.status, other.body, await noted('endless-status')]).toEqual([500, 'hello', '2']);
      await expect
        .poll(httpd.errorLog)
        .toMatch(/Maximum execution time of 1 second exceeded in \S+www.endless\.php on line 2/);
      expect((await request(httpd.port, '/hello.php')).body).toBe('hello');
    });

    test('so does max_execution_time, each time', async () => {
      for (let turn = 0; turn < 2; turn++) expect((await request(httpd.port, '/limited/endless.php')).status).toBe(500);
    });

    test('a limit that was lifted ends nothing', async () => {
      expect((await request(httpd.port, '/extends.php')).body).toBe('finished');
    });

    // Elsewhere, the machine's PHP goes by the clock on the wall.
    test.runIf(process.platform === 'linux' || kind === 'embedded')("sleep doesn't count", async () => {
      expect((await request(httpd.port, '/sleeps.php')).body).toBe('rested');
    });
  });
}
