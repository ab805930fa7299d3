// A site that believes itself to be at https://www.example.com, while its client is at shop.localhost.
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { request, type RequestOptions } from '../support/client.ts';
import { freePort } from '../support/ports.ts';
import { startHttpd, type HttpdSetup } from '../support/roost.ts';
import { describeWith } from '../support/suites.ts';

const LIVE = 'https://www.example.com';

const MODULES = 'alias cgi deflate dir filter headers mime php proxy proxy_http rewrite ssl'.split(' ');

async function start(url: string, { config = '', files, ...rest }: HttpdSetup = {}) {
  const httpd = await startHttpd({
    modules: MODULES,
    config: `<Directory "@ROOT@">
        AllowOverride All
        Options FollowSymLinks ExecCGI
      </Directory>
      DirectoryIndex index.html index.php
      AddHandler application/x-httpd-php .php
      AddHandler cgi-script .cgi
      <VirtualHost *:@PORT@>
        ServerName shop.localhost
        RoostShowCauses On
        RoostLiveUrl ${url}
        ${config}
      </VirtualHost>`,
    files,
    ...rest,
  });
  onTestFinished(() => httpd.stop());
  const authority = `shop.localhost:${httpd.port}`;
  const get = (target: string, options: RequestOptions = {}) =>
    request(httpd.port, target, { ...options, headers: { Host: authority, ...options.headers } });
  return { ...httpd, get, authority, local: `http://${authority}` };
}

/** In hexadecimal, so that what the script saw isn't translated on its way out. */
const REPORT = `<?php echo bin2hex(json_encode(['server' => $_SERVER, 'post' => $_POST, 'input' => file_get_contents('php://input'),
  'files' => array_map(fn ($file) => file_get_contents($file['tmp_name']), $_FILES)]));`;

const fromHex = ({ body }: { body: string }) => Buffer.from(/^[\da-f]+$/m.exec(body)?.[0] ?? '', 'hex').toString();
const seen = (response: { body: string }) => JSON.parse(fromHex(response));

describe('rules', () => {
  test.each([
    'RewriteCond %{HTTPS} !=on',
    'RewriteCond %{SERVER_PORT} !^443$',
    'RewriteCond %{REQUEST_SCHEME} =http',
    'RewriteCond %{ENV:HTTPS} !=on',
    'RewriteCond %{HTTP:X-Forwarded-Proto} !https',
    'RewriteCond %{HTTP_HOST} !^www\\.example\\.com$',
    'RewriteCond %{SERVER_NAME} !=www.example.com',
    `RewriteCond expr "%{HTTPS} == 'off' || %{HTTP_HOST} != 'www.example.com'"`,
  ])('%s is content', async (condition) => {
    const rules = `RewriteEngine On\n${condition}\nRewriteRule ^ ${LIVE}%{REQUEST_URI} [R=301,L]\nRewriteRule ^nice$ a.txt`;
    const { get } = await start(LIVE, { files: { 'www/.htaccess': rules, 'www/a.txt': 'here' } });
    expect(await get('/nice')).toMatchObject({ status: 200, body: 'here' });
  });

  test('SSLRequireSSL and Require ssl let the request in', async () => {
    const { get } = await start(LIVE, { files: { 'www/.htaccess': 'SSLRequireSSL\nRequire ssl', 'www/a.txt': '' } });
    expect((await get('/a.txt')).status).toBe(200);
  });

  test("the server's own redirects stay local, and an error page still shows its cause", async () => {
    const { get, local } = await start(LIVE, {
      config: `UseCanonicalName On\nRedirect /old ${LIVE}/new`,
      files: { 'www/folder/': '' },
    });
    expect((await get('/folder')).headers.location).toBe(`${local}/folder/`);
    expect((await get('/old')).headers.location).toBe(`${local}/new`);
    expect((await get('/missing')).body).toContain('File does not exist');
  });

  test('a rule that proxies to the live address stays on this machine', async () => {
    const live = 'https://www.example.invalid';
    const { get } = await start(live, {
      config: `SSLProxyEngine On\nProxyPass /uploads ${live}/uploads`,
      files: { 'www/.htaccess': `RewriteEngine On\nRewriteRule ^news$ ${live}/a.txt [P]`, 'www/a.txt': 'here' },
    });
    expect((await get('/news')).body).toBe('here');
    expect(await get('/uploads/a.png')).toMatchObject({ status: 502, body: expect.stringContaining('never contacts') });
  });
});

describe('going out', () => {
  test('headers are translated, and what would fail at the local address is eased', async () => {
    const cookies = [
      `a=${LIVE}; Path=/; Domain=.example.com; Secure; SameSite=None; HttpOnly`,
      '__Host-b=2; Secure; Path=/',
      'c=3; domain=elsewhere.org',
    ];
    const { get, local } = await start(LIVE, {
      config: `Header always set Strict-Transport-Security max-age=31536000
        Header set Link "<${LIVE}/api>; rel=api"
        Header set Content-Security-Policy "img-src *.example.com data:; upgrade-insecure-requests; frame-src ${LIVE}/x"
        ${cookies.map((cookie) => `Header add Set-Cookie "${cookie}"`).join('\n')}`,
      files: { 'www/a.txt': '' },
    });
    const response = await get('/a.txt');
    expect(response.headers['strict-transport-security']).toBeUndefined();
    expect(response.headers.link).toBe(`<${local}/api>; rel=api`);
    expect(response.headers['content-security-policy']).toBe(
      `img-src ${local} *.example.com data:; frame-src ${local}/x`,
    );
    expect(response.headers['set-cookie']).toBe([`a=${LIVE}; Path=/; HttpOnly`, ...cookies.slice(1)].join(', '));
  });

  test('a text file has the right length, ranges and compression, and other files and downloads stay whole', async () => {
    const text = `a{background:url(${LIVE}/é.png)}`.repeat(20_000);
    const { get, local } = await start(LIVE, {
      config: `AddOutputFilterByType DEFLATE text/css
        <Files saved.css>
          Header set Content-Disposition attachment
        </Files>`,
      files: { 'www/a.css': text, 'www/a.png': text, 'www/saved.css': text },
    });
    const bytes = Buffer.from(text).toString('latin1');
    const expected = bytes.replaceAll(LIVE, local);
    expect((await get('/a.css')).body === expected).toBe(true);
    expect((await get('/a.css', { method: 'HEAD' })).headers['content-length']).toBe(String(expected.length));
    expect((await get('/a.css', { headers: { Range: 'bytes=-60' } })).body).toBe(expected.slice(-60));
    const packed = await get('/a.css', { headers: { 'Accept-Encoding': 'gzip' } });
    expect(gunzipSync(Buffer.from(packed.body, 'latin1')).toString('latin1') === expected).toBe(true);
    for (const name of ['/a.png', '/saved.css']) expect((await get(name)).body === bytes).toBe(true);
  });

  test('a copy that the browser got without the live address is sent anew', async () => {
    const { get, root } = await start(LIVE, { files: { 'www/a.css': LIVE } });
    fs.utimesSync(path.join(root.path, 'www/a.css'), 1, 1);
    const ask = async (tag = '') => (await get('/a.css', { headers: { 'If-None-Match': tag } })).status;
    const plain = (await get('/a.css', { headers: { 'Roost-Asked-At': LIVE } })).headers.etag;
    expect([await ask(plain), await ask((await get('/a.css')).headers.etag)]).toEqual([200, 304]);
  });

  test("a backend's body streams, also when a URL is cut in two", async () => {
    const port = await freePort();
    const backend = http.createServer().listen(port, '127.0.0.1');
    onTestFinished(() => void backend.close());
    const site = await start(LIVE, { config: `ProxyPass / http://127.0.0.1:${port}/ flushpackets=on` });
    const client = http.get({ host: '127.0.0.1', port: site.port, headers: { Host: site.authority } });
    const [, answer] = await once(backend, 'request');
    answer.writeHead(200, { 'Content-Type': 'text/event-stream' }).write('data: https://www.exa');
    const [response] = await once(client, 'response');
    let body = '';
    response.on('data', (chunk: Buffer) => (body += chunk));
    await expect.poll(() => body).toBe('data: ');
    answer.end('mple.com/a\n\n');
    await once(response, 'end');
    expect(body).toBe(`data: ${site.local}/a\n\n`);
  });

  test('with RoostLiveFiles, only media that the project lacks are left to the live address', async () => {
    const files = { 'www/has.png': 'png', 'www/index.html': 'page', 'www/app/.htaccess': 'FallbackResource /' };
    const { get } = await start(LIVE, { config: 'RoostLiveFiles On', files });
    for (const target of ['/up/a%20b.JPG?v=2', '/app/font.woff2']) {
      const response = await get(target);
      expect([response.status, response.headers.location]).toEqual([302, LIVE + target]);
    }
    expect([(await get('/has.png')).status, (await get('/a.js')).status]).toEqual([200, 404]);
    expect((await (await start(LIVE)).get('/up/a.jpg')).status).toBe(404);
  });
});

describeWith(['php-fpm'], 'scripts', () => {
  test('a script sees the live address, also in the query and in headers', async () => {
    const { get, local } = await start(LIVE, { files: { 'www/a.php': REPORT } });
    const headers = { Origin: local, Referer: `${local}/form` };
    const { server } = seen(await get(`/a.php?to=${encodeURIComponent(local)}`, { headers }));
    expect(server).toMatchObject({
      HTTPS: 'on',
      REQUEST_SCHEME: 'https',
      HTTP_HOST: 'www.example.com',
      SERVER_NAME: 'www.example.com',
      SERVER_PORT: '443',
      HTTP_ORIGIN: LIVE,
      HTTP_REFERER: `${LIVE}/form`,
      REQUEST_URI: `/a.php?to=${encodeURIComponent(LIVE)}`,
    });
    expect(JSON.stringify(server)).not.toMatch(/shop\.localhost|FORWARDED/);
  });

  test('forms and JSON arrive with the live address and their new length, and an uploaded file as it was', async () => {
    const cgi =
      '#!/bin/sh\nprintf "Content-Type: text/plain\\n\\n"; head -c "$CONTENT_LENGTH" | od -An -v -tx1 | tr -d " \\n"';
    const { get, local } = await start(LIVE, {
      files: { 'www/a.php': REPORT, 'www/a.cgi': cgi },
      executable: ['www/a.cgi'],
    });
    const post = (type: string, body: string, target = '/a.php') =>
      get(target, { method: 'POST', headers: { 'Content-Type': type }, body });
    const long = (origin: string) => `${origin}/a `.repeat(5000);
    const form = (origin: string) => new URLSearchParams({ text: long(origin) }).toString();
    expect(seen(await post('application/x-www-form-urlencoded', form(local))).post.text).toBe(long(LIVE));
    expect(fromHex(await post('application/x-www-form-urlencoded', form(local), '/a.cgi'))).toBe(form(LIVE));
    expect(seen(await post('application/json', `["${local}"]`)).input).toBe(`["${LIVE}"]`);
    expect(seen(await post('application/octet-stream', local)).input).toBe(local);
    const part = (names: string) => `--edge\r\nContent-Disposition: form-data; ${names}\r\n\r\n${long(local)}\r\n`;
    const parts = `${part('name="a"')}${part('name="b"; filename="b.txt"')}${part('name="c"')}--edge--\r\n`;
    expect(seen(await post('multipart/form-data; boundary=edge', parts))).toMatchObject({
      post: { a: long(LIVE), c: long(LIVE) },
      files: { b: long(local) },
    });
  });

  test('a page that a script has compressed and measured itself is translated', async () => {
    const script = `<?php $page = gzencode('${LIVE}/a'); header('Content-Encoding: gzip'); header('Content-Length: ' . strlen($page)); echo $page;`;
    const { get, local } = await start(LIVE, { files: { 'www/a.php': script } });
    expect((await get('/a.php', { headers: { 'Accept-Encoding': 'gzip' } })).body).toBe(`${local}/a`);
  });

  test('with a wildcard alias, subdomains map, and share their cookies', async () => {
    const script = `<?php setcookie('a', '1', 0, '/', '.example.com'); echo 'https://fr.example.com ${LIVE} ', bin2hex($_SERVER['HTTP_HOST']);`;
    const { get, port, local } = await start(LIVE, {
      config: 'ServerAlias *.shop.localhost',
      files: { 'www/a.php': script },
    });
    const response = await get('/a.php', { headers: { Host: `de.shop.localhost:${port}` } });
    const host = Buffer.from('de.example.com').toString('hex');
    expect(response.body).toBe(`http://fr.shop.localhost:${port} ${local} ${host}`);
    expect(response.headers['set-cookie']).toBe('a=1; path=/; domain=shop.localhost');
  });

  test.each(['www', 'shop'])('a project in a folder named %s is served under its path', async (folder) => {
    const { get, local } = await start(`${LIVE}/shop/`, {
      config: `DocumentRoot "@ROOT@/${folder}"`,
      files: {
        [`${folder}/.htaccess`]: `RewriteEngine On
          RewriteRule ^relative$ a.txt [L]
          RewriteCond %{DOCUMENT_ROOT}%{REQUEST_URI} !-f
          RewriteCond %{REQUEST_FILENAME} !-d
          RewriteRule . /shop/index.php [L]`,
        [`${folder}/a.txt`]: 'here',
        [`${folder}/index.php`]: `<?php echo $_SERVER['SCRIPT_NAME'], ' ', file_get_contents($_SERVER['DOCUMENT_ROOT'] . '/shop/a.txt');`,
        'beside.txt': 'secret',
      },
    });
    for (const target of ['/', '/shop']) expect((await get(target)).headers.location).toBe(`${local}/shop/`);
    for (const target of ['/shop/', '/shop/pretty/url']) expect((await get(target)).body).toBe('/shop/index.php here');
    for (const target of ['/shop/a.txt', '/shop/relative']) expect((await get(target)).body).toBe('here');
    for (const target of ['/a.txt', '/beside.txt', '/shop/../beside.txt', '/shopping'])
      expect(await get(target)).toMatchObject({ status: 404, body: expect.stringContaining('lives under /shop/') });
  });
});
