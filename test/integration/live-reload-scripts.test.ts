// What a site's scripts do to its files gets the note, and what a person does gets a reload.
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { request } from '../support/client.ts';
import { letFileClockCatchUp } from '../support/file-clock.ts';
import { connect, saveUntilReload, start, untilWatched } from '../support/live-reload.ts';
import { freePort } from '../support/ports.ts';
import { startServer } from '../support/processes.ts';
import { findProgram } from '../support/programs.ts';
import type { HttpdSetup } from '../support/roost.ts';
import { describeWith } from '../support/suites.ts';

async function watch(setup: HttpdSetup) {
  const httpd = await start(setup);
  const page = await connect(httpd);
  const { notices, heard } = page;
  /** Waits to hear of a file, and gives whether the page was held back for it. */
  async function isHeld(name: string) {
    await expect.poll(() => heard).toContain(name);
    return notices.filter(({ changed }) => changed?.includes(name)).every(({ hold }) => hold);
  }
  await untilWatched(httpd, page);
  const expectReload = (name: string) => saveUntilReload(httpd, page, `www/${name}`);
  return { ...httpd, page, heard, isHeld, expectReload };
}

const WRITER = `<?php file_put_contents('data.json', '{}'); file_put_contents('made.php', '<?php');`;
const CGI = '#!/bin/sh\necho {} > data.json; echo x > made.php; printf "Content-Type: text/plain\\n\\n"';
const cgi = { files: { 'www/run.cgi': CGI, 'www/run.job': '' }, executable: ['www/run.cgi'] };
const EXEC = '<Directory />\nOptions ExecCGI Includes\n</Directory>\nAddHandler cgi-script .cgi\n';
const php = (files: Record<string, string>): HttpdSetup => ({
  modules: ['php'],
  config: 'AddType application/x-httpd-php .php',
  files,
});

async function expectOwnWork(setup: HttpdSetup, target: string) {
  const site = await watch(setup);
  expect((await request(site.port, target)).status).toBe(200);
  expect(await site.isHeld('made.php')).toBe(true);
  await site.expectReload('saved.php');
  expect(site.heard).not.toContain('data.json');
}

describeWith(['php-fpm', 'php-cgi', 'sh'], "a script's own work", () => {
  test.each<[string, string, HttpdSetup]>([
    ['AddType', '/run.php', php({ 'www/run.php': WRITER })],
    ['SetHandler', '/run', { ...php({ 'www/run': WRITER }), config: 'SetHandler application/x-httpd-php' }],
    ['AddHandler', '/run.cgi', { ...cgi, modules: ['cgi'], config: EXEC }],
    [
      'Action',
      '/run.job',
      { ...cgi, modules: ['cgi', 'actions'], config: `${EXEC}AddType a/job .job\nAction a/job /run.cgi` },
    ],
    [
      'an include',
      '/run.shtml',
      {
        modules: ['cgi', 'include'],
        config: `${EXEC}AddOutputFilter INCLUDES .shtml`,
        files: { 'www/run.shtml': '<!--#exec cmd="echo x > made.php" -->' },
      },
    ],
  ])('is known when %s runs it', (_, target, setup) => expectOwnWork(setup, target));

  test('is known behind proxy_fcgi', async () => {
    const port = await freePort();
    const backend = await startServer([findProgram('php-cgi') ?? '', '-b', `127.0.0.1:${port}`], port);
    onTestFinished(async () => void (await backend.stop()));
    const config = `ProxyFCGIBackendType GENERIC\nSetHandler proxy:fcgi://127.0.0.1:${port}`;
    await expectOwnWork({ modules: ['proxy', 'proxy_fcgi'], config, files: { 'www/run.php': WRITER } }, '/run.php');
  });

  test.each([
    ['deletes a file', `unlink('old/a.js')`],
    ['deletes a folder', `array_map('unlink', glob('old/*')); rmdir('old')`],
    ['renames a file', `rename('old/a.js', 'old/b.js')`],
    ['moves a folder in', `rename('../plugin', 'plugin')`],
  ])('is known when it %s, and that is heard of only after its end', async (_, code) => {
    const site = await watch(php({ 'www/run.php': `<?php ${code};`, 'www/old/a.js': 'x' }));
    site.root.write({ 'plugin/a.js': 'x' });
    await untilWatched(site, site.page, 'www/old');
    // The files that are moved must be too old to pass for the script's by their own times.
    await sleep(1100);
    await request(site.port, '/run.php');
    expect(await site.isHeld('a.js')).toBe(true);
    await site.expectReload('saved.js');
    fs.rmSync(`${site.root.path}/www/index.html`);
    expect(await site.isHeld('index.html')).toBe(false);
  });

  test.each(['php-fpm', 'php-cgi', 'embedded'])('is known on %s after the client has left', async (kind) => {
    const job = `<?php ignore_user_abort(true); while (!connection_aborted()) { echo str_repeat('.', 9000); flush(); usleep(10000); }
      usleep(300000); file_put_contents('made.php', 'x');`;
    const setup = php({ 'www/job.php': job });
    const site = await watch({ ...setup, config: `${setup.config}\nRoostPhp ${findProgram(kind) ?? kind}` });
    await (await fetch(`${site.url}/job.php`)).body?.cancel();
    expect(await site.isHeld('made.php')).toBe(true);
    await site.expectReload('saved.php');
  });

  test('is known however many other scripts come and go meanwhile', async () => {
    const job = `<?php touch('started.js'); while (!file_exists('../go')) usleep(10000); file_put_contents('made.js', 'x');`;
    const site = await watch(php({ 'www/job.php': job, 'www/quick.php': '' }));
    const answer = request(site.port, '/job.php');
    await site.isHeld('started.js');
    for (let count = 0; count < 100; count++) await request(site.port, '/quick.php');
    await letFileClockCatchUp();
    site.root.write({ go: '' });
    await answer;
    expect(await site.isHeld('made.js')).toBe(true);
  });
});

test("a dev server's event stream is no script at work", async () => {
  const backend = http.createServer((_, response) => response.write('data: open\n\n'));
  await once(backend.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => backend.close().closeAllConnections());
  const config = `ProxyPass /events http://127.0.0.1:${(backend.address() as AddressInfo).port}/`;
  const site = await watch({ modules: ['proxy', 'proxy_http'], config });
  const stream = await fetch(`${site.url}/events`, { headers: { Accept: 'text/event-stream' } });
  await site.expectReload('saved.js');
  await stream.body?.cancel();
});
