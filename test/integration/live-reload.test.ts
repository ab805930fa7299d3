import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { brotliCompressSync, gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { request } from '../support/client.ts';
import { letFileClockCatchUp } from '../support/file-clock.ts';
import { connect, NAVIGATION, start, untilWatched } from '../support/live-reload.ts';

const SCRIPT = '/.roost/live-reload.js';

test('only HTML that is navigated to gets the script, compressed or not', async () => {
  const { port } = await start({
    modules: ['deflate'],
    config: 'SetOutputFilter DEFLATE\nAddEncoding br .br',
    files: { 'www/a.txt': 'Text', 'www/packed.html.br': brotliCompressSync('<p>Packed') },
  });
  const body = async (target: string, headers = {}) => (await request(port, target, { headers })).body;
  expect(await body('/index.html')).toBe('<p>Page'.repeat(30));
  expect(await body('/index.html', { 'Sec-Fetch-Dest': 'iframe' })).toBe('<p>Page'.repeat(30));
  expect(await body('/a.txt', NAVIGATION)).toBe('Text');
  expect(await body('/index.html', { ...NAVIGATION, 'If-None-Match': '*' })).toContain(SCRIPT);
  expect(await body('/missing', NAVIGATION)).toContain(SCRIPT);
  expect(await body('/packed.html.br', NAVIGATION)).toMatch(/^<p>Packed<script/);
  const packed = await body('/index.html', { ...NAVIGATION, 'Accept-Encoding': 'gzip' });
  expect(gunzipSync(Buffer.from(packed, 'latin1')).toString()).toContain(SCRIPT);
});

test('without Sec-Fetch-Dest, a navigation is known by two other headers, on which the page then varies', async () => {
  const { port } = await start({});
  const get = (headers: Record<string, string>) => request(port, '/index.html', { headers });
  const accept = { Accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8' };
  const upgrade = { 'Upgrade-Insecure-Requests': '1' };
  const page = await get({ ...accept, ...upgrade });
  expect(page.body).toContain(SCRIPT);
  expect(page.headers.vary).toBe('Sec-Fetch-Dest,Accept,Upgrade-Insecure-Requests');
  for (const headers of [
    accept,
    { Accept: '*/*', ...upgrade },
    { ...accept, ...upgrade, 'Sec-Fetch-Dest': 'iframe' },
  ]) {
    const answer = await get(headers);
    expect([answer.body, answer.headers.vary]).toEqual(['<p>Page'.repeat(30), undefined]);
  }
});

test('a page that connects late hears of every save since it was asked for, and of none before', async () => {
  const httpd = await start({});
  const since = Date.now();
  const first = await connect(httpd);
  await untilWatched(httpd, first);
  for (const name of ['one.js', 'two.js']) {
    httpd.root.write({ [`www/${name}`]: 'x' });
    await expect.poll(() => first.heard).toContain(name);
  }
  for (const query of [`${since}`, '1']) {
    const late = await connect(httpd, { query });
    const changed = [...new Set(first.heard)];
    await expect.poll(() => late.notices[0]).toMatchObject({ changed, hold: false });
    expect(changed.filter((name) => !name.startsWith('marker'))).toEqual(['one.js', 'two.js']);
  }
});

test('a page that came from a cache, and so might again, is not told to reload', async () => {
  const httpd = await start({});
  const since = Date.now();
  await letFileClockCatchUp();
  httpd.root.write({ 'www/app.js': 'x' });
  // The page must be plainly younger than the save.
  await sleep(100);
  const { notices } = await connect(httpd, { query: `${since},0` });
  await expect.poll(() => notices).toMatchObject([{ changed: ['app.js'], hold: true }]);
});

test("its URLs pass the site's rules, stay out of the log, and are closed to other origins", async () => {
  const httpd = await start({
    modules: ['rewrite'],
    config:
      'CustomLog logs/access.log %U\nRewriteEngine On\nRewriteRule ^ - [G]\n<Location />\nRequire all denied\n</Location>',
  });
  expect((await request(httpd.port, SCRIPT)).body).toContain('WebSocket');
  expect((await request(httpd.port, '/other')).status).toBe(410);
  await connect(httpd);
  await expect(connect(httpd, { origin: 'http://other.example' })).rejects.toThrow('403');
  await expect.poll(() => httpd.root.read('logs/access.log')).toBe('/other\n');
});

test("while it is off, its URLs are the site's", async () => {
  const { port } = await start({ config: 'LiveReload Off' });
  expect((await request(port, SCRIPT)).status).toBe(404);
  expect((await request(port, '/index.html', { headers: NAVIGATION })).body).not.toContain(SCRIPT);
});

test("a framework's templates are watched, and its caches and dependencies are not", async () => {
  const httpd = await start({ config: 'ErrorLog logs/error.log', files: { 'composer.json': '{}', 'views/': '' } });
  const { heard } = await connect(httpd);
  const skipped =
    'node_modules/a/a.js vendor/a.php .git/index storage/views/a.php www/cache/a.html www/a.cache db.sqlite';
  for (const name of skipped.split(' ')) httpd.root.write({ [name]: 'x' });
  for (const name of ['views/home.twig', 'www/.htaccess']) {
    const saved = name.replace(/.*\//, '');
    await expect.poll(() => (httpd.root.write({ [name]: '# Saved' }), heard)).toContain(saved);
  }
  expect(new Set(heard)).toEqual(new Set(['home.twig', '.htaccess']));
});

test('a build that replaces the whole document root is noticed, again and again', async () => {
  const httpd = await start({});
  const page = await connect(httpd);
  const { heard } = page;
  await untilWatched(httpd, page);
  for (const name of ['first.js', 'second.js']) {
    heard.length = 0;
    fs.rmSync(`${httpd.root.path}/www`, { recursive: true });
    await expect.poll(() => heard).not.toEqual([]);
    httpd.root.write({ [`www/${name}`]: 'x' });
    await expect.poll(() => heard).toContain(name);
  }
});

test.runIf(process.platform === 'linux')('files are watched only while a page is connected', async () => {
  const httpd = await start({});
  const folder = `/proc/${httpd.process.pid}/fdinfo`;
  const describe = (fd: string) => fs.promises.readFile(`${folder}/${fd}`, 'utf8').catch(() => 'closed meanwhile');
  const isWatching = async () =>
    (await Promise.all(fs.readdirSync(folder).map(describe))).join().includes('inotify wd');
  await request(httpd.port, '/index.html', { headers: NAVIGATION });
  expect(await isWatching()).toBe(false);
  const { socket } = await connect(httpd);
  await expect.poll(isWatching).toBe(true);
  socket.close();
  await expect.poll(isWatching).toBe(false);
});

test('running out of watches is said, and serving goes on', async () => {
  const noWatches = `import fs from 'node:fs'; import { syncBuiltinESMExports } from 'node:module';
    fs.watch = () => { throw Object.assign(new Error('no watches'), { code: 'ENOSPC' }); }; syncBuiltinESMExports();`;
  const httpd = await start({
    env: { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(noWatches)}` },
  });
  const { heard } = await connect(httpd);
  await expect.poll(() => heard.join()).toContain('will miss some saves');
  await expect.poll(httpd.errorLog).toContain('run out of file watches');
  expect((await request(httpd.port, '/index.html')).status).toBe(200);
});
