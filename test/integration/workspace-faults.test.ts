import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { request } from '../support/client.ts';
import { projectRoot } from '../support/folders.ts';
import { portOf } from '../support/ports.ts';
import { failureOf, makeWorkspace } from '../support/workspace.ts';

const SHOP = { 'shop/index.html': 'shop', 'shop/other.html': 'other' };

test('a hand edit is applied, and a broken one leaves the site as it was', async () => {
  const w = await makeWorkspace(SHOP);
  await w.succeed('add', 'shop');
  const { api, process } = await w.start();
  w.edit('home/sites/shop.conf', '    ErrorLog', '    DirectoryIndex other.html\n    ErrorLog');
  await expect.poll(async () => (await w.get('shop')).body).toBe('other');
  w.edit('home/sites/shop.conf', 'DirectoryIndex', 'DirectoryIndx');
  await expect.poll(() => process.output()).toMatch(/shop\.conf:4: .*DirectoryIndx/);
  expect((await w.get('shop')).body).toBe('other');
  expect((await api.listSites())[0]).toMatchObject({ name: 'shop', status: 'broken', problems: [{ line: 4 }] });
  w.edit('home/httpd.conf', 'LogLevel warn', 'LogLevel loud');
  await expect.poll(async () => (await api.getState()).failure?.file).toBe(w.at('home/httpd.conf'));
  expect((await w.get('welcome')).status).toBe(200);
  expect(await w.succeed('logs', '--level', 'error')).toMatch(/Not applied: .*httpd\.conf:\d+/);
});

test('a site file made by hand, and a file that it includes, are watched', async () => {
  const w = await makeWorkspace({ ...SHOP, 'extra.conf': 'DirectoryIndex index.html\n' });
  await w.start();
  const lines = [
    `<VirtualHost *:${w.port}>`,
    'ServerName hand.localhost',
    `DocumentRoot ${w.at('shop')}`,
    `Include ${w.at('extra.conf')}`,
  ];
  w.folder.write({
    'home/sites/hand.conf': [...lines, '<Location />', 'Require all granted', '</Location>', '</VirtualHost>'].join(
      '\n',
    ),
  });
  await expect.poll(async () => (await w.get('hand')).body).toBe('shop');
  // Nothing tells when the watch on the included file has begun, so it is saved until that shows.
  const saveAndGet = async () => {
    w.folder.write({ 'extra.conf': 'DirectoryIndex other.html\n' });
    return (await w.get('hand')).body;
  };
  await expect.poll(saveAndGet, { interval: 500 }).toBe('other');
});

test('saves by renaming are noticed, one after another', async () => {
  const w = await makeWorkspace(SHOP);
  await w.succeed('add', 'shop');
  await w.start();
  const original = w.folder.read('home/sites/shop.conf');
  for (const name of ['first', 'second', 'third']) {
    w.folder.write({ 'home/sites/.draft': original.replace('shop.localhost', `${name}.localhost`) });
    fs.renameSync(w.at('home/sites/.draft'), w.at('home/sites/shop.conf'));
    await expect.poll(async () => (await w.get(name)).body).toBe('shop');
  }
  fs.rmSync(w.at('home/sites/shop.conf'));
  await expect.poll(async () => (await w.get('third')).status).toBe(404);
});

test("one site's unusable certificate takes down no other site", async () => {
  const w = await makeWorkspace({ ...SHOP, 'mine.crt': 'not a certificate' });
  await w.succeed('add', 'shop', '--https');
  w.edit('home/sites/shop.conf', 'certs/shop.crt', w.at('mine.crt'));
  const { api } = await w.start();
  expect((await w.get('welcome')).status).toBe(200);
  expect((await api.listSites())[0]).toMatchObject({
    name: 'shop',
    problems: [{ message: expect.stringContaining('certificate') }],
  });
});

test('at start-up, broken sites are named and the others are served', async () => {
  const w = await makeWorkspace({ ...SHOP, 'gone/': '', 'nolog/': '' });
  await w.succeed('add', 'gone');
  await w.succeed('add', 'nolog');
  fs.rmdirSync(w.at('gone'));
  w.edit('home/sites/nolog.conf', 'ErrorLog logs/', 'ErrorLog nowhere/');
  w.folder.write({
    'home/sites/unclosed.conf': '<VirtualHost *>\n',
    'home/sites/cycle.conf': 'Include sites/cycle.conf\n',
  });
  const { api } = await w.start();
  expect((await w.get('welcome')).status).toBe(200);
  expect(await api.listSites()).toMatchObject([
    { name: 'cycle', status: 'broken' },
    { name: 'gone', status: 'on', problems: [{ fix: { kind: 'find-folder' } }] },
    { name: 'nolog', status: 'broken' },
    { name: 'unclosed', status: 'broken', problems: [{ line: 1 }] },
    { name: 'welcome', status: 'on', problems: [] },
  ]);
  await api.moveSite({ name: 'gone', folder: w.at('shop') });
  expect((await w.get('gone')).body).toBe('shop');
});

test("a site file that can't be read takes down no other site", async () => {
  const w = await makeWorkspace(SHOP);
  await w.succeed('add', 'shop');
  // Unlike a file's mode, a link to itself stops root too.
  fs.symlinkSync('loop.conf', w.at('home/sites/loop.conf'));
  const { api } = await w.start();
  expect((await w.get('shop')).body).toBe('shop');
  expect((await api.listSites())[0]).toMatchObject({
    name: 'loop',
    status: 'broken',
    problems: [{ message: expect.stringContaining("loop.conf can't be read") }],
  });
});

test('an unknown host sees no path and no cause, and new sites hide their secrets', async () => {
  const w = await makeWorkspace({
    ...SHOP,
    'shop/.env': 'x',
    'shop/.git/config': 'x',
    'shop/a/.htpasswd': 'x',
    'shop/.well-known/x': 'x',
  });
  await w.succeed('add', 'shop');
  await w.start();
  for (const target of ['/.env', '/.ENV', '/%2eenv', '/.git/config', '/a/.htpasswd']) {
    expect((await w.get('shop', target)).status, target).toBe(403);
  }
  expect((await w.get('shop', '/.well-known/x')).status).toBe(200);
  for (const aliasSwitch of ['enable', 'disable']) {
    await w.succeed('module', aliasSwitch, 'alias');
    const { status, body } = await request(w.port, '/index.html', { headers: { Host: 'rebound.example' } });
    expect([403, 404]).toContain(status);
    expect(body).toContain('No site has this name');
    expect(body).not.toContain(w.folder.path);
  }
});

test('project paths may hold any character that Apache can read back', async () => {
  const names = [
    'a b',
    `q"u'o`,
    '#x $y',
    '[id]',
    'st*r?',
    'caf\u00e9',
    'cafe\u0301 2',
    '\u65e5\u672c',
    'a>b',
    'back\\slash',
    'à',
  ];
  const w = await makeWorkspace({
    ...Object.fromEntries(names.map((name, at) => [`${name}/public/index.html`, `site ${at}`])),
    '${HOME}/': '',
    'a\nb/': '',
  });
  const { api } = await w.start();
  for (const [at, name] of names.entries()) {
    const site = await api.addSite({ folder: w.at(name) });
    expect(site).toMatchObject({ folder: w.at(name), documentRoot: w.at(`${name}/public`), problems: [] });
    expect((await w.get(site.name)).body, name).toBe(`site ${at}`);
  }
  expect((await failureOf(api.addSite({ folder: w.at('${HOME}') }))).message).toContain('variable');
  expect((await failureOf(api.addSite({ folder: w.at('a\nb') }))).message).toContain('line break');
});

test("a question mark in a project's path is named where it breaks a rewrite rule, as it does in Apache", async () => {
  const rules = 'RewriteEngine On\nRewriteRule ^a$ /index.html\nRewriteRule ^b$ index.html\n';
  const w = await makeWorkspace({ 'why?/.htaccess': rules, 'why?/index.html': 'page' });
  const { api } = await w.start();
  const { problems } = await api.addSite({ folder: w.at('why?') });
  expect(problems).toMatchObject([{ line: 3, message: expect.stringContaining('has a question mark') }]);
  expect([(await w.get('why', '/a')).status, (await w.get('why', '/b')).status]).toEqual([200, 404]);
});

test.each(['stopped', 'running'])('ten commands at once lose no change, with the server %s', async (state) => {
  const w = await makeWorkspace(SHOP);
  if (state === 'running') await w.start();
  const modules = ['rewrite', 'alias', 'autoindex', 'dir', 'negotiation'];
  await Promise.all(
    modules.flatMap((name) => [w.succeed('module', 'disable', name), w.succeed('add', 'shop', '--name', name)]),
  );
  for (const name of modules) {
    expect(w.folder.read('home/modules.conf')).toContain(`#LoadModule ${name}_module`);
    expect(w.folder.read(`home/sites/${name}.conf`)).toContain(`${name}.localhost`);
  }
});

test('what a crash leaves behind does not block the next start', async () => {
  const w = await makeWorkspace(SHOP);
  const { host, process: crashed } = await w.start();
  process.kill(host.pid, 'SIGKILL');
  await crashed.finished;
  w.folder.write({ [`home/run/${host.pid}-left.lock`]: '', [`home/run/${process.pid}-reused-pid.lock`]: '' });
  fs.utimesSync(w.at(`home/run/${process.pid}-reused-pid.lock`), 0, 0);
  w.edit('home/run/.ht-host.json', `"pid":${host.pid}`, `"pid":${process.pid}`);
  expect(JSON.parse(await w.succeed('status', '--json')).running).toBe(false);
  await w.start();
  await w.succeed('add', 'shop');
  expect((await w.get('shop')).body).toBe('shop');
});

test('a damaged settings.json is set aside, and a newer format is left alone', async () => {
  const w = await makeWorkspace();
  w.folder.write({ 'home/settings.json': '{"format": 2}' });
  expect((await w.run('sites')).stderr).toContain('A newer Roost');
  w.folder.write({ 'home/settings.json': '{"format": 1, "parkedFol' });
  const { api } = await w.start();
  const aside = fs.readdirSync(w.home).filter((name) => name.startsWith('settings.json.damaged'));
  expect(aside.map((name) => w.folder.read(`home/${name}`))).toEqual(['{"format": 1, "parkedFol']);
  expect((await api.getState()).problems).toMatchObject([{ message: expect.stringContaining(aside[0]) }]);
});

test('a hundred reloads under load drop no request and no WebSocket', async () => {
  const w = await makeWorkspace(SHOP);
  await w.succeed('add', 'shop');
  // A connection that times out just as it is used again would pass for a dropped request.
  w.edit('home/httpd.conf', /$/, '\nKeepAliveTimeout 600\n');
  const { api } = await w.start();
  const backend = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(backend, 'listening');
  backend.on('connection', (peer) => peer.on('message', (data) => peer.send(data)));
  onTestFinished(() => backend.close());
  await api.changeSite({
    name: 'shop',
    changes: { proxies: [{ path: '/live', target: `http://127.0.0.1:${portOf(backend)}/` }] },
  });
  const socket = new WebSocket(`ws://127.0.0.1:${w.port}/live`, { headers: { Host: 'shop.localhost' } });
  onTestFinished(() => socket.terminate());
  await once(socket, 'open');
  const answers: unknown[] = [];
  let reloading = true;
  const client = async (keepAlive: boolean) => {
    const agent = new http.Agent({ keepAlive });
    const options = { agent, host: '127.0.0.1', port: w.port, headers: { Host: 'shop.localhost' } };
    while (reloading) {
      const answer = await new Promise((resolve) => {
        http
          .get(options, (response) => response.resume().on('end', () => resolve(response.statusCode)))
          .on('error', resolve);
      });
      answers.push(answer);
    }
    agent.destroy();
  };
  const clients = [true, true, false, false].map(client);
  for (let round = 0; round < 100; round++) {
    const before = answers.length;
    await api.changeSite({ name: 'shop', changes: { listings: round % 2 === 0 } });
    await expect.poll(() => answers.length).toBeGreaterThan(before);
  }
  reloading = false;
  await Promise.all(clients);
  expect([...new Set(answers)]).toEqual([200]);
  socket.send('still here');
  expect(String((await once(socket, 'message'))[0])).toBe('still here');
});

test('a log rotates at 10 MB, and its lines can still be read', async () => {
  const w = await makeWorkspace();
  w.folder.write({ 'home/logs/welcome-error.log': `${'x'.repeat(1023)}\n`.repeat(10 * 1024) });
  const { api } = await w.start();
  await w.get('welcome', '/private.txt');
  await expect.poll(() => fs.existsSync(w.at('home/logs/welcome-error.log.1'))).toBe(true);
  await w.get('welcome', '/private.txt');
  await expect.poll(async () => (await api.readLog({ text: 'AH01630' })).entries).toHaveLength(2);
  expect(fs.statSync(w.at('home/logs/welcome-error.log')).size).toBeLessThan(1000);
});

test('a workspace of format 1 opens as it is', async () => {
  const w = await makeWorkspace();
  const stored = path.join(projectRoot, 'test/fixtures/workspace-format-1');
  fs.rmSync(w.home, { recursive: true });
  fs.cpSync(stored, w.home, { recursive: true });
  w.edit('home/httpd.conf', 'HTTP_PORT 8080', `HTTP_PORT ${w.port}`);
  const { api } = await w.start();
  expect(await api.listSites()).toMatchObject([
    { name: 'old', status: 'off' },
    { name: 'shop', status: 'on', folder: w.at('home/projects/shop'), problems: [] },
  ]);
  expect((await w.get('shop')).body).toContain('shop front');
  for (const name of ['modules.conf', 'settings.json', 'sites/shop.conf']) {
    expect(w.folder.read(`home/${name}`)).toBe(fs.readFileSync(path.join(stored, name), 'utf8'));
  }
});
