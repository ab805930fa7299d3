// An import carries the user's sites, and not what the old stack came with.
import { expect, test } from 'vitest';
import type { ImportReport } from '../../core/control/api.ts';
import { describeWith } from '../support/suites.ts';
import { apache, workspaceWith } from '../support/transfer.ts';

const granted = (folder: string) => `<Directory "${folder}">\nRequire all granted\n</Directory>`;
const aliased = (url: string, folder: string) => `Alias ${url} "${folder}"\n${granted(folder)}`;
const CLOSED = '<Directory />\nAllowOverride none\nRequire all denied\n</Directory>';

async function imported(files: Record<string, string>, file = Object.keys(files)[0]) {
  const workspace = await workspaceWith(files);
  const report: ImportReport = JSON.parse(await workspace.succeed('import', file, '--json'));
  return {
    workspace,
    report,
    names: report.sites.map(({ name }) => name),
    leftOut: report.leftOut.map(({ message }) => message).join('\n'),
    siteText: (name: string) => workspace.folder.read(`home/sites/${name}.conf`),
  };
}

const XAMPP = {
  'stack/apache/conf/httpd.conf': String.raw`${CLOSED}
DocumentRoot "@/stack/htdocs"
${granted('@/stack/htdocs')}
<Files ".ht*">
  Require all denied
</Files>
ScriptAlias /cgi-bin/ "@/stack/cgi-bin/"
RequestHeader unset Proxy early
# The stack's pages
${aliased('/error/', '@/stack/apache/error/')}
ErrorDocument 404 /error/HTTP_NOT_FOUND.html.var
ErrorDocument 500 /error/500.html
${aliased('/icons/', '@/stack/apache/icons/')}
AliasMatch ^/manual(?:/(?:de|en))?(/.*)?$ "@/stack/apache/manual$1"
${aliased('/phpmyadmin', '@/stack/phpMyAdmin/')}
<LocationMatch "^/(?i:(?:xampp|security|phpmyadmin|server-status))">
  Require local
</LocationMatch>
<Location /server-status>
  SetHandler server-status
</Location>
ProxyRequests Off
<Proxy *>
  Require all granted
</Proxy>
ProxyPass /examples ajp://127.0.0.1:8009/examples smax=0
SetEnv PHPRC "\\xampp\\php"
SetEnv TMP "\\xampp\\tmp"
LoadFile "C:/xampp/php/php8ts.dll"
PHPINIDir "C:/xampp/php"
<FilesMatch "\.php$">
  SetHandler application/x-httpd-php
</FilesMatch>
AddType text/html .php .phps
ScriptAlias /php-cgi/ "C:/xampp/php/"

# Mine
SetEnv STAGE mine
${aliased('/assets', '@/stack/assets')}
ErrorDocument 403 /assets/closed.html
AddType application/x-httpd-php .php .page
<LocationMatch "^/(private|phpmyadmin)">
  Require all denied
</LocationMatch>
${granted('@/projects')}

<VirtualHost *:80>
  ServerName dummy-host.example.com
  DocumentRoot "@/stack/htdocs/dummy-host.example.com"
</VirtualHost>
<VirtualHost *:80>
  ServerName shop.test
  DocumentRoot "@/projects/shop"
  Alias /icons "@/projects/shop/art"
  <Directory "@/projects/shop">
    ErrorDocument 401 /error/XAMPP_FORBIDDEN.html.var
  </Directory>
</VirtualHost>
`,
  'stack/apache/error/500.html': 'Old page',
  'stack/cgi-bin/printenv.pl': '',
  'stack/assets/closed.html': 'Closed',
  'stack/htdocs/index.php': "<?php header('Location: /dashboard/');",
  'stack/htdocs/dashboard/index.html': '',
  'stack/htdocs/blog/index.html': 'Blog',
  'projects/shop/examples/index.html': 'Examples',
  'projects/shop/art/a.txt': 'Art',
};

test("the stack's proxy, tools, error pages and PHP are reported, and the user's server-wide lines still count", async () => {
  const { workspace, names, leftOut, siteText } = await imported(XAMPP);
  expect(names).toEqual(['htdocs', 'shop']);
  const stock = ['ajp:', '/error/', 'manual', 'php8ts', 'PHPRC', 'TMP', 'PHPINIDir', 'cgi-bin', 'status', 'Proxy'];
  for (const word of stock) {
    expect(siteText('shop')).not.toContain(word);
    expect(leftOut).toContain(word);
  }
  expect(leftOut).toMatch(/dummy-host.* one of Apache's examples/);
  expect(siteText('shop')).not.toMatch(/phpMyAdmin|stack's pages|SetHandler/);
  expect(siteText('shop')).toMatch(/# Mine\s+SetEnv STAGE mine[^]*\.php \.page/);

  await workspace.start();
  expect((await workspace.get('htdocs', '/blog/')).body).toBe('Blog');
  expect((await workspace.get('shop', '/examples/')).body).toBe('Examples');
  expect((await workspace.get('shop', '/icons/a.txt')).body).toBe('Art');
  expect(await workspace.get('shop', '/private')).toMatchObject({ status: 403, body: 'Closed' });
});

test('a cgi-bin with a script of the user, and error pages of their own, come along', async () => {
  const { siteText } = await imported({
    'MAMP/conf/apache/httpd.conf': `DocumentRoot "@/sites"
Alias /favicon.ico "@/MAMP/bin/favicon.ico"
${aliased('/MAMP', '@/MAMP/bin/mamp')}
${aliased('/error', '@/mine/error')}
ErrorDocument 404 /error/missing.html
ScriptAlias /cgi-bin/ "@/MAMP/cgi-bin/"
DefaultType text/plain
`,
    'MAMP/cgi-bin/guestbook.pl': '',
  });
  expect(siteText('sites')).toMatch(/ErrorDocument 404[^]*Alias \/error[^]*ScriptAlias/);
  expect(siteText('sites')).not.toMatch(/favicon|bin\/mamp|DefaultType/);
});

test.each([
  [{ 'www/index.php': '<a href="https://laragon.org/docs">' }, ['shop']],
  [{ 'www/index.php': '<?php echo "Mine";' }, ['www', 'shop']],
  [{ 'www/index.html': '<h1>It works!</h1>', 'www/blog/': '' }, ['www', 'shop']],
])('a default host with %j gives the sites %j', async (files, expected) => {
  const { names } = await imported({
    'httpd.conf': `DocumentRoot "@/www"
<VirtualHost _default_:80>
${granted('@/www')}
</VirtualHost>
<VirtualHost _default_:443>
  ServerName www.example.com:443
  DocumentRoot "C:/Apache24/htdocs"
</VirtualHost>
<VirtualHost *:80>
  ServerName shop.test
  DocumentRoot "@/shop"
</VirtualHost>
`,
    ...files,
  });
  expect(names).toEqual(expected);
});

const WAMP = {
  'wamp/bin/apache/2.4/conf/httpd.conf': `Define INSTALL_DIR @/wamp
${CLOSED}
${granted('${INSTALL_DIR}/www/')}
${granted('@/clients/*/public')}
Include conf/extra/httpd-vhosts.conf
`,
  'wamp/bin/apache/2.4/conf/extra/httpd-vhosts.conf': `<VirtualHost *:80>
  ServerAlias *.projects.test
  VirtualDocumentRoot "\${INSTALL_DIR}/www/%-3+/"
</VirtualHost>
<VirtualHost *:80>
  ServerName work.test
  ServerAlias *.test
  VirtualDocumentRoot "@/clients/site-%1/public"
</VirtualHost>
`,
  'wamp/www/blog/index.html': 'Blog',
  'clients/site-acme/public/index.html': 'Acme',
};

test('a host that picks its folder by name gets the sections that grant those folders', async () => {
  const { workspace, names } = await imported(WAMP);
  expect(names).toEqual(['projects', 'work']);
  await workspace.start();
  expect((await workspace.get('', '/', { headers: { Host: 'blog.projects.test' } })).body).toBe('Blog');
  expect((await workspace.get('', '/', { headers: { Host: 'acme.test' } })).body).toBe('Acme');
});

test('a file of virtual hosts that lacks a variable points at httpd.conf', async () => {
  const [main, part] = Object.keys(WAMP);
  const { workspace, report } = await imported(WAMP, part);
  expect(report.sites[0].changes.find((line) => line.startsWith('${INSTALL_DIR}'))).toContain(workspace.at(main));
});

describeWith(['apache2'], 'what was imported', () => {
  test.each([
    ['shop', XAMPP],
    ['projects', WAMP],
  ])('exports as a file that Apache takes: %s', async (name, files) => {
    const { workspace } = await imported(files);
    const { text, modules } = JSON.parse(await workspace.succeed('export', name, '--json'));
    await apache(workspace, text, [], '-t');
    expect(await apache(workspace, text, modules, '-S')).toContain(`${name}.localhost`);
  });
});
