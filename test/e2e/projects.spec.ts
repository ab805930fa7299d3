import path from 'node:path';
import { createServer } from 'vite';
import { copyPackage } from '../support/folders.ts';
import { freePort } from '../support/ports.ts';
import { expect, needsDesktop } from './app/fixtures.ts';
import { needs, test } from './app/real-projects.ts';

test.describe('DokuWiki', () => {
  needs('/usr/share/dokuwiki');

  test('saves a page on the embedded PHP', async ({ workspace, serve, page }) => {
    const folder = path.join(workspace.user.path, 'wiki');
    copyPackage('/usr/share/dokuwiki', folder, /\/(?:\.htaccess|preload\.php)$/);
    copyPackage('/etc/dokuwiki', path.join(folder, 'conf'), /\/(?:local|.*\.auth)\.php$/);
    const folders = 'attic cache index locks log media media_attic media_meta meta pages tmp'.split(' ');
    workspace.user.write({
      ...Object.fromEntries(folders.map((name) => [`wiki/data/${name}/`, ''])),
      'wiki/conf/local.php': `<?php $conf['savedir'] = __DIR__ . '/../data'; $conf['updatecheck'] = $conf['dnslookups'] = 0;`,
      'wiki/sapi.php': `<?php header('Content-Type: text/plain'); echo PHP_SAPI;`,
    });

    const site = await serve('wiki', folder, { php: 'embedded' });
    expect(await (await page.goto(`${site}/sapi.php`))?.text()).toBe('wasm');

    await page.goto(`${site}/doku.php?id=nest&do=edit`);
    await page.locator('#wiki__text').fill('====== Nest ======\nTwigs and **moss**.');
    await page.getByRole('button', { name: 'Save' }).click();
    await expect(page.locator('.page strong')).toHaveText('moss', { timeout: 60_000 });
    expect(workspace.user.read('wiki/data/pages/nest.txt')).toContain('Twigs and **moss**.');
  });
});

test.describe('a Vite dev server behind a site', () => {
  needs();

  test('hot-reloads through the proxy', async ({ workspace, serve, page }) => {
    const script = (word: string) => ({
      'app/main.js': `document.querySelector('h1').textContent = '${word}'; import.meta.hot.accept();`,
    });
    workspace.user.write({
      'app/index.html': '<h1></h1><input><script type="module" src="/main.js"></script>',
      ...script('before'),
    });
    const [root, port] = [path.join(workspace.user.path, 'app'), await freePort()];
    const server = { host: '127.0.0.1', port, strictPort: true };
    const vite = await (await createServer({ root, configFile: false, logLevel: 'silent', server })).listen();
    try {
      const site = await serve('app', root, {
        proxies: [{ path: '/', target: `http://127.0.0.1:${port}/` }],
      });
      const sockets: string[] = [];
      page.on('websocket', (socket) => socket.on('framereceived', () => sockets.push(new URL(socket.url()).host)));
      await page.goto(site);
      await expect(page.getByRole('heading')).toHaveText('before');
      // Vite would fall back on its own port, if the site didn't carry its socket.
      await expect.poll(() => [...new Set(sockets)]).toEqual([new URL(site).host]);

      await page.getByRole('textbox').fill('typed');
      workspace.user.write(script('after'));
      await expect(page.getByRole('heading')).toHaveText('after');
      await expect(page.getByRole('textbox')).toHaveValue('typed');
    } finally {
      await vite.close();
    }
  });
});

test.describe('the desktop app', () => {
  needsDesktop();

  test("runs the embedded PHP on Electron's own Node", async ({ workspace, launch }) => {
    await workspace.site('shop', { 'index.php': '<?php session_start(); echo PHP_SAPI, strlen(random_bytes(4));' });
    const conf = workspace.user.read('roost/sites/shop.conf');
    workspace.user.write({ 'roost/sites/shop.conf': conf.replace('</VirtualHost>', 'RoostPhp embedded\n$&') });
    await launch();
    expect((await workspace.get('shop', '/')).body).toMatch(/^wasm4/);
    workspace.project('shop', {
      'endless.php': `<?php set_time_limit(1); register_shutdown_function(fn () => print 'stopped'); for (;;);`,
      'intl.php': `<?php echo Locale::getDisplayLanguage('de', 'fr');`,
    });
    expect(await workspace.get('shop', '/endless.php')).toMatchObject({ status: 500, body: 'stopped' });
    expect((await workspace.get('shop', '/intl.php')).body).toBe('allemand');
  });
});
