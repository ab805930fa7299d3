// A WordPress that was installed on a host, then copied and dumped, and is added with one command.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { Page } from '@playwright/test';
import { ADMIN_PASSWORD, downloadWordPress, WORDPRESS_NEEDS } from '../support/hosted-wordpress.ts';
import { startServer } from '../support/processes.ts';
import { roostCommand } from '../support/roost.ts';
import { expect } from './app/fixtures.ts';
import { needs, test } from './app/real-projects.ts';

const LIVE = 'https://www.example.com/blog/';
const PIXEL = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==';

function fingerprints(folder: string): string[] {
  const files = fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => path.join(folder, name));
  return files
    .filter((file) => fs.statSync(file).isFile())
    .map((file) => `${path.relative(folder, file)} ${createHash('sha1').update(fs.readFileSync(file)).digest('hex')}`);
}

async function writePost(page: Page, site: string): Promise<void> {
  await page.goto(`${site}wp-admin/post-new.php`);
  await page.getByRole('textbox', { name: 'Add title' }).fill('Written here');
  await page.getByRole('button', { name: 'Add default block' }).click();
  await page.locator('p.wp-block-paragraph').fill(`See ${site}hello-world/`);
  await page.getByRole('button', { name: 'Toggle block inserter' }).click();
  await page.getByRole('option', { name: 'Image', exact: true }).click();
  const buffer = Buffer.from(PIXEL, 'base64');
  await page
    .locator('.wp-block-image input[type=file]')
    .setInputFiles({ name: 'pixel.png', mimeType: 'image/png', buffer });
  await expect(page.locator('.wp-block-image img')).toHaveAttribute('src', /^http:.*pixel\.png$/, { timeout: 120_000 });
  await page.getByRole('button', { name: 'Publish', exact: true }).click();
  await page
    .getByRole('region', { name: 'Editor publish' })
    .getByRole('button', { name: 'Publish', exact: true })
    .click();
  await page.getByRole('region', { name: 'Editor publish' }).getByRole('link', { name: 'View Post' }).click();
}

for (const [php, flags] of [
  ["the machine's PHP", []],
  ['the embedded PHP', ['--php', 'embedded']],
] as const) {
  test.describe(`a copied WordPress on ${php}`, () => {
    needs(...WORDPRESS_NEEDS);

    test('opens, logs in, saves a post with an upload, and leaves no trace of the local address', async ({
      workspace,
      page,
    }) => {
      const folder = path.join(workspace.user.path, 'copy');
      const { dump, escapes } = await downloadWordPress(folder, LIVE);
      const before = fingerprints(folder);
      expect(await workspace.roost('add', folder, '--database', dump, ...flags)).toContain(LIVE);

      const roost = await startServer(roostCommand('start'), workspace.port, { env: workspace.env });
      try {
        const origin = workspace.urlOf('copy');
        const site = `${origin}/blog/`;
        page.setDefaultTimeout(120_000);
        const elsewhere: string[] = [];
        await page.route(
          (url) => url.origin !== origin,
          (route) => (elsewhere.push(route.request().url()), route.abort()),
        );
        await page.goto(origin);
        await expect(page).toHaveURL(site);
        await expect(page.getByRole('heading', { name: /^Café 9/ })).toBeVisible();
        await page.getByRole('link', { name: 'Greeting' }).first().click();
        await expect(page).toHaveURL(`${site}hello-world/`);

        await page.goto(`${site}wp-admin/`);
        await expect(page.locator('#user_login')).toBeFocused();
        await page.locator('#user_login').fill('admin');
        await page.locator('#user_pass').fill(ADMIN_PASSWORD);
        await page.getByRole('button', { name: 'Log In' }).click();
        await expect(page.getByRole('heading', { name: 'Dashboard', exact: true })).toBeVisible({ timeout: 120_000 });

        await writePost(page, site);
        await expect(page).toHaveURL(`${site}written-here/`);
        await expect(page.getByText(`See ${site}hello-world/`)).toBeVisible();
        await expect(page.locator('.wp-block-image img')).toHaveJSProperty('naturalWidth', 1);

        // Site Health has WordPress request its own live address.
        const health = await page.evaluate(async () => {
          const nonce = await (await fetch('/blog/wp-admin/admin-ajax.php?action=rest-nonce')).text();
          const url = '/blog/wp-json/wp-site-health/v1/tests/loopback-requests';
          return (await fetch(url, { headers: { 'X-WP-Nonce': nonce } })).json();
        });
        expect(health).toMatchObject({ status: 'good' });

        expect(elsewhere.filter((url) => url.includes('example.com'))).toEqual([]);
        expect(escapes()).toBe('');
        const after = fingerprints(folder);
        expect(after.filter((file) => !/^wp-content\/uploads\/\d+\/\d+\/pixel\.png /.test(file))).toEqual(before);
        const exported = await workspace.roost('db', 'export', 'copy');
        expect(exported.includes(`See ${LIVE}hello-world/`)).toBe(true);
        expect(exported.match(/.{0,80}copy\.localhost.{0,80}/g)).toBeNull();
      } finally {
        await roost.stop();
      }
    });
  });
}
