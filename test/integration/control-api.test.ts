import fs from 'node:fs';
import { expect, test } from 'vitest';
import type { LogEntry, RequestEntry, Site } from '../../core/control/api.ts';
import { request, sendRaw } from '../support/client.ts';
import { letFileClockCatchUp } from '../support/file-clock.ts';
import { freePort, isListening } from '../support/ports.ts';
import { failureOf, holdPort, makeWorkspace } from '../support/workspace.ts';

async function runningShop(files: Record<string, string | Buffer> = {}) {
  const w = await makeWorkspace({ 'shop/index.html': 'shop', 'shop/files/a.txt': 'a', ...files });
  const control = await w.start();
  await control.api.addSite({ folder: w.at('shop') });
  return { w, ...control, htaccess: w.at('shop/.htaccess') };
}

test('the control port lets in only its own page, with the token', async () => {
  const { w, host } = await runningShop();
  const own = `127.0.0.1:${host.port}`;
  const handshake = async (token: string, fields: Record<string, string>) => {
    const all = {
      Host: own,
      Connection: 'Upgrade',
      Upgrade: 'websocket',
      'Sec-WebSocket-Version': 13,
      'Sec-WebSocket-Key': 'dGhlIHNhbXBsZSBub25jZQ==',
      ...fields,
    };
    const head = Object.entries(all)
      .map(([name, value]) => `${name}: ${value}\r\n`)
      .join('');
    const listening = { quietMs: 100, expectsMore: (bytes: string) => bytes === '' };
    return Number(
      (await sendRaw(host.port, `GET /control?token=${token} HTTP/1.1\r\n${head}\r\n`, listening)).bytes.split(' ')[1],
    );
  };
  expect(await handshake(host.token, { Origin: `http://${own}` })).toBe(101);
  expect(await handshake('', {})).toBe(401);
  expect(await handshake('0'.repeat(host.token.length), {})).toBe(401);
  expect(await handshake(host.token, { Origin: `http://shop.localhost:${w.port}` })).toBe(403);
  expect(await handshake(host.token, { Origin: `http://127.0.0.1:${w.port}` })).toBe(403);
  expect(await handshake(host.token, { Origin: 'null' })).toBe(403);
  expect(await handshake(host.token, { Host: `rebound.example:${host.port}` })).toBe(403);
  expect((await request(host.port, '/', { headers: { Host: `rebound.example:${host.port}` } })).status).toBe(403);
  expect((await request(host.port, '/../../eslint.config.js')).status).toBe(404);
  expect(fs.statSync(w.at('home/run/.ht-host.json')).mode & 0o077).toBe(0);
});

test('a call with wrong parameters, or with no entry, is refused with the reason', async () => {
  const { api } = await runningShop();
  expect(await failureOf(api.changeSite({ name: 'shop', changes: { aliases: [1] } }))).toMatchObject({
    code: 'bad-input',
    field: 'aliases',
    message: expect.stringMatching(/^aliases: /),
  });
  expect(await failureOf(api.changeSettings({ httpPort: 0 }))).toMatchObject({
    field: 'httpPort',
    message: 'A port is a whole number from 1 to 65535.',
  });
  expect((await failureOf(api.toString())).code).toBe('not-found');
});

test('the editor reaches only configuration files', async () => {
  const { w, api } = await runningShop({ 'secret.txt': 'secret', 'elsewhere/.htaccess': '' });
  fs.symlinkSync(w.at('secret.txt'), w.at('shop/files/.htaccess'));
  fs.symlinkSync(w.at('elsewhere'), w.at('shop/link'));
  const outside = [
    'secret.txt',
    'shop/index.html',
    'elsewhere/.htaccess',
    'shop/files/.htaccess',
    'shop/link/.htaccess',
    'home/run/.ht-host.json',
  ];
  for (const path of [...outside.map(w.at), `${w.home}/sites/../../x.conf`, 'httpd.conf']) {
    expect((await failureOf(api.readFile({ path }))).code, path).toBe('refused');
    expect((await failureOf(api.saveFile({ path, text: '', version: 'absent' }))).code, path).toBe('refused');
  }
  expect(w.folder.read('secret.txt')).toBe('secret');
});

test('a save is checked, refused when stale, and live at once', async () => {
  const { w, api, htaccess } = await runningShop();
  for (const path of [htaccess, w.at('home/sites/shop.conf'), w.at('home/httpd.conf')]) {
    const { text, version } = await api.readFile({ path });
    const wrong = { path, text: `\nOptions Sideways\n${text}`, version };
    expect(await api.checkText(wrong)).toMatchObject([{ severity: 'error', file: path, line: 2 }]);
    expect(await failureOf(api.saveFile(wrong))).toMatchObject({ code: 'configuration', file: path, line: 2 });
    expect((await api.readFile({ path })).version).toBe(version);
  }
  const saved = await api.saveFile({ path: htaccess, text: 'Require all denied\n', version: 'absent' });
  expect((await w.get('shop')).status).toBe(403);
  w.folder.write({ 'shop/.htaccess': '# By hand.\n' });
  expect((await failureOf(api.saveFile({ ...saved, text: '' }))).code).toBe('stale-write');
  expect(w.folder.read('shop/.htaccess')).toBe('# By hand.\n');
});

test('a save keeps the encoding, line ends, mode and link, and a repair makes the file plain', async () => {
  const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
  const { w, api, htaccess } = await runningShop({ 'shared.htaccess': utf16('# é\r\n') });
  fs.chmodSync(w.at('shared.htaccess'), 0o664);
  fs.symlinkSync(w.at('shared.htaccess'), htaccess);
  const file = await api.readFile({ path: htaccess });
  await api.saveFile({ ...file, text: `${file.text}Options +Indexes\n` });
  expect(fs.readFileSync(w.at('shared.htaccess'))).toEqual(utf16('# é\r\nOptions +Indexes\r\n'));
  expect(fs.statSync(htaccess).mode & 0o777).toBe(0o664);
  expect((await w.get('shop', '/files/')).status).toBe(200);
  await api.changeSettings({ strictEncoding: true });
  expect((await w.get('shop', '/files/')).status).toBe(500);
  await api.changeSettings({ strictEncoding: false });
  const fix = (await api.listSites())[0].problems[0].fix;
  if (fix?.kind !== 'repair-encoding') return expect.unreachable();
  await api.applyFix({ fix });
  expect(w.folder.read('shared.htaccess')).toBe('# é\r\nOptions +Indexes\r\n');
  expect((await api.listSites())[0].problems).toEqual([]);
});

test('the form previews its lines, applies them, and keeps hand edits', async () => {
  const { w, api } = await runningShop();
  w.edit('home/sites/shop.conf', '    ErrorLog', '    # Mine.\n    ErrorLog');
  const { version } = await api.getSiteForm({ name: 'shop' });
  const change = { name: 'shop', version, changes: { listings: true, aliases: ['store.localhost'] } };
  expect((await api.previewSiteChange(change)).map(({ kind, text }) => `${kind} ${text.trim()}`)).toEqual([
    'added ServerAlias store.localhost',
    'removed Options FollowSymLinks',
    'added Options FollowSymLinks Indexes',
  ]);
  await api.changeSite(change);
  expect((await w.get('store', '/files/')).body).toContain('a.txt');
  expect(w.folder.read('home/sites/shop.conf')).toContain('# Mine.');
  expect((await failureOf(api.changeSite(change))).code).toBe('stale-write');
  await api.changeSite({ name: 'shop', changes: { enabled: false } });
  expect((await w.get('shop')).status).toBe(404);
});

test('a removal can be undone', async () => {
  const { w, api } = await runningShop();
  const before = w.folder.read('home/sites/shop.conf');
  await api.undoRemoveSite(await api.removeSite({ name: 'shop' }));
  expect(w.folder.read('home/sites/shop.conf')).toBe(before);
  expect((await w.get('shop')).body).toBe('shop');
});

test('a port that is taken changes nothing, and offers one that works', async () => {
  const { w, api } = await runningShop();
  const taken = await freePort();
  await holdPort(taken);
  expect((await failureOf(api.changeSettings({ httpPort: taken }))).code).toBe('port-taken');
  expect(await failureOf(api.changeSettings({ httpPort: 70_000 }))).toMatchObject({
    code: 'bad-input',
    field: 'httpPort',
  });
  expect((await w.get('shop')).body).toBe('shop');
  await api.stop();
  await api.changeSettings({ httpPort: taken });
  const { status, failure } = await api.start();
  expect(status).toBe('failed');
  if (failure?.fix?.kind !== 'use-port') return expect.unreachable();
  await api.applyFix({ fix: failure.fix });
  expect((await api.getState()).status).toBe('running');
  expect((await request(failure.fix.to, '/', { headers: { Host: 'shop.localhost' } })).body).toBe('shop');
  expect(await isListening(w.port)).toBe(false);
});

test('a past request is listed and explained, with the files that changed since', async () => {
  const { w, api, subscribe, htaccess } = await runningShop({ 'shop/.htaccess': 'Require all denied\n' });
  const requests: RequestEntry[] = [];
  const lines: LogEntry[] = [];
  subscribe('requests', (batch) => requests.push(...batch));
  subscribe('log', (batch) => lines.push(...batch));
  await Promise.all([api.readLog({}), api.listRequests({})]);
  await w.get('shop', '/files/a.txt?x=1', { headers: { 'X-Test': 'yes' } });
  await expect
    .poll(() => requests)
    .toMatchObject([{ site: 'shop', status: 403, url: `http://shop.localhost:${w.port}/files/a.txt?x=1` }]);
  await expect.poll(() => lines).toMatchObject([{ site: 'shop', code: 'AH01630', file: htaccess, line: 1 }]);
  expect(requests[0].requestHeaders).toContainEqual(['X-Test', 'yes']);
  expect(await api.explainRequest(requests[0])).toMatchObject({
    status: 403,
    cause: { file: htaccess, line: 1 },
    changedSince: [],
  });
  await letFileClockCatchUp();
  w.folder.write({ 'shop/.htaccess': 'Require all granted\n' });
  expect(await api.explainRequest(requests[0])).toMatchObject({ status: 200, changedSince: [htaccess] });
  expect(await api.listRequests({ site: 'shop' })).toEqual(requests);
});

test('a module counts as used by a site whose Require line names its provider', async () => {
  const { w, api } = await runningShop();
  w.folder.write({ 'shop/.htaccess': 'Require ip 10.0.0.0/8\n' });
  expect((await api.listModules()).find(({ name }) => name === 'authz_host')?.usedBy).toEqual(['shop']);
});

test('a .htaccess file that needs a module shows on its site with the fix, without being asked', async () => {
  const { w, api, subscribe } = await runningShop();
  await api.switchModule({ name: 'rewrite', enabled: false });
  let sites: Site[] = [];
  subscribe('sites', (list) => (sites = list));
  sites = await api.listSites();
  w.folder.write({ 'shop/files/.htaccess': 'RewriteEngine On\n' });
  expect((await w.get('shop', '/files/a.txt')).status).toBe(500);
  await expect
    .poll(() => sites[0].problems)
    .toMatchObject([{ line: 1, fix: { kind: 'enable-module', module: 'rewrite' } }]);
  expect(await api.listModules()).toContainEqual(
    expect.objectContaining({ name: 'rewrite', enabled: false, usedBy: ['shop'] }),
  );
  w.folder.write({ 'shop/files/.htaccess': '' });
  await expect.poll(() => sites[0].problems).toEqual([]);
});
