import fs from 'node:fs';
import { expect, test } from 'vitest';
import type { ExportedSite, ImportReport } from '../../core/control/api.ts';
import { describeWith } from '../support/suites.ts';
import { apache, workspaceWith } from '../support/transfer.ts';
import { makeWorkspace } from '../support/workspace.ts';

const XAMPP = {
  'xampp/apache/conf/httpd.conf': `Define SRVROOT "@/xampp/apache"
ServerRoot "\${SRVROOT}"
Listen 80
LoadModule ssl_module modules/mod_ssl.so
LoadModule dir_module modules/mod_dir.so
ServerName localhost:80
<Directory />
    Require all denied
</Directory>
DocumentRoot "@/xampp/htdocs"
<Directory "@/xampp/htdocs">
    AllowOverride All
    Require all granted
</Directory>
<Directory "@/unused">
    Require all granted
</Directory>
<IfModule dir_module>
    DirectoryIndex home.html
</IfModule>
<IfModule !dir_module>
    Header set X-Never yes
</IfModule>
Include conf/extra/*.conf
Include conf/gone.conf
Include conf/httpd.conf
`.replaceAll('\n', '\r\n'),
  'xampp/apache/conf/extra/httpd-vhosts.conf': `# The shop, for the café
<VirtualHost *:80>
    ServerName www.shop.test
    ServerAlias *.shop.test *
    DocumentRoot ../htdocs/shop
    ErrorLog "|bin/rotatelogs.exe logs/shop 1M"
    # Old links still work.
    Redirect 301 /old /new
    CacheEnable disk /
    CheckSpelling On
</VirtualHost>
<IfModule ssl_module>
<VirtualHost *:443>
    ServerName www.shop.test:443
    DocumentRoot "@/xampp/htdocs/shop"
    SSLEngine on
    SSLCertificateFile conf/ssl.crt/server.crt
</VirtualHost>
</IfModule>
`,
  'xampp/htdocs/home.html': 'Dashboard',
  'xampp/htdocs/shop/home.html': 'Shop',
  'xampp/htdocs/shop/.env': 'secret',
  'xampp/htdocs/shop/.htaccess': 'Header set X-From htaccess',
};

test("XAMPP's sites come over with what they inherit and their comments, and the report says the rest", async () => {
  const workspace = await workspaceWith(XAMPP);
  const sources = () => Object.keys(XAMPP).map((name) => workspace.folder.read(name));
  const before = sources();
  const { api } = await workspace.start();
  const file = workspace.at('xampp/apache/conf/httpd.conf');
  const preview = await api.importSites({ file, dryRun: true });
  expect(fs.readdirSync(workspace.at('home/sites'))).toEqual(['welcome.conf']);

  const report = await api.importSites({ file });
  expect(report).toEqual(preview);
  expect(report.sites.map(({ name }) => name)).toEqual(['htdocs', 'shop']);
  expect(report.sites[1].changes.join('\n')).toMatch(/alias \* is dropped[^]*CacheEnable[^]*mod_speling/);
  const vhosts = workspace.at('xampp/apache/conf/extra/httpd-vhosts.conf');
  for (const [place, line, words] of [
    [vhosts, 9, 'mod_cache'],
    [file, 15, 'no site serves'],
    [file, 25, 'gone.conf'],
    [file, 26, 'includes itself'],
    [file, undefined, 'Listen'],
  ] as const) {
    expect(report.leftOut.find((problem) => problem.file === place && problem.line === line)?.message).toContain(words);
  }
  expect(workspace.folder.read('home/sites/shop.conf')).toMatch(/# The shop, for the café\n<V[^]*# Old links still/);

  expect((await workspace.get('htdocs')).body).toBe('Dashboard');
  const shop = await workspace.get('shop');
  expect(shop.body).toBe('Shop');
  expect(JSON.stringify(shop.headers)).toContain('htaccess');
  expect(JSON.stringify(shop.headers)).not.toMatch(/never/i);
  expect((await workspace.get('shop', '/old')).status).toBe(301);
  expect((await workspace.get('shop', '/.env')).status).toBe(403);
  expect((await workspace.get('other', '/', { headers: { Host: 'www.shop.test' } })).body).toBe('Shop');
  expect((await api.listSites()).find(({ name }) => name === 'shop')).toMatchObject({
    status: 'on',
    httpsUrl: expect.any(String),
  });

  expect((await api.importSites({ file })).sites).toEqual([]);
  expect(sources()).toEqual(before);
});

test("Laragon's defines, a macro and MAMP's hosts without names are read, from a folder that has moved", async () => {
  const workspace = await workspaceWith({
    'old/conf/httpd.conf': `ServerRoot "C:/laragon/apache"
IncludeOptional "C:/laragon/apache/sites-enabled/*.conf"
<Macro Site $name>
<VirtualHost *:80>
    ServerName $name.test
    DocumentRoot "@/www/$name"
</VirtualHost>
</Macro>
Use Site wiki
<VirtualHost *:8888>
    DocumentRoot "@/www/Plain"
    AddHandler php-fastcgi .php
    <Directory "@/www/Plain">
        Order deny,allow
        Deny from all
    </Directory>
</VirtualHost>
`,
    'old/sites-enabled/auto.blog.test.conf': `define ROOT "@/www/blog"
define SITE "blog.test"
<VirtualHost *:80>
    DocumentRoot "\${ROOT}"
    ServerName \${SITE}
    <Directory "\${ROOT}">
        Require all granted
    </Directory>
</VirtualHost>
`,
    'www/blog/index.html': 'Blog',
    'www/wiki/index.html': 'Wiki',
    'www/Plain/index.html': 'Plain',
  });
  const report: ImportReport = JSON.parse(await workspace.succeed('import', 'old/conf/httpd.conf', '--json'));
  expect(report).toMatchObject({ sites: [{ name: 'blog' }, { name: 'wiki' }, { name: 'plain' }], leftOut: [] });
  expect(workspace.folder.read('home/sites/plain.conf')).toContain('# Left out: AddHandler php-fastcgi');
  await workspace.start();
  expect([(await workspace.get('blog')).body, (await workspace.get('wiki')).body]).toEqual(['Blog', 'Wiki']);
  expect((await workspace.get('plain')).status).toBe(403);
});

test.each([
  ['missing.conf', 'There is no file'],
  ['folder', 'is not a configuration file'],
  ['open.conf', 'open.conf:1: <VirtualHost> is never closed'],
  ['empty.conf', 'no new site'],
])('importing %s fails with its cause, and adds nothing', async (file, message) => {
  const workspace = await makeWorkspace({ 'folder/': '', 'open.conf': '<VirtualHost *:80>\n', 'empty.conf': '' });
  expect(await workspace.run('import', file)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
  expect(fs.readdirSync(workspace.at('home/sites'))).toEqual(['welcome.conf']);
});

describeWith(['apache2'], 'export', () => {
  test('a new site is served by a stock Apache, and its .htaccess files name their modules', async () => {
    const workspace = await makeWorkspace({
      'my shop/public/index.php': '',
      'my shop/public/.htaccess': '<IfModule mod_rewrite.c>\nRewriteEngine On\n</IfModule>\n',
      'my shop/public/admin/.htaccess': 'ExpiresActive On\nRequire group staff\n',
      'my shop/public/a b.sql': 'SELECT 1;',
      'my shop/.env': 'DB_DATABASE=shop\nAPP_URL=https://www.example.com/shop',
    });
    const host = ['--live-folder', '/home/acct/www', '--live-files', 'on', '--host-php', 'fpm'];
    await workspace.succeed('add', 'my shop', '--name', 'shop', ...host);
    const { modules }: ExportedSite = JSON.parse(await workspace.succeed('export', 'shop', '--json'));
    expect(modules).toEqual(expect.arrayContaining(['authz_groupfile', 'expires', 'php', 'rewrite']));
    const text = await workspace.succeed('export', 'shop');
    expect(text).toContain('a2enmod authz_groupfile expires rewrite');
    expect(text).not.toMatch(/roost_module|Roost[A-Z]|LiveReload|HTTP_PORT/);
    await apache(workspace, text, [], '-t');
    expect(await apache(workspace, text, [], '-S')).toContain('shop.localhost');
  });

  test('a site with HTTPS, a proxy and an include passes -t both without its modules and with them', async () => {
    const workspace = await makeWorkspace({ 'shop/index.html': '', 'home/extra.inc': 'Header set X-Extra yes\n' });
    await workspace.succeed('add', 'shop');
    workspace.edit('home/sites/shop.conf', '</VirtualHost>', '    Include extra.inc\n</VirtualHost>');
    const { api } = await workspace.start();
    const proxies = [{ path: '/api', target: 'http://127.0.0.1:3000' }];
    await api.changeSite({ name: 'shop', changes: { https: true, proxies, php: 'embedded', enabled: false } });
    const { text, modules } = await api.exportSite({ name: 'shop' });
    expect(modules).toEqual(expect.arrayContaining(['headers', 'proxy', 'proxy_http', 'ssl']));
    expect(text).toContain('Header set X-Extra yes');
    expect(text).not.toContain(workspace.home);
    await apache(workspace, text, [], '-t');
    await apache(workspace, text, modules, '-t');

    workspace.folder.write({
      'ssl/certs/shop.crt': 'Only its presence is checked.',
      'ssl/private/shop.key': 'Likewise.',
    });
    const hosts = await apache(workspace, text.replaceAll('/etc/ssl', workspace.at('ssl')), modules, '-S');
    expect(hosts).toMatch(/\*:443 +shop\.localhost/);
    expect(hosts).toMatch(/port 80 namevhost shop\.localhost/);
  });
});
