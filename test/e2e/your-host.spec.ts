// The Add screen and the site's settings, for a project that comes from a host.
import { expect, needsDesktop, test } from './app/fixtures.ts';

needsDesktop();

const OPTIONS = `CREATE TABLE wp_options (option_id int PRIMARY KEY, option_name text, option_value text);
INSERT INTO wp_options VALUES (1,'siteurl','https://www.example.com/blog'),(2,'home','https://www.example.com/blog');
`;

const BLOG = {
  'index.php': '<?php echo "Blog";',
  'waf.php': '',
  'wp-config.php':
    "<?php\ndefine('DB_NAME', 'acct_blog');\ndefine('DB_HOST', 'localhost');\ndefine('SMTP_HOST', 'smtp.example.com');",
  '.htaccess': '<IfModule mod_php.c>\nphp_value auto_prepend_file /home/acct/public_html/blog/waf.php\n</IfModule>',
};

test.describe('with a database server', () => {
  needsDesktop('mariadbd');

  test('the Add screen says what it found, and one click imports the dump', async ({ workspace, launch }) => {
    const app = await launch();
    await app.willChoose(workspace.project('blog', { ...BLOG, 'backup.sql': OPTIONS }));
    await app.button('Add a site').click();
    await expect(app.dialog).toContainText(
      'This site lives at https://www.example.com/blog/. Roost will stand in for that address. backup.sql:2',
    );
    await expect(app.dialog).toContainText(/lies in \/home\/acct\/public_html\/blog\..* \.htaccess:2/);
    await expect(app.dialog).toContainText(/SMTP server on another machine.*wp-config.php:4/);
    await expect(app.page.getByLabel('Dump to import')).toHaveValue('backup.sql');
    await expect(app.page.getByLabel('Dump to import')).toBeInViewport();
    await app.inspect('add-from-host');
    await app.button('Add site').click();
    await expect(app.page.getByRole('progressbar', { name: 'Import' })).toBeVisible();
    await expect(app.dialog).toBeHidden({ timeout: 120_000 });

    await expect(app.page.getByRole('link', { name: `${workspace.urlOf('blog')}/blog/` })).toBeVisible();
    await expect(app.page.getByRole('region', { name: 'Site problems' })).toContainText('wp-config.php:4');
    await app.inspect('site-with-production-warning');
    expect(await workspace.roost('db', 'query', 'blog', 'SELECT COUNT(*) n FROM wp_options', '--json')).toMatch(
      /"n":"?2/,
    );
    expect((await workspace.get('blog', '/blog/backup.sql')).status).toBe(403);
  });

  test('a failed import names its line, keeps the site, and can be tried again', async ({ workspace, launch }) => {
    const app = await launch();
    await app.willChoose(
      workspace.project('blog', { ...BLOG, 'backup.sql': `${OPTIONS}INSERT INTO nowhere VALUES (1);` }),
    );
    await app.button('Add a site').click();
    await app.button('Add site').click();
    const failure = app.dialog.getByRole('alert');
    await expect(failure).toContainText('The site is added, but nothing was imported.', { timeout: 120_000 });
    await expect(failure).toContainText(/backup.sql:3|line 3/i);
    await app.inspect('add-import-failed');
    workspace.project('blog', { 'backup.sql': OPTIONS });
    await app.button('Try again').click();
    await expect(app.dialog).toBeHidden({ timeout: 120_000 });
    expect(await workspace.roost('db', 'list')).toMatch(/acct_blog +blog +1 table/);
  });
});

test('an address that is built on the local name follows the name that is typed', async ({ workspace, launch }) => {
  const app = await launch();
  await app.willChoose(workspace.project('shop', { 'index.html': 'Shop', '.htaccess': 'SSLRequireSSL' }));
  await app.button('Add a site').click();
  await app.page.getByLabel('Name').fill('store');
  await expect(app.dialog).toContainText('https://store.localhost/');
  await expect(app.dialog).not.toContainText('database');
  await app.button('Add site').click();
  await expect(app.page.getByLabel('Live address')).toHaveValue('https://store.localhost/');
});

test('"Your host" writes its lines, refuses a bad address, and Open follows the path', async ({
  workspace,
  launch,
}) => {
  await workspace.site('shop', { 'index.html': 'Shop' });
  const app = await launch();
  const { page } = app;
  const opened = await app.catchBrowser();
  await app.openSite('shop', 'Settings');
  await page.getByLabel('Live address').fill('example.com');
  await expect(page.getByRole('alert')).toContainText("can't be the live address");
  await expect(page.getByLabel('Live address')).toHaveAttribute('aria-invalid', 'true');
  await page.getByLabel('Live address').fill('https://example.com/shop');
  await page.getByLabel('Missing files from the live site').click();
  await page.getByLabel('Live folder').fill('/home/acct/public_html/shop');
  await page.getByLabel('How it runs PHP').selectOption('PHP-FPM');
  await expect(page.getByLabel('Changed lines')).toContainText('RoostHostPhp fpm');
  await app.button('Apply').click();
  await expect(page.getByLabel('Pending change')).toBeHidden();
  await page.getByLabel('How it runs PHP').scrollIntoViewIfNeeded();
  await app.inspect('your-host');
  expect(workspace.user.read('roost/sites/shop.conf')).toMatch(
    /RoostLiveUrl https:\/\/example.com\/shop\/\s+RoostLiveFolder \/home\/acct\/public_html\/shop\s+RoostLiveFiles On\s+RoostHostPhp fpm/,
  );
  await app.button('Open').click();
  await expect.poll(opened).toEqual([`${workspace.urlOf('shop')}/shop/`]);
});

test('a save that renames a WordPress keeps its address, and says so', async ({ workspace, launch }) => {
  await workspace.site('blog', { 'index.php': '', 'wp-config.php': '<?php' });
  const app = await launch();
  await app.openSite('blog', 'Configuration');
  await expect(app.editor).toContainText('ServerName');
  await app.replaceText(workspace.user.read('roost/sites/blog.conf').replace('blog.localhost', 'diary.localhost'));
  await app.save();
  await expect(app.page.getByText(`${workspace.urlOf('blog')}/ is now its live address`)).toBeVisible();
  await app.editor.press('ControlOrMeta+End');
  await expect(app.editor).toContainText(`RoostLiveUrl ${workspace.urlOf('blog')}/`);
});
