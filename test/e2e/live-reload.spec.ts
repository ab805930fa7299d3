// Live reload in Chromium: what a save does to an open page.
import { once } from 'node:events';
import net from 'node:net';
import { request } from '../support/client.ts';
import { expect, note, STRICT_POLICY, test } from './app/live-site.ts';

test('a stylesheet swaps in place and a script reloads, under a strict policy and past the cache', async ({
  serve,
}) => {
  const site = await serve({
    '.htaccess': `${STRICT_POLICY}\nRewriteEngine On\nRewriteCond %{REQUEST_FILENAME} !-f\nRewriteRule ^ index.html [L]`,
    'index.html': '<link rel=stylesheet href=app.css><h1></h1><input><script src=app.js></script>',
    'app.css': '@import "base.css"; h1 { color: rgb(1, 1, 1) }',
    'base.css': 'h1 { margin: 1px }',
    'app.js': 'document.querySelector("h1").textContent = "Old"',
  });
  const page = await site.open();
  const heading = page.locator('h1');
  await page.locator('input').fill('typed');
  for (const shade of [2, 3]) {
    site.save('app.css', `@import "base.css"; h1 { color: rgb(${shade}, 0, 0) }`);
    await expect(heading).toHaveCSS('color', `rgb(${shade}, 0, 0)`);
  }
  site.save('base.css', 'h1 { margin: 7px }');
  await expect(heading).toHaveCSS('margin', '7px');
  await expect(page.locator('input')).toHaveValue('typed');
  await expect(page.locator('link')).toHaveCount(1);
  await expect(note(page)).toHaveCount(0);

  await page.locator('input').clear();
  site.save('app.js', 'document.querySelector("h1").textContent = "New"');
  await expect(heading).toHaveText('New');
  await expect(heading).toHaveCSS('color', 'rgb(3, 0, 0)');
});

test("ten tabs of PHP's own compressed output all load, and all reload", async ({ serve }) => {
  const script = (text: string) => `<?php ob_start('ob_gzhandler'); echo '<h1>${text}</h1>';`;
  const site = await serve({ 'index.php': script('Old') });
  const pages = [];
  for (let tab = 0; tab < 10; tab++) pages.push(await site.open());
  site.save('index.php', script('New'));
  for (const page of pages) await expect(page.locator('h1')).toHaveText('New');
});

test('a page that writes data and a source file each time gets the note, and a save still reloads it', async ({
  serve,
}) => {
  const script = (text: string) =>
    `<?php file_put_contents('visits.txt', 'x', FILE_APPEND); file_put_contents('made.js', microtime());
     echo '<h1>${text}</h1>';`;
  const site = await serve({ 'index.php': script('Old') });
  const pages = [await site.open(), await site.open()];
  for (const page of pages) await expect(note(page)).toBeVisible();
  expect(site.read('visits.txt')).toBe('xx');
  site.save('index.php', script('New'));
  for (const page of pages) await expect(page.locator('h1')).toHaveText('New');
  for (const page of pages) await expect(note(page)).toBeVisible();
  expect(site.read('visits.txt')).toBe('xxxx');
});

test('a stylesheet that a script writes whenever it is asked for is not asked for without end', async ({ serve }) => {
  const site = await serve({
    '.htaccess': 'RewriteEngine On\nRewriteRule ^app.css$ compile.php [L]',
    'compile.php': `<?php header('Content-Type: text/css'); file_put_contents('app.css', microtime());`,
    'index.html': '<link rel=stylesheet href=app.css>',
  });
  await expect(note(await site.open())).toBeVisible();
});

test('an error page gives way when its .htaccess file is mended', async ({ serve }) => {
  const site = await serve({ 'index.html': '<h1>Shop</h1>', '.htaccess': 'RewriteEngin On' });
  const page = await site.open();
  await expect(page.locator('h1')).toContainText('500');
  site.save('.htaccess', 'RewriteEngine On');
  await expect(page.locator('h1')).toHaveText('Shop');
});

test("the note stands clear of the page's styles and policy, follows the colour scheme, and can be dismissed", async ({
  serve,
}) => {
  const html = (text: string) => `<link rel=stylesheet href=app.css><h1>${text}</h1><input>`;
  const site = await serve({
    '.htaccess': STRICT_POLICY,
    'index.html': html('Old'),
    'app.css': `* { color: red !important; font-size: 40px !important; letter-spacing: 9px; direction: rtl }
      html > :not(body), div, button { display: none !important } html { transform: scale(1); height: 3000px }`,
  });
  const page = await site.open();
  const errors: string[] = [];
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  await page.setViewportSize({ width: 320, height: 568 });
  await page.locator('input').fill('typed');
  site.save('index.html', html('New'));
  await expect(page.getByRole('status')).toContainText('Files changed. Reload');
  await expect(note(page)).toBeInViewport({ ratio: 1 });
  await expect(note(page)).toHaveCSS('font-size', '13px');
  await expect(note(page)).toHaveCSS('color', 'rgb(0, 0, 0)');
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect(note(page)).toHaveCSS('color', 'rgb(255, 255, 255)');
  await expect(page.locator('input')).toBeFocused();

  await page.getByRole('button', { name: 'Dismiss' }).click();
  await expect(note(page)).toHaveCount(0);
  site.save('index.html', html('Newer'));
  await page.getByRole('button', { name: 'Reload' }).press('Enter');
  await expect(page.locator('h1')).toHaveText('Newer');
  expect(errors.filter((text) => !text.includes('404'))).toEqual([]);
});

test('a plain-HTTP name reloads too, while its frames and its fetch() are left as they are', async ({
  serve,
  workspace,
}) => {
  const html = (text: string) => `<h1>${text}</h1><iframe src=frame.html></iframe>`;
  const site = await serve({
    '.htaccess': 'Header set Cache-Control max-age=600',
    'index.html': html('Old'),
    'frame.html': 'Frame',
  });
  const file = 'roost/sites/shop.conf';
  workspace.user.write({
    [file]: workspace.user.read(file).replace('ServerName', 'ServerAlias shop.test\nServerName'),
  });
  const headers = { Host: 'shop.test' };
  await expect.poll(async () => (await request(workspace.port, '/', { headers })).body).toBe(html('Old'));
  const page = await site.open(`http://shop.test:${workspace.port}/`);
  expect(await page.evaluate(() => isSecureContext)).toBe(false);
  await expect(page.frameLocator('iframe').locator('script')).toHaveCount(0);
  const fetched = page.evaluate(async () => (await fetch('/', { headers: { Accept: 'text/html' } })).text());
  expect(await fetched).toBe(html('Old'));
  site.save('index.html', html('New'));
  await expect(page.locator('h1')).toHaveText('New');
});

test('a shared address reloads a phone, until sharing stops', async ({ serve, workspace }) => {
  test.skip(process.platform !== 'linux', 'needs 127.0.0.2, which only Linux has without being set up');
  const site = await serve({ 'index.html': '<h1>Old</h1>' });
  const [url] = /http:\/\/127[\d.]+:\d+/.exec(await workspace.roost('share', 'shop')) ?? [''];
  // Chromium trusts every loopback address, so a name stands in for the phone's view, and a relay puts the address back.
  const { host, hostname, port } = new URL(url);
  const relay = net.createServer((phone) => {
    const shared = net.connect(Number(port), hostname);
    phone.on('data', (bytes) => shared.write(bytes.toString('latin1').replace(/phone\.test:\d+/g, host), 'latin1'));
    phone.on('error', () => shared.destroy()).on('close', () => shared.destroy());
    shared.on('error', () => phone.destroy()).pipe(phone);
  });
  await once(relay.listen(0, '127.0.0.1').unref(), 'listening');
  const page = await site.open(`http://phone.test:${(relay.address() as net.AddressInfo).port}/`);
  expect(await page.evaluate(() => isSecureContext)).toBe(false);
  site.save('index.html', '<h1>New</h1>');
  await expect(page.locator('h1')).toHaveText('New');

  const connecting = page.waitForEvent('websocket');
  await page.reload();
  const socket = await connecting;
  await workspace.roost('share', 'shop', '--off');
  await expect.poll(() => socket.isClosed()).toBe(true);
  relay.close();
});
