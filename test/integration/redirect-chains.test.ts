// Explain, check and the server's own page, on redirects that go wrong. No request here leaves this machine.
import { chmodSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { makeWorkspace } from '../support/workspace.ts';

const TAB = { 'Sec-Fetch-Dest': 'document', 'Sec-Fetch-Mode': 'navigate', Accept: 'text/html' };
const ENGINE = 'RewriteEngine On';
const TO_HTTPS = ['RewriteCond %{HTTPS} off', 'RewriteRule ^ https://%{HTTP_HOST}%{REQUEST_URI} [R=301,L]'];
const TO_LIVE = [
  'RewriteCond %{HTTP_HOST} !=www.shop.example',
  'RewriteRule (.*) https://www.shop.example/$1 [R=301,L]',
];
const IN_SUBFOLDER = ['RewriteCond %{REQUEST_FILENAME} !-f', 'RewriteRule . /store/index.html [L]'];

/** The rules come after the site is added, so that it has no live address. */
async function serve(files: Record<string, string> = {}) {
  const workspace = await makeWorkspace({ 'shop/index.html': 'the front page', ...files });
  await workspace.succeed('add', 'shop');
  const { api, subscribe } = await workspace.start();
  const base = `http://shop.localhost:${workspace.port}`;
  return {
    ...workspace,
    api,
    subscribe,
    base,
    file: workspace.at('shop/.htaccess'),
    rules: (...lines: string[]) => workspace.folder.write({ 'shop/.htaccess': `${lines.join('\n')}\n` }),
    explain: (target = '/', method = 'GET') => api.explainUrl({ url: base + target, method }),
    visit: (target = '/', headers = {}) => workspace.get('shop', target, { headers: { ...TAB, ...headers } }),
    warnings: async () => (await api.check({})).problems,
  };
}

describe('the chain', () => {
  test('takes relative Locations, and ends at a file, a script or another scheme', async () => {
    const site = await serve({ 'shop/run.php': '<?php touch("ran");', 'shop/docs/index.html': '' });
    site.rules(
      ENGINE,
      'RewriteRule ^mail$ mailto:sales@shop.example [R]',
      'Redirect 301 /old /a/b/older',
      'Redirect /go /run.php',
      '<If "%{REQUEST_URI} == \'/a/b/older\'">',
      'Redirect 307 /a/b/older /unused',
      'Header always set Location ../../docs#top',
      '</If>',
    );
    const { status, redirects, cause, finalAnswer } = JSON.parse(
      await site.succeed('explain', `${site.base}/old`, '--json'),
    );
    expect({ status, cause, finalAnswer }).toEqual({ status: 301, cause: undefined, finalAnswer: 200 });
    expect(redirects).toEqual([
      { status: 301, url: `${site.base}/a/b/older` },
      { status: 307, url: `${site.base}/docs#top` },
      { status: 301, url: `${site.base}/docs/` },
    ]);
    expect(await site.explain('/go')).toMatchObject({ finalAnswer: 'script', reachesScript: false });
    expect((await site.explain('/mail')).cause).toBeUndefined();
    expect((await site.explain('/')).redirects).toEqual([]);
    expect(() => site.folder.read('shop/ran')).toThrow();
  });

  test('changes the method as the Fetch standard says', async () => {
    const site = await serve();
    const statuses = [301, 302, 303, 307, 308];
    site.rules(
      ENGINE,
      ...statuses.map((status) => `RewriteRule ^${status}$ /which [R=${status},L]`),
      'RewriteRule ^which$ /was-%{REQUEST_METHOD} [R,L]',
    );
    const after = (method: string) =>
      Promise.all(
        statuses.map(async (status) => (await site.explain(`/${status}`, method)).redirects[1]?.url.split('-').pop()),
      );
    expect(await after('POST')).toEqual(['GET', 'GET', 'GET', 'POST', 'POST']);
    expect(await after('PUT')).toEqual(['PUT', 'PUT', 'GET', 'PUT', 'PUT']);
    expect(await after('HEAD')).toEqual(statuses.map(() => 'HEAD'));
  });

  test.each([
    ['shop.localhost', false],
    ['shop.localhost:0:/elsewhere', true],
    ['shop.localhost:-5', true],
    ['www.shop.example', true],
  ])('a redirect to itself that sets a cookie for %s loops: %s', async (attributes, loops) => {
    const site = await serve();
    site.rules(ENGINE, 'RewriteCond %{HTTP_COOKIE} !seen=1', `RewriteRule ^$ / [R,L,CO=seen:1:${attributes}]`);
    expect(/loop/.test((await site.explain()).cause?.text ?? '')).toBe(loops);
    expect((await site.visit()).status).toBe(loops ? 409 : 302);
  });

  test('a loop is blamed on the written rule, and one that grows ends after 20 redirects', async () => {
    const site = await serve({ 'shop/docs/index.html': '' });
    site.rules(ENGINE, 'RewriteRule ^(docs)/$ /$1 [R=301,L]', 'Redirect /news /news/today');
    const loop = await site.explain('/docs');
    expect(loop.redirects.map(({ url }) => url)).toEqual([`${site.base}/docs/`, `${site.base}/docs`]);
    expect(loop.cause).toMatchObject({ file: site.file, line: 2, text: expect.stringMatching(/DirectorySlash.*loop/) });
    const growing = await site.explain('/news');
    expect(growing.redirects).toHaveLength(20);
    expect(growing.cause).toMatchObject({ line: 3, text: expect.stringContaining('gives up after 20') });
    expect((await site.warnings()).map(({ line }) => line)).toEqual([2, 3]);
  });

  test('the wrong scheme for a port is no 200', async () => {
    const site = await serve();
    await site.succeed('set', 'shop', '--https');
    const secure = (await site.api.listSites())[0]?.httpsUrl ?? '';
    const answerTo = (url: string) => site.api.explainUrl({ url });
    expect((await answerTo(secure)).status).toBe(200);
    expect(await answerTo(site.base.replace('http', 'https'))).toMatchObject({
      status: 400,
      cause: { text: expect.stringContaining('handshake') },
    });
    expect((await answerTo(secure.replace('https', 'http'))).cause?.text).toContain('speaks only HTTPS');
    site.rules(`Redirect /plain ${secure.replace('https', 'http')}`);
    expect((await site.explain('/plain')).cause).toMatchObject({
      line: 1,
      text: expect.stringContaining('only HTTPS'),
    });
  });
});

describe('the fix', () => {
  test.each([
    ['https on the plain port', TO_HTTPS, /handshake fails/, 'https://shop.localhost/'],
    [
      'https without a port',
      ['RewriteCond %{HTTPS} off', 'RewriteRule ^ https://%{SERVER_NAME}%{REQUEST_URI} [R,L]'],
      /doesn't listen on port 443/,
      'https://shop.localhost/',
    ],
    [
      'a second port',
      ['RewriteCond %{HTTPS} off', 'RewriteRule ^ https://%{HTTP_HOST}:443%{REQUEST_URI} [R,L]'],
      /not a URL/,
      'https://shop.localhost/',
    ],
    [
      'www',
      ['RewriteCond %{HTTP_HOST} !^www', 'RewriteRule ^ http://www.%{HTTP_HOST}%{REQUEST_URI} [R,L]'],
      /No site on port \d+ is named www.shop.localhost/,
      'http://www.shop.localhost/',
    ],
    [
      'the live name',
      TO_LIVE,
      /leaves this machine for www.shop.example.*remembers a 301/,
      'https://www.shop.example/',
    ],
    [
      'https, a name and a subfolder',
      [...TO_HTTPS, ...TO_LIVE, ...IN_SUBFOLDER],
      /handshake/,
      'https://www.shop.example/store/',
    ],
  ])('for rules that want %s is the address that contents them', async (_, lines, text, url) => {
    const site = await serve();
    site.rules(ENGINE, ...lines);
    const { cause } = await site.explain();
    const expected = { file: site.file, line: 3, fix: { kind: 'set-live-url', site: 'shop', url } };
    expect(cause).toMatchObject({ ...expected, text: expect.stringMatching(text) });
    expect((await site.warnings())[0]).toMatchObject({ ...expected, severity: 'warning' });
    expect((await site.api.listSites())[0]?.problems[0]).toMatchObject(expected);
    if (cause?.fix?.kind === 'set-live-url') await site.api.applyFix({ fix: cause.fix });
    expect((await site.get('shop', new URL(url).pathname)).body).toBe('the front page');
    expect(await site.warnings()).toEqual([]);
  });

  test('for a redirect to the HTTPS port is HTTPS, and the printed command makes it', async () => {
    const site = await serve();
    const [port] = /(?<=HTTPS_PORT )\d+/.exec(site.folder.read('home/httpd.conf')) ?? [];
    site.rules(ENGINE, 'RewriteCond %{HTTPS} off', `RewriteRule ^ https://shop.localhost:${port}/ [R,L]`);
    const [, command = ''] = /^Run: roost (.*)$/m.exec(await site.succeed('explain', 'shop.localhost')) ?? [];
    expect(command).toBe('set shop --https');
    await site.succeed(...command.split(' '));
    expect(await site.explain()).toMatchObject({ finalAnswer: 200 });
  });

  test.each([
    [[ENGINE, 'RewriteBase /store/', ...IN_SUBFOLDER], 500, 2],
    [[ENGINE, ...IN_SUBFOLDER], 500, 3],
    [[ENGINE, 'RewriteBase /store', 'RewriteRule ^about$ index.html [L]'], 404, 2],
    [['FallbackResource /store/index.html'], 500, 1],
  ])('for %j is a live address with a path', async (lines, status, line) => {
    const site = await serve();
    site.rules(...lines);
    const { cause } = await site.explain('/about');
    expect(cause).toMatchObject({ file: site.file, line, fix: { url: 'http://shop.localhost/store/' } });
    expect(cause?.text).not.toContain('LimitInternalRecursion');
    expect(await site.visit('/about')).toMatchObject({
      status,
      body: expect.stringContaining('roost set shop --live-url http://shop.localhost/store/'),
    });
    expect(await site.warnings()).toMatchObject([{ line }]);
    if (cause?.fix?.kind === 'set-live-url') await site.api.applyFix({ fix: cause.fix });
    expect((await site.get('shop', '/store/about')).body).toBe('the front page');
  });

  test('is not offered where it would not help', async () => {
    const site = await serve({ 'shop/public/a.txt': '' });
    site.rules('Redirect 301 / https://moved.example/');
    expect(await site.warnings()).toMatchObject([{ line: 1, message: expect.stringContaining('has to change') }]);
    expect((await site.explain('/about')).cause?.fix).toBeUndefined();
    expect((await site.visit('/about')).status).toBe(409);
    site.rules(ENGINE, 'RewriteRule ^(.*)\\.v2\\.html$ /$1.html [L]', 'RewriteRule ^x$ /public/index.html [L]');
    for (const target of ['/typo/index.v2.html', '/x']) expect((await site.explain(target)).cause?.fix).toBeUndefined();
    site.rules(ENGINE, 'RewriteRule ^(a.*)$ /$1a [L]');
    expect((await site.explain('/a')).cause).toMatchObject({ line: 2, text: expect.stringContaining('/a, /aa, /aaa') });
  });
});

test('one path that is sent to another site is named by Explain, and otherwise left alone', async () => {
  const site = await serve({ 'shop/admin/.htaccess': [ENGINE, ...TO_HTTPS].join('\n') });
  site.rules('Redirect 301 /chat https://chat.example/shop', 'Redirect /dev http://localhost:1/');
  const { cause } = await site.explain('/chat');
  expect(cause).toMatchObject({ line: 1, text: expect.stringContaining('leaves this machine for chat.example') });
  expect(cause?.fix).toBeUndefined();
  expect((await site.visit('/chat')).status).toBe(301);
  expect((await site.visit('/dev')).status).toBe(302);
  const ofAdmin = [{ file: site.at('shop/admin/.htaccess'), line: 3 }];
  expect(await site.warnings()).toMatchObject(ofAdmin);
  expect((await site.api.check({ folder: site.at('shop') })).problems).toMatchObject(ofAdmin);
});

describe('a site with a live address', () => {
  test('is explained at that address, with or without https and www', async () => {
    const site = await serve({ 'blog/index.html': '' });
    site.rules(ENGINE, ...TO_HTTPS, ...TO_LIVE.map((line) => line.replace('/$1', '/store/$1')));
    await site.succeed('set', 'shop', '--live-url', 'https://www.shop.example/store/');
    await site.succeed('add', 'blog');
    await site.succeed('set', 'blog', '--live-url', 'https://www.shop.example/');
    const bare = await site.api.explainUrl({ url: 'http://shop.example/store/' });
    expect(bare.redirects.map(({ url }) => url)).toEqual([
      'https://shop.example/store/',
      'https://www.shop.example/store/',
    ]);
    expect(bare).toMatchObject({ status: 301, finalAnswer: 200 });
    expect(bare.cause).toBeUndefined();
    const { steps } = await site.api.explainUrl({ url: 'https://www.shop.example/' });
    expect(steps[0]?.text).toBe('Host blog.localhost');
    expect((await site.api.explainUrl({ url: 'http://other.example/' })).cause?.text).toContain('No site');
  });

  test('leaves this machine when its rules want the twin of that address, and for RoostLiveFiles on purpose', async () => {
    const site = await serve();
    await site.succeed('set', 'shop', '--live-url', 'https://shop.example/', '--live-files', 'on');
    expect((await site.explain('/logo.png')).cause).toBeUndefined();
    expect((await site.visit('/logo.png')).status).toBe(302);
    site.rules(ENGINE, ...TO_LIVE);
    expect((await site.explain()).cause).toMatchObject({
      text: expect.stringContaining('only the live address, https://shop.example,'),
      fix: { url: 'https://www.shop.example/' },
    });
  });
});

test("a script's recorded redirects are diagnosed, and never held back", async () => {
  const script = (location: string) => `#!/bin/sh\nprintf 'Status: 301\\nLocation: ${location}\\n\\n'\n`;
  const site = await serve({
    'shop/home.cgi': script('https://www.shop.example/home.cgi'),
    'shop/pay.cgi': script('https://bank.example/checkout'),
    'shop/admin.cgi': script('https://www.shop.example/blog/home.cgi?back=admin'),
    'shop/a.cgi': script('b.cgi'),
    'shop/b.cgi': script('a.cgi'),
  });
  for (const name of ['home', 'pay', 'admin', 'a', 'b']) chmodSync(site.at(`shop/${name}.cgi`), 0o755);
  site.rules('Options +ExecCGI', 'AddHandler cgi-script .cgi');
  for (const name of ['home', 'pay', 'admin', 'a', 'b', 'a'])
    expect((await site.visit(`/${name}.cgi`)).status).toBe(301);
  await expect.poll(() => site.api.listRequests({})).toHaveLength(6);
  const [home, pay, admin, loop] = await Promise.all(
    (await site.api.listRequests({})).map(({ id }) => site.api.explainRequest({ id })),
  );
  expect(home).toMatchObject({
    redirects: [{ status: 301, url: 'https://www.shop.example/home.cgi' }],
    cause: { text: expect.stringMatching(/home.cgi redirects.*leaves/), fix: { url: 'https://www.shop.example/' } },
  });
  expect(pay?.cause?.text).toContain('bank.example');
  expect(pay?.cause?.fix).toBeUndefined();
  expect(admin?.cause?.fix).toMatchObject({ url: 'https://www.shop.example/blog/' });
  expect(loop?.redirects).toHaveLength(2);
  expect(loop?.cause?.text).toContain('loop');
});

describe("the server's page", () => {
  test("is for a tab on this machine, and every other client gets Apache's answer", async () => {
    const site = await serve();
    site.rules(ENGINE, ...TO_LIVE, 'Header always set Cache-Control max-age=600');
    const held = await site.visit('/?"><b>');
    expect(held.status).toBe(409);
    expect(held.headers.location).toBeUndefined();
    expect(held.headers['cache-control']).toBe('no-store');
    expect(held.body).toContain(`line 3 of ${site.file}`);
    expect(held.body).toContain('roost set shop --live-url https://www.shop.example/');
    expect(held.body).toContain('<a href="https://www.shop.example/?');
    expect(held.body).not.toContain('<b>');
    for (const headers of [
      {},
      { Accept: 'text/html' },
      { 'Sec-Fetch-Dest': 'empty' },
      { 'Sec-Fetch-Dest': 'iframe' },
    ]) {
      const answer = await site.get('shop', '/', { headers });
      expect([answer.status, answer.headers.location]).toEqual([301, 'https://www.shop.example/']);
    }
    site.edit('home/httpd.conf', 'RoostShowCauses On', 'RoostShowCauses Off');
    await expect.poll(async () => (await site.visit()).status).toBe(301);
  });

  test('has a button that only shows the fix in the window, and only for a click on that page', async () => {
    const site = await serve();
    site.rules(ENGINE, ...TO_LIVE);
    const before = site.folder.read('home/sites/shop.conf');
    const [link = ''] = /(?<=class="button" href=")[^"]+/.exec((await site.visit('/cart?a=1')).body) ?? [];
    const click = (from: string) => site.visit(link, { 'Sec-Fetch-Site': from });
    expect((await click('same-origin')).body).toContain('window is not open');
    const shown: unknown[] = [];
    site.subscribe('show', (event) => shown.push(event));
    await site.api.getState();
    for (const from of ['cross-site', 'same-site', 'none']) expect((await click(from)).status).toBe(403);
    expect((await click('same-origin')).body).toContain('now shows it');
    await expect.poll(() => shown).toEqual([{ site: 'shop', url: `${site.base}/cart?a=1` }]);
    expect(site.folder.read('home/sites/shop.conf')).toBe(before);
  });
});

test("a rule's refusal names the conditions that held, with their lines", async () => {
  const site = await serve();
  site.rules(
    ENGINE,
    'RewriteCond %{QUERY_STRING} base64 [OR]',
    'RewriteCond %{QUERY_STRING} localhost [OR]',
    'RewriteCond %{QUERY_STRING} back',
    'RewriteCond %{REQUEST_METHOD} GET',
    'RewriteRule ^ - [F]',
  );
  const { cause } = await site.explain('/?back=localhost');
  expect(cause?.line).toBe(6);
  expect(cause?.text.match(/line \d/g)).toEqual(['line 3', 'line 5']);
  expect((await site.get('shop', '/?back=localhost')).body).toContain('localhost [OR] on line 3');
});

test("a directive of a host's own module gives 500, and the <IfModule> that is offered mends it", async () => {
  const site = await serve();
  for (const [line = '', module = ''] of [
    ['FcgidInitialEnv A b', 'mod_fcgid'],
    ['SecRuleEngine Off', 'mod_security2'],
    ['SecFilterScanPOST Off', 'mod_security'],
    ['modpagespeed off', 'mod_pagespeed'],
    ['CacheLookup on', 'LiteSpeed'],
    ['suPHP_ConfigPath /home/a', 'mod_suphp'],
    ['PassengerAppType node', 'mod_passenger'],
    ['GeoIPEnable On', 'mod_geoip'],
    ['Dav Off', 'mod_dav'],
  ]) {
    site.rules(line);
    const { status, cause } = await site.explain();
    expect([status, cause?.text]).toEqual([500, expect.stringContaining(`belongs to ${module},`)]);
    site.rules(/<IfModule \S+>/.exec(cause?.text ?? '')?.[0] ?? '', line, '</IfModule>');
    expect((await site.explain()).status).toBe(200);
  }
});
