import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { MODULES } from '../../core/modules/list.ts';
import { loadConfiguration, type Configuration } from '../../core/request/configuration.ts';
import { tempFolder } from '../support/folders.ts';
import { marksByLine, rehearse } from '../support/rehearsal.ts';
import { loadModuleLines } from '../support/roost.ts';

function load(lines: string[], files: Record<string, string> = {}): Configuration {
  const folder = tempFolder({ 'httpd.conf': lines.join('\n'), ...files });
  onTestFinished(() => folder.remove());
  const before = [...loadModuleLines(['authz_core', 'dir', 'mime', 'rewrite']), `DocumentRoot "${folder.path}"`];
  return loadConfiguration({ file: path.join(folder.path, 'httpd.conf'), modules: MODULES, before });
}

test('an explanation marks each rule and condition at its line, with the values that it saw', async () => {
  const configuration = load([
    'RewriteEngine On',
    'RewriteRule ^/other - [F]',
    'RewriteCond %{QUERY_STRING} =never [OR]',
    'RewriteCond %{HTTP_HOST} ^(\\w+)',
    'RewriteRule ^/old/(\\d+) /%1/$1 [R=301,L]',
  ]);
  const rehearsal = await rehearse(configuration, '/old/7?x');
  const text = rehearsal.trace.steps.map((step) => step.text).join('\n');
  expect(marksByLine(rehearsal).slice(0, 5)).toEqual(['2 skip', '5 pass', '3 skip', '4 pass', '5 change']);
  for (const value of ['$1 = "7"', 'false for "x"', '%1 = "localhost"', '/localhost/7?x'])
    expect(text).toContain(value);
});

test('a refusal names the line of the .htaccess file that made it', async () => {
  const files = { '.htaccess': 'RewriteEngine On\n\nRewriteRule ^secret - [F]' };
  const { request } = await rehearse(load(['<Directory />', 'AllowOverride All', '</Directory>'], files), '/secret');
  expect(request.response.status).toBe(403);
  expect(request.cause?.origin).toEqual({ file: expect.stringMatching(/\.htaccess$/), line: 3 });
});

test('a rule with P names the module to switch on', async () => {
  const { request } = await rehearse(load(['RewriteEngine On', 'RewriteRule ^ http://127.0.0.1:1/ [P]']), '/');
  expect(request.cause?.missingModule).toBe('proxy');
});

test('a rnd map gives each of its values in time, and nothing else', async () => {
  const lines = ['RewriteEngine On', 'RewriteMap pool rnd:pool.map', 'RewriteRule ^ http://${pool:all}/'];
  const configuration = load(lines, { 'pool.map': 'all a|b|c' });
  const seen = new Set<string | undefined>();
  for (let round = 0; round < 100; round++)
    seen.add((await rehearse(configuration, '/')).request.response.headersOut.get('location'));
  expect(seen).toEqual(new Set(['http://a/', 'http://b/', 'http://c/']));
});

test('a dbm map is refused by name', () => {
  expect(() => load(['RewriteMap old dbm=sdbm:old.db'])).toThrow(/dbm.*txt/);
});

test.each([
  ['a.html', 'text/html'],
  ['a.js', 'text/javascript'],
  ['a.mjs', 'text/javascript'],
  ['a.svg', 'image/svg+xml'],
  ['a.wasm', 'application/wasm'],
  ['a.woff2', 'font/woff2'],
  ['a.mp4', 'video/mp4'],
  ['a.php.unknown', undefined],
])('without TypesConfig, %s has the type %s, as with Debian', async (name, type) => {
  expect((await rehearse(load([], { [name]: '' }), `/${name}`)).request.typed.contentType).toBe(type);
});
