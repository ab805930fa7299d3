// A fresh WordPress on a new site, with live reload and everything else as `roost add` leaves it.
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { Page } from '@playwright/test';
import { copyPackage } from '../support/folders.ts';
import { connectToHost } from '../../core/control/remote.ts';
import { freePort } from '../support/ports.ts';
import { runProcess } from '../support/processes.ts';
import { expect } from './app/fixtures.ts';
import { needs, test } from './app/real-projects.ts';
import type { TestWorkspace } from './app/workspace.ts';

const PIXEL = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==';
const PASSWORD = 'a long enough pass phrase 7!';

const FILES = {
  'blog/wp-content/mu-plugins/stay-here.php': `<?php add_filter('pre_wp_mail', '__return_true');
    add_filter('pre_http_request', fn ($answer, $args, $url) =>
      str_ends_with(parse_url($url, PHP_URL_HOST), '.localhost') ? $answer : new WP_Error('offline', 'Offline.'), 10, 3);`,
  // WordPress 6.1's default theme, which Debian packs apart.
  'blog/wp-content/themes/twentytwentythree/style.css': '/* Theme Name: Plain */',
  'blog/wp-content/themes/twentytwentythree/index.php':
    '<?php while (have_posts()) { the_post(); the_title("<h1>", "</h1>"); }',
  // The number is a public address, which the system reads without asking any server. Nothing connects to it.
  'blog/validate.php': `<?php require 'wp-load.php'; echo json_encode([PHP_SAPI,
    (bool) wp_http_validate_url('https://1572395042/a.zip'), (bool) wp_http_validate_url('https://2130706433/a.zip')]);`,
};

/** Has WordPress take another site of the workspace for its plugin directory. */
const ownDirectory = (port: string, authority: string) => `<?php
  add_filter('plugins_api', fn ($result, $action) => $action !== 'plugin_information' ? $result : (object) [
    'name' => 'Fetched', 'slug' => 'fetched', 'version' => '1', 'download_link' => 'https://directory.localhost:${port}/fetched.zip'], 10, 2);
  add_filter('http_request_host_is_external', '__return_true');
  add_filter('http_allowed_safe_ports', fn () => [${port}]);
  add_filter('http_request_args', fn ($args) => ['sslcertificates' => '${authority}'] + $args);
  add_action('admin_notices', fn () => printf('<a href="%s">Fetch</a>',
    wp_nonce_url('update.php?action=install-plugin&plugin=fetched', 'install-plugin_fetched')));`;

/** Gives the zip file, in the folder "directory". */
async function packPlugin({ user }: TestWorkspace, name: string): Promise<string> {
  const parts = Array.from({ length: 40 }, (_, part) => [`${name}/${name}/parts/${part}.php`, '<?php']);
  user.write({
    ...Object.fromEntries(parts),
    [`${name}/${name}/${name}.php`]: `<?php /* Plugin Name: ${name} */ add_action('admin_notices', fn () => print '<p>${name} is at work</p>');`,
    [`${name}/${name}/noise.bin`]: randomBytes(1 << 20),
    'directory/': '',
  });
  const code = `(new PharData('directory/${name}.zip'))->buildFromDirectory('${name}');`;
  expect(await runProcess(['php', '-r', code], { cwd: user.path })).toMatchObject({ status: 0 });
  return path.join(user.path, 'directory', `${name}.zip`);
}

async function install(page: Page, site: string, database: string): Promise<void> {
  await page.goto(site);
  await page.getByRole('link', { name: /Let.s go/ }).click();
  await page.getByLabel('Database Name').fill('site');
  await page.getByLabel('Username').fill('root');
  await page.getByLabel('Password').fill('');
  await page.getByLabel('Database Host').fill(database);
  await page.getByRole('button', { name: 'Submit' }).click();
  // It has just written wp-config.php.
  await expect(page.getByText('Files changed')).toBeVisible();
  await page.getByRole('link', { name: 'Run the installation' }).click();

  // This page and the next move the focus themselves, a moment after they have loaded.
  await expect(page.locator('#pass1')).not.toHaveValue('');
  await page.getByLabel('Site Title').fill('Roosting');
  await page.getByLabel('Username').fill('admin');
  await page.locator('#pass1').fill(PASSWORD);
  await page.getByLabel('Your Email').fill('admin@blog.test');
  await page.getByRole('button', { name: 'Install WordPress' }).click({ timeout: 120_000 });
  await expect(page.getByRole('heading', { name: 'Success!' })).toBeVisible();
  await page.getByRole('link', { name: 'Log In' }).click();
  await logIn(page);
}

async function logIn(page: Page): Promise<void> {
  await expect(page.locator('#user_login')).toBeFocused();
  await page.locator('#user_login').fill('admin');
  await page.locator('#user_pass').fill(PASSWORD);
  await page.getByRole('button', { name: 'Log In' }).click();
  await expect(page.getByRole('heading', { name: 'Dashboard', exact: true })).toBeVisible({ timeout: 120_000 });
}

async function activatePlugin(page: Page, name: string): Promise<void> {
  await expect(page.getByText(/^Plugin installed successfully|^Successfully installed the plugin/)).toBeVisible({
    timeout: 120_000,
  });
  await expect(page.getByText('Files changed')).toBeVisible();
  await page.getByRole('link', { name: 'Activate Plugin' }).click();
  await expect(page.getByText(`${name} is at work`)).toBeVisible({ timeout: 120_000 });
}

for (const [php, sapi] of [
  ["the machine's PHP", 'fpm-fcgi'],
  ['the embedded PHP', 'wasm'],
]) {
  test.describe(`WordPress on ${php}`, () => {
    needs('/usr/share/wordpress', 'php', 'php-fpm', 'mariadbd', 'mariadb-install-db');

    test('installs, and takes pretty permalinks, an image and plugins', async ({
      workspace,
      database,
      serve,
      page,
    }) => {
      const { user } = workspace;
      const folder = path.join(user.path, 'blog');
      copyPackage('/usr/share/wordpress', folder, /\/(?:\.htaccess|wp-config\.php)$/);
      user.write(FILES);
      const site = await serve('blog', folder, sapi === 'wasm' ? { php: 'embedded' } : undefined);
      const posts: string[] = [];
      page.on('request', (request) => {
        if (request.isNavigationRequest() && request.method() === 'POST') posts.push(request.url());
      });
      await install(page, site, database);

      await page.goto(`${site}/wp-admin/options-permalink.php`);
      await page.getByLabel('Post name').check();
      await page.getByRole('button', { name: 'Save Changes' }).click();
      await expect(page.getByText('Permalink structure updated.')).toBeVisible();
      expect(user.read('blog/.htaccess')).toContain('RewriteRule . /index.php [L]');
      await page.goto(`${site}/hello-world/`);
      await expect(page.getByRole('heading')).toHaveText('Hello world!');

      const buffer = Buffer.from(PIXEL, 'base64');
      await page.goto(`${site}/wp-admin/media-new.php?browser-uploader`);
      await page.locator('#async-upload').setInputFiles({ name: 'pixel.png', mimeType: 'image/png', buffer });
      await page.locator('#html-upload').click();
      await page.waitForURL(/upload\.php/);
      const [{ source_url: url }] = await page.evaluate(async () => (await fetch('/wp-json/wp/v2/media')).json());
      expect(await (await page.goto(url))?.body()).toEqual(buffer);

      await page.goto(`${site}/wp-admin/plugin-install.php?tab=upload`);
      await page.locator('#pluginzip').setInputFiles(await packPlugin(workspace, 'uploaded'));
      await page.getByRole('button', { name: 'Install Now' }).click();
      await activatePlugin(page, 'uploaded');
      expect(posts).toEqual([...new Set(posts)]);

      expect(JSON.parse((await workspace.get('blog', '/validate.php')).body)).toEqual([sapi, true, false]);
      // The machine's PHP finds another site by name only where the system does.
      if (sapi !== 'wasm') return;
      await workspace.roost('add', path.dirname(await packPlugin(workspace, 'fetched')), '--https');
      const port = /HTTPS_PORT (\d+)/.exec(user.read('roost/httpd.conf'))?.[1] ?? '';
      const authority = path.join(user.path, 'roost/certs/authority/roost.crt');
      await page.goto('about:blank');
      user.write({ 'blog/wp-content/mu-plugins/own-directory.php': ownDirectory(port, authority) });
      await page.goto(`${site}/wp-admin/plugins.php`);
      await page.getByRole('link', { name: 'Fetch', exact: true }).click();
      await activatePlugin(page, 'fetched');
      const noise = (file: string) => fs.readFileSync(path.join(user.path, file, 'fetched/noise.bin'));
      expect(noise('blog/wp-content/plugins').equals(noise('fetched'))).toBe(true);
    });
  });
}

test.describe('an installed WordPress', () => {
  needs('/usr/share/wordpress', 'php', 'php-fpm', 'mariadbd', 'mariadb-install-db');
  test.use({ ignoreHTTPSErrors: true });

  test('goes on working with HTTPS, another port and another name', async ({ workspace, database, serve, page }) => {
    const folder = path.join(workspace.user.path, 'blog');
    copyPackage('/usr/share/wordpress', folder, /\/(?:\.htaccess|wp-config\.php)$/);
    workspace.user.write(FILES);
    const first = await serve('blog', folder);
    await install(page, first, database);
    const control = await connectToHost(workspace.env.ROOST_HOME ?? '');

    async function visit(origin: string): Promise<void> {
      await page.goto('about:blank');
      await page.context().clearCookies();
      await page.unrouteAll();
      const strays: string[] = [];
      await page.route(
        (url) => url.origin !== origin,
        (route) => route.abort().then(() => strays.push(route.request().url())),
      );
      await page.goto(`${origin}/?p=1`);
      await expect(page.getByRole('heading')).toHaveText('Hello world!');
      await page.goto(`${origin}/wp-admin/`);
      await logIn(page);
      expect(page.url()).toBe(`${origin}/wp-admin/`);
      expect(strays.filter((url) => url.includes('.localhost'))).toEqual([]);
    }

    await control?.api.changeSite({ name: 'blog', changes: { https: true } });
    await visit(`https://blog.localhost:${(await workspace.roost('port', '--https')).trim()}`);
    await visit(first);
    const port = await freePort();
    await workspace.roost('port', String(port));
    await control?.api.changeSite({ name: 'blog', changes: { serverName: 'diary.localhost', https: false } });
    await visit(`http://diary.localhost:${port}`);
    await control?.close();
  });
});
