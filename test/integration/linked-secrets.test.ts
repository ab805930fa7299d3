import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { request } from '../support/client.ts';
import { projectRoot } from '../support/folders.ts';
import { isListening } from '../support/ports.ts';
import { startHttpd } from '../support/roost.ts';
import { makeWorkspace, type TestWorkspace } from '../support/workspace.ts';

// The project itself lies under a name that would be refused.
const SHOP = '.env/shop';

const FILES = {
  '.env': 'SECRET',
  '.git/config': 'SECRET',
  'settings/production': 'SECRET',
  'storage/photo.txt': 'open',
  'public/index.php': '',
  'public/open.txt': 'open',
  'public/.env.local': 'SECRET',
  'public/.envs/production': 'SECRET',
  'public/.htaccess': 'Options +Indexes +Includes +MultiViews\nRewriteEngine On\nRewriteRule ^pretty$ outside.txt\n',
  'public/index/.htaccess': 'DirectoryIndex ../outside.txt\nErrorDocument 404 /outside.txt\n',
  'public/listing/.htaccess': 'ReadmeName notes.txt\nAddOutputFilter INCLUDES .html\n',
  'public/listing/page.html': '<!--#include file="notes.txt" --><!--#include virtual="/outside.txt" -->',
};

const LINKS = {
  'public/outside.txt': '../.env',
  'public/beside.txt': '.env.local',
  'public/absolute.txt': '@SHOP@/.env',
  'public/twice.txt': 'outside.txt',
  'public/through.txt': '../.env.production',
  '.env.production': 'settings/production',
  'public/config.txt': '../.git/config',
  'public/repo': '../.git',
  'public/envs': '.envs/',
  'public/listing/notes.txt': '../../.env',
  'public/storage': '../storage',
  'public/same.txt': '@SHOP@/public/open.txt',
};

const REFUSED = `/outside.txt /beside.txt /absolute.txt /twice.txt /through.txt /config.txt /repo/config /repo/
  /envs/production /outside.txt/more /pretty`.split(/\s+/);

async function makeShop(): Promise<TestWorkspace> {
  const w = await makeWorkspace(
    Object.fromEntries(Object.entries(FILES).map(([name, text]) => [`${SHOP}/${name}`, text])),
  );
  for (const [name, target] of Object.entries(LINKS))
    fs.symlinkSync(target.replace('@SHOP@', w.at(SHOP)), w.at(`${SHOP}/${name}`));
  return w;
}

async function expectSecretsKept(w: TestWorkspace): Promise<void> {
  for (const target of REFUSED) expect((await w.get('shop', target)).status, target).toBe(403);
  for (const target of ['/outside', '/index/', '/index/missing', '/listing/', '/listing/page.html'])
    expect((await w.get('shop', target)).body, target).not.toContain('SECRET');
  expect((await w.get('shop', '/listing/')).body.match(/href="\w+\.\w+"/g)).toEqual(['href="page.html"']);
  for (const target of ['/storage/photo.txt', '/same.txt']) expect((await w.get('shop', target)).body).toBe('open');
}

test('a new site refuses links to .env and into .git, says why, and follows other links', async () => {
  const w = await makeShop();
  await w.succeed('add', SHOP);
  await w.start();
  await expectSecretsKept(w);
  expect((await w.get('shop', '/outside.txt')).body).toContain(`to ${w.at(SHOP)}/.env.`);
});

test('so does a workspace of the first format, with no edit', async () => {
  const w = await makeShop();
  await w.succeed('add', SHOP);
  const stored = fs.readFileSync(path.join(projectRoot, 'test/fixtures/workspace-format-1/httpd.conf'), 'utf8');
  w.folder.write({ 'home/httpd.conf': stored.replace(/(?<=Define HTTP_PORT )\d+/, String(w.port)) });
  await w.start();
  await expectSecretsKept(w);
});

test('so does roost serve, also where the folder is reached through a link', async () => {
  const w = await makeShop();
  fs.symlinkSync(w.at(`${SHOP}/public`), w.at('current'));
  w.launch('serve', 'current', '--port', String(w.port));
  await expect.poll(() => isListening(w.port)).toBe(true);
  await expectSecretsKept(w);
});

test('without the directive, or with it off, a link is followed as in Apache', async () => {
  const config = '<Location /off>\nRoostHidePhpSource On\nRoostHideLinkedSecrets Off\n</Location>';
  const httpd = await startHttpd({ config, files: { '.env': 'SECRET' } });
  onTestFinished(httpd.stop);
  for (const name of ['plain', 'off']) {
    fs.symlinkSync('../.env', `${httpd.root.path}/www/${name}`);
    expect((await request(httpd.port, `/${name}`)).body).toBe('SECRET');
  }
});

test('the same links are refused under a live path', async () => {
  const w = await makeShop();
  await w.succeed('add', SHOP, '--live-url', 'https://www.example.com/store/');
  await w.start();
  for (const target of REFUSED) expect((await w.get('shop', `/store${target}`)).status, target).toBe(403);
  expect((await w.get('shop', '/store/storage/photo.txt')).body).toBe('open');
});
