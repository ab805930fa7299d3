// `roost add` on projects that were copied from a host.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { freePort } from '../support/ports.ts';
import { projectRoot } from '../support/folders.ts';
import { holdPort, makeWorkspace } from '../support/workspace.ts';

const PAGE = '<?php echo $_SERVER["REQUEST_SCHEME"], "://", strrev($_SERVER["HTTP_HOST"]), $_SERVER["REQUEST_URI"];';
const reversed = (text: string): string => [...text].reverse().join('');
const rules = (...lines: string[]): string => ['RewriteEngine On', ...lines].join('\n');
const FORCE_HTTPS = rules('RewriteCond %{HTTPS} off', 'RewriteRule (.*) https://%{HTTP_HOST}/$1 [R]');

test('projects that assume their host open after a plain add, which says what told it', async () => {
  const htaccess = {
    secure: FORCE_HTTPS,
    prefixed: rules('RewriteCond %{HTTP_HOST} !^www', 'RewriteRule (.*) http://www.%{HTTP_HOST}/$1 [R]'),
    named: rules('RewriteCond %{HTTP_HOST} !=example.org', 'RewriteRule (.*) https://example.org/$1 [R]'),
    nested: rules('RewriteCond %{REQUEST_FILENAME} !-f', 'RewriteRule . /a/b/index.php'),
    guarded: '\n\nphp_value auto_prepend_file /srv/acct/www/first.php',
  };
  const workspace = await makeWorkspace({ 'guarded/first.php': '<?php echo "first ";' });
  for (const [name, text] of Object.entries(htaccess)) {
    workspace.folder.write({ [`${name}/index.php`]: PAGE, [`${name}/.htaccess`]: text });
    expect(await workspace.succeed('add', name)).toContain(`${workspace.at(name)}/.htaccess:3`);
  }
  await workspace.start();
  const page = async (site: string, target?: string) => (await workspace.get(site, target)).body;
  expect(await page('secure')).toBe(`https://${reversed('secure.localhost')}/`);
  expect(await page('prefixed')).toBe(`http://${reversed('www.prefixed.localhost')}/`);
  expect(await page('named')).toBe(`https://${reversed('example.org')}/`);
  expect(await page('nested', '/a/b/c')).toBe(`http://${reversed('nested.localhost')}/a/b/c`);
  expect(await page('guarded')).toMatch(/^first http:/);
});

test('flags outrank what is found, an empty one leaves it out, and a bad one adds nothing', async () => {
  const workspace = await makeWorkspace({ 'shop/index.php': PAGE, 'shop/.htaccess': FORCE_HTTPS });
  const file = (name: string) => workspace.folder.read(`home/sites/${name}.conf`);
  const flags = ['--live-url', 'https://a.example/', '--host-php', 'fpm', '--php', 'embedded', '--https'];
  expect(await workspace.succeed('add', 'shop', '--name', 'a', ...flags)).not.toContain('.htaccess');
  expect(file('a').match(/RoostLiveUrl https:\/\/a.example\/\n +RoostHostPhp fpm\n/g)).toHaveLength(2);
  await workspace.succeed('add', 'shop', '--name', 'b', '--live-url', '');
  expect(file('b')).not.toContain('RoostLiveUrl');
  for (const bad of [
    ['--live-url', 'nonsense'],
    ['--database', 'missing.sql'],
  ]) {
    const { status, stderr } = await workspace.run('add', 'shop', '--name', 'c', ...bad);
    expect([status, stderr]).toEqual([1, expect.stringContaining(bad[1] ?? '')]);
  }
  expect(await workspace.succeed('sites')).not.toContain('c.localhost');
});

test('a parked project and one that is served by itself get their live address too', async () => {
  const workspace = await makeWorkspace({ 'park/shop/index.html': 'Shop', 'park/shop/.htaccess': FORCE_HTTPS });
  await workspace.succeed('park', 'park');
  expect(workspace.folder.read('home/sites/shop.conf')).toContain('RoostLiveUrl https://shop.localhost/');
  const serving = workspace.launch('serve', 'park/shop', '--port', String(workspace.port));
  await expect.poll(() => serving.output()).toContain('This site expects https.');
  expect(await workspace.get('', '/', { headers: { Host: `localhost:${workspace.port}` } })).toMatchObject({
    body: 'Shop',
  });
});

test("a database's dump in the document root is not served, and other SQL files are", async () => {
  const workspace = await makeWorkspace({
    'shop/.env': 'DB_DATABASE=shop',
    'shop/größe (1).sql': 'SELECT 1;',
    'course/lesson.sql': 'SELECT 1;',
  });
  expect(await workspace.succeed('add', 'shop')).toMatch(
    /won't serve the dump[^]*roost db import shop ".*größe \(1\).sql"/,
  );
  await workspace.succeed('add', 'course');
  await workspace.start();
  expect((await workspace.get('shop', encodeURI('/größe (1).sql'))).status).toBe(403);
  expect((await workspace.get('course', '/lesson.sql')).status).toBe(200);
});

test('add and check warn of servers on other machines, and the list follows an edit', async () => {
  const env = 'DB_PASSWORD=hush-hush\nDB_HOST=db.example.com\nMAILER_DSN=smtp://ann:hush-hush@smtp.example.com';
  const workspace = await makeWorkspace({ 'shop/.env': env, 'shop/public/index.php': PAGE });
  for (const command of [['add', 'shop'], ['check'], ['check', 'shop']]) {
    const { status, stdout, stderr } = await workspace.run(...command);
    expect(status).toBe(0);
    expect(stderr).toMatch(/\.env:2: .*database on another machine, db.example.com[^]*\.env:3: .*smtp.example.com/);
    expect(stdout + stderr).not.toContain('hush');
  }
  const { subscribe, api } = await workspace.start();
  let lines: unknown;
  subscribe('sites', (sites) => (lines = sites.find(({ name }) => name === 'shop')?.problems.map(({ line }) => line)));
  await api.listSites();
  await expect.poll(() => lines).toEqual([2, 3]);
  await expect
    .poll(
      () => {
        workspace.folder.write({ 'shop/.env': env.replace('db.example.com', 'localhost') });
        return lines;
      },
      { interval: 500 },
    )
    .toEqual([3]);
});

describe('a site that stores its address', () => {
  const FILES = {
    'blog/index.php': PAGE,
    'blog/wp-config.php': "<?php define('DB_NAME', 'blog');",
    'plain/index.php': PAGE,
  };

  async function installed(...flags: string[]) {
    const workspace = await makeWorkspace(FILES);
    await workspace.succeed('add', 'blog', ...flags);
    await workspace.succeed('add', 'plain');
    const liveUrl = (site = 'blog') => /RoostLiveUrl (.*)/.exec(workspace.folder.read(`home/sites/${site}.conf`))?.[1];
    expect(liveUrl()).toBeUndefined();
    return { workspace, liveUrl, first: `http://blog.localhost:${workspace.port}/` };
  }

  test('keeps the first through changes of port, and other sites get nothing', async () => {
    const { workspace, liveUrl, first } = await installed();
    expect(await workspace.succeed('port', String(await freePort()), '--https')).not.toContain('blog');
    expect(await workspace.succeed('port', String(await freePort()))).toContain(`${first} is now its live address`);
    expect(await workspace.succeed('port', String(await freePort()))).not.toContain('blog');
    expect([liveUrl(), liveUrl('plain')]).toEqual([first, undefined]);
  });

  test.each([{ https: true }, { serverName: 'other.localhost' }])('keeps it through the form: %j', async (changes) => {
    const { workspace, liveUrl, first } = await installed();
    const { api, subscribe } = await workspace.start();
    const told: unknown[] = [];
    subscribe('addressesKept', (kept) => told.push(...kept));
    const preview = await api.previewSiteChange({ name: 'blog', changes });
    expect(preview.map(({ text }) => text.trim())).toContain(`RoostLiveUrl ${first}`);
    await api.changeSite({ name: 'blog', changes });
    expect([liveUrl(), told]).toEqual([first, [expect.objectContaining({ site: 'blog', liveUrl: first })]]);
  });

  test.each([
    ['httpd.conf', /HTTP_PORT \d+/, 'HTTP_PORT'],
    ['sites/blog.conf', /ServerName .*/, 'ServerName other.localhost'],
  ])('keeps it through a save of %s', async (name, from, to) => {
    const { workspace, liveUrl, first } = await installed();
    const { api } = await workspace.start();
    const { path: file, text, version } = await api.readFile({ path: workspace.at(`home/${name}`) });
    await api.saveFile({
      path: file,
      version,
      text: text.replace(from, to === 'HTTP_PORT' ? `${to} ${await freePort()}` : to),
    });
    expect(liveUrl()).toBe(first);
  });

  test('gets no live address from a change that fails, and gets it when Roost leaves a taken port', async () => {
    const { workspace, liveUrl, first } = await installed();
    const { api } = await workspace.start();
    const taken = await freePort();
    await holdPort(taken);
    expect((await workspace.run('port', String(taken))).status).toBe(1);
    expect(liveUrl()).toBeUndefined();
    await api.stop();
    await holdPort(workspace.port);
    const { fix } = (await api.start()).failure ?? {};
    if (fix?.kind === 'use-port') await api.applyFix({ fix });
    expect(liveUrl()).toBe(first);
  });

  test('keeps it in a workspace of format 1', async () => {
    const workspace = await makeWorkspace();
    fs.rmSync(workspace.home, { recursive: true });
    fs.cpSync(path.join(projectRoot, 'test/fixtures/workspace-format-1'), workspace.home, { recursive: true });
    workspace.folder.write({ 'home/projects/shop/public/wp-config.php': '' });
    await workspace.succeed('port', String(workspace.port));
    expect(workspace.folder.read('home/sites/shop.conf')).toContain('RoostLiveUrl http://shop.localhost:8080/');
    await workspace.start();
    expect((await workspace.get('shop')).body).toContain('shop front');
  });

  test('keeps, of two, the one at which it was administered', async () => {
    const { workspace, liveUrl, first } = await installed('--https');
    workspace.folder.write({ 'blog/wp-login.php': '' });
    await workspace.start();
    await workspace.get('blog', '/wp-login.php', { method: 'POST', headers: { Referer: `${first}wp-login.php` } });
    await expect.poll(() => workspace.folder.read('home/logs/blog-access.log')).toContain('POST');
    await workspace.succeed('port', String(await freePort()));
    expect(liveUrl()).toBe(first);
  });
});
