// The Database tab, on the first MariaDB or MySQL on the PATH.
import fs from 'node:fs';
import path from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { pathToFileURL } from 'node:url';
import type { Page } from '@playwright/test';
import { startServer } from '../support/processes.ts';
import { missingPrograms } from '../support/programs.ts';
import { roostCommand } from '../support/roost.ts';
import { expect, needsDesktop, test } from './app/fixtures.ts';
import { LONG_NAME, SHOP } from './app/projects.ts';
import { LONG_TABLE, SHOP_DUMP } from './app/shop-dump.ts';
import { RoostWindow } from './app/window.ts';

const PHP = { 'index.php': '<?php echo 1;' };

async function drop(page: Page, file: string, hint: string, whileOver?: () => Promise<void>) {
  const devtools = await page.context().newCDPSession(page);
  const data = { items: [], files: [file], dragOperationsMask: 1 };
  const drag = (type: 'dragEnter' | 'dragOver' | 'drop') =>
    devtools.send('Input.dispatchDragEvent', { type, x: 500, y: 300, data });
  await drag('dragEnter');
  await drag('dragOver');
  await expect(page.getByText(hint)).toBeVisible();
  await whileOver?.();
  await drag('drop');
}

const partsOf = (page: Page) => ({
  result: page.getByRole('region', { name: 'Result' }),
  grid: page.getByRole('grid'),
  rows: page.getByRole('status', { name: 'Rows' }),
  cellsOf: (row: number) => page.locator('tbody tr').nth(row).locator('td'),
  table: (name: string) => page.getByRole('option').filter({ has: page.getByText(name, { exact: true }) }),
});

test.describe('in the app', () => {
  needsDesktop('mysqld');

  test('a dump is dropped, browsed, queried, exported and restored', async ({ launch, workspace }) => {
    test.setTimeout(300_000);
    const site = LONG_NAME;
    await workspace.site('static', SHOP);
    await workspace.site(site, PHP);
    workspace.user.write({
      'shop.sql.gz': gzipSync(SHOP_DUMP),
      'broken.sql': 'DROP TABLE IF EXISTS article;\nCREATE TABLE article (id INT);\nINSERT INTO article VALUS (1);\n',
      'a-slow-dump-with-a-very-long-name-from-the-host-2024-12-24.sql': `CREATE TABLE article (id INT);\nINSERT INTO article VALUES (1);\nINSERT INTO article SELECT SLEEP(600);\n`,
    });
    const fileOf = (name: string) => path.join(workspace.user.path, name);
    const query = async (sql: string) => JSON.parse(await workspace.roost('db', 'query', site, sql, '--json'));
    const app = await launch();
    const { page } = app;
    const { result, grid, rows, cellsOf, table } = partsOf(page);
    const confirm = (name: string) => app.dialog.getByRole('button', { name, exact: true }).click();

    await test.step('only a site with PHP has the tab, and the palette finds it', async () => {
      await app.openSite('static', 'Log');
      await expect(page.getByRole('tab', { name: 'Database' })).toBeHidden();
      await page.keyboard.press('ControlOrMeta+k');
      await page.keyboard.type('database');
      await expect(app.dialog.getByRole('option')).toHaveText([new RegExp(`Database\\s*${site}`)]);
      await page.keyboard.press('Enter');
      await expect(page.getByText('No database yet')).toBeVisible();
      await app.inspect('database-none');
      await app.siteButton('static').click();
      await page.getByRole('tab', { name: 'Settings', selected: true }).press('ArrowRight');
      await expect(page.getByRole('tab', { selected: true })).toHaveText('Configuration');
    });

    await test.step('a dropped dump is imported, and a dropped folder is still a site', async () => {
      await app.openSite(site, 'Database');
      await drop(page, workspace.project('blog.sql', SHOP), 'Drop to import a dump');
      await expect(app.button('Add site')).toBeVisible();
      await page.keyboard.press('Escape');
      await app.openSite(site, 'Log');
      await drop(page, fileOf('shop.sql.gz'), 'Drop to add a site');
      await expect(app.dialog).toContainText('gets the database');
      await confirm('Import');
      await expect(result).toContainText('Imported 43 tables from shop.sql.gz.', { timeout: 120_000 });
    });

    await test.step('values show as what they are', async () => {
      await expect(cellsOf(0)).toHaveText(['1', 'NULL', '4.50', '4 B 0x89504e47', /^Long ago\. /]);
      await expect(cellsOf(1)).toHaveText(['2', 'empty', '12.00', 'NULL', 'Two↵lines']);
      await expect(cellsOf(2).locator('i')).toHaveText(['NULL']);
      await expect(cellsOf(3)).toHaveText(['4', '<img src=x onerror=alert(1)>', '1200.00', 'NULL', 'Käse 🧀']);
      await expect(table('article')).toContainText('kB');
      await grid.press('ArrowRight');
      await app.inspect('database-rows');
      await result.getByRole('button', { name: 'Dismiss' }).click();
      await grid.press('End');
      await grid.press('Enter');
      await expect(app.dialog).toContainText('Text, 300.0 kB.');
      await app.inspect('database-value');
      expect.soft(await app.dialog.locator('pre').evaluate((pre) => pre.scrollWidth - pre.clientWidth)).toBe(0);
      await confirm('Copy');
      await expect.poll(async () => (await app.clipboard()).length).toBe(300_000);
      await page.keyboard.press('Escape');
      await expect(grid).toBeFocused();
      await grid.press('ArrowDown');
      await grid.press('ControlOrMeta+c');
      await expect.poll(() => app.clipboard()).toBe('Two\nlines');
    });

    await test.step('views, pages, sorting and a wide table', async () => {
      await page.getByRole('listbox', { name: 'Tables' }).press('ArrowDown');
      await expect(table('cheap')).toContainText('view');
      await expect(rows).toHaveText('2 rows');
      await table('orders').click();
      await expect(rows).toHaveText('1–100 of 250 rows');
      await app.button('Last page').click();
      await expect(rows).toHaveText('201–250 of 250 rows');
      await expect(cellsOf(0)).toHaveText(['201', 'Customer 201']);
      const head = page.getByRole('columnheader', { name: 'id' });
      await head.click();
      await expect(head).toHaveAttribute('aria-sort', 'ascending');
      await grid.press('Enter');
      await expect(cellsOf(0)).toHaveText(['250', 'Customer 250']);
      await app.inspect('database-pages');
      await page.getByLabel('Filter tables').fill('woo');
      await table(LONG_TABLE).click();
      await expect(rows).toHaveText('2 rows');
      await grid.press('End');
      await expect(cellsOf(0).last()).toBeInViewport();
      await app.inspect('database-wide');
      await page.getByLabel('Filter tables').fill('');
    });

    await test.step('the SQL box completes, counts, asks, names the line and stops', async () => {
      const run = async (sql: string) => {
        await app.replaceText(sql);
        await app.editor.press('ControlOrMeta+Enter');
      };
      await app.button('SQL').click();
      await app.editor.pressSequentially('SELECT * FROM chea');
      await page.getByRole('listbox', { name: 'Completions' }).getByRole('option', { name: 'cheap' }).click();
      await app.editor.press('ControlOrMeta+Enter');
      await expect(cellsOf(1)).toHaveText(['3', '0.99']);

      await run('UPDATE article SET price = 12\n  WHERE id < 3;\nSELECT id, price FROM article;');
      await expect(app.dialog).toContainText('Line 1: UPDATE article SET price = 12 WHERE id < 3');
      await app.inspect('database-sql-question');
      await confirm('Cancel');
      expect(await query('SELECT id FROM article WHERE price = 12')).toHaveLength(1);
      await app.button('Run').click();
      await confirm('Run');
      await expect(page.getByRole('list', { name: 'Statements' })).toContainText('1 row changed of 2 matched');
      await expect(cellsOf(0)).toHaveText(['1', '12.00']);
      await app.inspect('database-sql');

      await run('CREATE TABLE later (id INT);\n\nSELECT id\n  FROM orders\n  WHERE WHERE;');
      await expect(page.getByRole('alert')).toContainText(/Line 5.*near 'WHERE'.*before it have run/s);
      await expect(table('later')).toBeVisible();
      await app.inspect('database-sql-failed');

      await run('SELECT SLEEP(600);\nSELECT 2');
      await expect.poll(() => query('SHOW PROCESSLIST').then(JSON.stringify)).toContain('SLEEP');
      await page.getByRole('main').getByRole('button', { name: 'Stop' }).click();
      await expect(page.getByRole('alert')).toContainText('Line 1: It was stopped.');

      await app.openSite(site, 'Log');
      await app.openSite(site, 'Database');
      await app.editor.press('ControlOrMeta+End');
      await app.editor.press('Shift+Home');
      await app.button('Run selection').click();
      await expect(cellsOf(0)).toHaveText(['2']);
    });

    await test.step('an import that fails or is cancelled changes nothing', async () => {
      await app.button('Snapshots').click();
      await expect(page.getByText('No snapshots yet')).toBeVisible();
      await app.willChoose(fileOf('broken.sql'));
      await app.button('Import…').press('Enter');
      await expect(app.dialog).toContainText('already has tables');
      await app.inspect('database-import-question');
      await confirm('Import');
      await expect(result).toContainText(/Nothing was imported.*line 3 of broken.sql/s, { timeout: 60_000 });
      await expect(page.getByRole('list', { name: 'Snapshots' }).getByRole('listitem')).toHaveCount(1);
      await app.inspect('database-import-failed');

      const slow = fileOf('a-slow-dump-with-a-very-long-name-from-the-host-2024-12-24.sql');
      await drop(page, slow, 'Drop to import a dump', () => app.inspect('database-drop'));
      await page.getByLabel('Take a snapshot first').uncheck();
      await confirm('Import');
      await expect(page.getByRole('progressbar')).toHaveAttribute('value', /\d/);
      await app.openSite(site, 'Log');
      await app.openSite(site, 'Database');
      await app.inspect('database-importing');
      await app.button('Cancel').click();
      await expect(result).toContainText('Cancelled.');
      expect(await query('SELECT id FROM article')).toHaveLength(4);
    });

    await test.step('export, the connection, restoring and deleting', async () => {
      await app.willChoose(fileOf('out.sql'));
      await app.button('Export…').click();
      await expect(result).toContainText('Exported');
      expect(workspace.user.read('out.sql')).toContain('Customer 250');

      await query('DROP TABLE orders');
      await app.button('Restore…').click();
      await page.getByLabel('Take a snapshot first').uncheck();
      await confirm('Restore');
      await expect(result).toContainText('Restored', { timeout: 120_000 });
      expect(await query('SELECT id FROM orders')).toHaveLength(250);
      await app.button('Delete…').click();
      await confirm('Delete');
      await expect(page.getByText('No snapshots yet')).toBeVisible();

      await app.button('Connection').click();
      await app.button('Copy the URL').click();
      const url = (await workspace.roost('db', 'url', site)).trim();
      await expect.poll(() => app.clipboard()).toBe(url);
      await expect(page.getByRole('main')).not.toContainText(new URL(url).password);
      await app.inspect('database-connection');

      await app.button('More for the database').click();
      await page.getByRole('menuitem', { name: 'Delete the database…' }).click();
      await confirm('Delete');
      await expect(app.button(/^Restore the snapshot of/)).toBeEnabled({ timeout: 60_000 });
      expect(await workspace.roost('db', 'list', '--json')).toBe('[]\n');
    });
  });
});

test.describe('in a browser', () => {
  const why = missingPrograms('chromium', 'mysqld');
  test.skip(why !== '', why);
  test.use({ viewport: { width: 900, height: 600 } });

  // Roost looks in the system's own folders too, so an empty PATH would hide no server.
  const HIDE_SERVERS = `
    import fs from 'node:fs';
    const { stat } = fs.promises;
    const isHidden = (file) => /(mariadbd|mysqld)$/.test(file) && !fs.existsSync(new URL('installed', import.meta.url));
    fs.promises.stat = (file, ...rest) => stat(isHidden(file) ? file + '.missing' : file, ...rest);`;

  test('a new server is noticed, and dumps come and go without paths', async ({ workspace, page }) => {
    test.setTimeout(240_000);
    await workspace.site('shop', { 'index.html': '', 'api/cart.php': '<?php' });
    const text = '0123456789'.repeat(250_000);
    const tableIn = (database: string) =>
      `CREATE DATABASE ${database};\nUSE ${database};\nCREATE TABLE of_${database} (a LONGTEXT);\n`;
    workspace.user.write({
      'hide.mjs': HIDE_SERVERS,
      'all.sql': `${tableIn('blog')}${tableIn('store')}INSERT INTO of_store VALUES ('${text}');\n`,
      'more.sql': 'CREATE TABLE more (a INT, b INT);\n',
    });
    const fileOf = (name: string) => path.join(workspace.user.path, name);
    const env = { ...workspace.env, NODE_OPTIONS: `--import=${pathToFileURL(fileOf('hide.mjs')).href}` };
    const roost = await startServer(roostCommand('start'), workspace.port, { env });
    const app = new RoostWindow(page);
    const { result, table } = partsOf(page);
    try {
      await expect.poll(() => roost.output()).toContain('#token=');
      await page.goto(/http:\S+#token=\S+/.exec(roost.output())?.[0] ?? '');
      await app.openSite('shop', 'Database');
      await expect(page.getByText('No database server on this machine')).toBeVisible();
      await expect(page.locator('pre')).toContainText(/mariadb/i);
      await app.inspect('database-no-server');
      workspace.user.write({ installed: '' });
      await app.button('Create an empty database').click();
      await expect(page.getByText('No tables yet')).toBeVisible({ timeout: 120_000 });
      await app.inspect('database-empty');

      await drop(page, fileOf('all.sql'), 'Drop to import a dump');
      await app.button('Import').click();
      await expect(result).toContainText('several databases');
      await app.inspect('database-several');
      await app.button('store').click();
      await expect(result).toContainText('Imported 1 table from all.sql.');
      await expect(table('of_store')).toBeVisible();

      await app.button('More for the database').click();
      const [download] = await Promise.all([
        page.waitForEvent('download'),
        page.getByRole('menuitem', { name: 'Export compressed…' }).click(),
      ]);
      expect(download.suggestedFilename()).toBe('shop.sql.gz');
      expect(gunzipSync(fs.readFileSync(await download.path())).includes(`'${text}'`)).toBe(true);

      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), app.button('Import…').press('Enter')]);
      await chooser.setFiles(fileOf('more.sql'));
      await page.getByLabel('Delete the tables that the dump doesn’t have').check();
      await app.button('Import').click();
      await expect(page.getByRole('option')).toHaveText([/^more/]);
      expect(fs.readdirSync(fileOf('roost/database/transfers'))).toEqual(['.htaccess']);

      await expect(page.getByText('No rows.')).toBeVisible();
      await app.button('SQL').click();
      await app.replaceText('CREATE VIEW stale AS SELECT b FROM more; ALTER TABLE more CHANGE b c INT;');
      await app.button('Run').click();
      await table('stale').click();
      await expect(page.getByRole('alert')).toContainText('invalid table(s) or column(s)');
      await app.inspect('database-failed');
    } finally {
      await roost.stop();
    }
  });
});
