import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { readWordPressAddress } from '../../../core/workspace/project/host/dump-address.ts';
import { inspectProject } from '../../../core/workspace/project/inspection.ts';
import { tempFolder } from '../../support/folders.ts';

type Files = Record<string, string | Buffer>;

/** Each finding as its value and the places that told it. */
async function found(files: Files, root = '.'): Promise<string[]> {
  const folder = tempFolder({ [`${root}/index.php`]: '<?php', ...files });
  onTestFinished(() => folder.remove());
  const folders = { folder: folder.path, documentRoot: path.join(folder.path, root) };
  const { findings } = await inspectProject(folders, 'http://shop.localhost:8080');
  return findings.map(({ value, places }) =>
    [value, ...places.map(({ file = '', line }) => `${path.relative(folder.path, file)}:${line}`)].join(' '),
  );
}

const rules = (...lines: string[]): Files => ({ '.htaccess': ['RewriteEngine On', ...lines].join('\n') });
const TO_HTTPS = 'RewriteRule ^ https://%{HTTP_HOST}%{REQUEST_URI} [R=301,L]';
const TO_LIVE = 'RewriteRule ^(.*)$ https://www.example.com/$1 [R=301,L]';

describe('rules', () => {
  test.each([
    '%{HTTPS} off',
    '%{HTTPS} !=on',
    '%{SERVER_PORT} ^80$',
    '%{SERVER_PORT} !^443$',
    '%{REQUEST_SCHEME} =http',
    '%{ENV:HTTPS} !on [NC]',
    '%{HTTP:X-Forwarded-Proto} !https',
    `expr "%{HTTPS} == 'off'"`,
  ])('that force https by %s', async (condition) => {
    expect(await found(rules(`RewriteCond ${condition}`, TO_HTTPS))).toEqual(['https://shop.localhost/ .htaccess:3']);
  });

  test.each<[string, Files, string]>([
    [
      'force www',
      rules('RewriteCond %{HTTP_HOST} !^www\\.', 'RewriteRule .* http://www.%{HTTP_HOST}/$0 [R]'),
      'http://www.shop.localhost/ .htaccess:3',
    ],
    [
      'force https and www in one',
      rules(
        'RewriteCond %{REQUEST_URI} !^/\\.well-known/',
        'RewriteCond %{HTTPS} off [OR]',
        'RewriteCond %{HTTP_HOST} !^www\\. [NC]',
        'RewriteCond %{HTTP_HOST} ^(?:www\\.)?(.+)$',
        'RewriteRule ^ https://www.%1%{REQUEST_URI} [L,NE,R=301]',
      ),
      'https://www.shop.localhost/ .htaccess:6',
    ],
    [
      'send every other name to one',
      rules('RewriteCond %{HTTP_HOST} !^www\\.example\\.com$', TO_LIVE),
      'https://www.example.com/ .htaccess:3',
    ],
    [
      'are as cPanel writes them, and leave a local name alone',
      rules(
        'RewriteCond %{HTTP_HOST} ^example\\.com$',
        'RewriteRule ^/?(.*)$ "https\\:\\/\\/www\\.example\\.com\\/$1" [R=301,L]',
      ),
      'https://www.example.com/ .htaccess:3',
    ],
    [
      'force https, and take www off a named domain',
      rules(
        'RewriteCond %{HTTPS} off',
        TO_HTTPS,
        'RewriteCond %{HTTP_HOST} ^www\\.example\\.com',
        'RewriteRule (.*) https://example.com/$1',
      ),
      'https://example.com/ .htaccess:3 .htaccess:5',
    ],
    [
      'name a folder',
      rules('RewriteCond %{SERVER_PORT} 80', 'RewriteRule ^(.*)$ https://example.com/my-shop/$1 [R,L]'),
      'https://example.com/my-shop/ .htaccess:3',
    ],
    [
      "are mod_alias's",
      {
        '.htaccess': `<If "%{HTTP_HOST} != 'example.com' || %{HTTPS} != 'on'">\nRedirect 301 / https://example.com/\n</If>`,
      },
      'https://example.com/ .htaccess:2',
    ],
    ['require TLS', { '.htaccess': 'SSLRequireSSL' }, 'https://shop.localhost/ .htaccess:1'],
    ['have a base', rules('RewriteBase /store'), 'http://shop.localhost/store/ .htaccess:2'],
    ['have a target', rules('RewriteRule ^(.*)$ /a/b/index.php/$1 [L]'), 'http://shop.localhost/a/b/ .htaccess:2'],
    [
      'have a base that a folder of the project is also named for',
      { ...rules('RewriteBase /blog/', 'RewriteRule . /blog/index.php [L]'), 'blog/a.jpg': '' },
      'http://shop.localhost/blog/ .htaccess:2',
    ],
    [
      'have an error page',
      { '.htaccess': 'ErrorDocument 404 /store/errors/404.html', 'errors/404.html': '' },
      'http://shop.localhost/store/ .htaccess:1',
    ],
    [
      'have a base and a domain',
      rules('RewriteBase /store/', 'RewriteCond %{HTTPS} off', 'RewriteRule ^ https://example.com%{REQUEST_URI}'),
      'https://example.com/store/ .htaccess:2 .htaccess:4',
    ],
  ])('that %s', async (_, files, finding) => {
    expect(await found(files)).toEqual([finding]);
  });
});

test.each<[string, Files]>([
  ['no signs', {}],
  [
    'one page that has moved',
    rules('RewriteRule ^old$ https://other.example/new [R]', 'Redirect /a https://other.example/'),
  ],
  ['a front page that has moved', rules('RewriteRule ^$ https://other.example/ [R]')],
  ['a site that has moved', rules(TO_LIVE, 'Redirect 301 / https://www.example.com/')],
  ['one page that needs https', rules('RewriteCond %{HTTPS} off', 'RewriteRule ^login https://%{HTTP_HOST}/login [R]')],
  ['a hotlink rule', rules('RewriteCond %{HTTP_REFERER} !example\\.com', 'RewriteRule .* https://example.com/no.png')],
  ['a rule for robots', rules('RewriteCond %{HTTP_USER_AGENT} !Mozilla', TO_LIVE)],
  ['missing files from elsewhere', rules('RewriteCond %{REQUEST_FILENAME} !-f', TO_LIVE)],
  ['a subdomain that leads elsewhere', rules('RewriteCond %{HTTP_HOST} ^help\\.', TO_LIVE)],
  ['a proxy', rules('RewriteCond %{HTTPS} off', 'RewriteRule (.*) https://api.example.com/$1 [P]')],
  ['no www', rules('RewriteCond %{HTTP_HOST} ^www\\.(.+)', 'RewriteRule ^ http://%1%{REQUEST_URI} [R]')],
  ['rules in comments', rules('# RewriteCond %{HTTPS} off', `# ${TO_HTTPS}`, '#RewriteBase /a/')],
  ['rules that are off', { '.htaccess': `RewriteBase /a/\nRewriteCond %{HTTPS} off\n${TO_HTTPS}` }],
  ['a base that it has', { ...rules('RewriteBase /public/'), 'public/index.php': '' }],
  ['a redirect to a neighbour', rules('RewriteRule ^forum$ /board/index.php [R]')],
  ['a stale error page', rules('RewriteRule . /index.php', 'ErrorDocument 404 /old/index.php')],
  ['a bad pattern', rules('RewriteCond %{HTTPS} !(', TO_HTTPS, 'RewriteRule', '<If', 'Redirect')],
  ['APP_URL at localhost', { '.env': 'APP_URL=http://localhost' }],
  ["APP_URL at artisan's port", { '.env': 'APP_URL=http://localhost:8000\nASSET_URL=https://cdn.example.com' }],
  ['its address in Roost', { 'wp-config.php': "<?php define('WP_HOME', 'http://shop.localhost:8080');" }],
  [
    'an address that follows the request',
    { 'wp-config.php': "<?php define('WP_HOME', 'https://' . $_SERVER['HTTP_HOST']);" },
  ],
  ['a host path that it lacks', { '.htaccess': 'AuthUserFile /home/acct/.htpasswds/passwd' }],
])('a project with %s gets nothing', async (_, files) => {
  expect(await found(files)).toEqual([]);
});

const options = (table: string, siteurl: string, home = siteurl): string =>
  `INSERT INTO \`${table}\` VALUES (1,'siteurl','${siteurl}','yes'),\n(2,\t'home', '${home}', 'yes');\n`;
const WORDPRESS = { 'wp-config.php': "<?php define('DB_NAME', 'a'); $table_prefix = 'x7_';" };

test.each<[string, Files, string]>([
  ['APP_URL', { '.env': '\nAPP_URL="https://app.example.com"' }, 'https://app.example.com/ .env:2'],
  ["XAMPP's folder", { '.env': 'APP_URL=http://localhost/a/public' }, 'http://localhost/a/public/ .env:1'],
  [
    'a base URL',
    { 'application/config/config.php': "<?php $config['base_url'] = 'http://shop.test/';" },
    'http://shop.test/ application/config/config.php:1',
  ],
  [
    'APP_URL as the rules correct it',
    { '.env': 'APP_URL=http://example.com', ...rules('RewriteCond %{HTTPS} off', TO_HTTPS) },
    'https://example.com/ .env:1 .htaccess:3',
  ],
  [
    'the table with the prefix',
    {
      ...WORDPRESS,
      'a.sql.gz': gzipSync(
        options('wp_options', 'http://old.example') + options('x7_options', 'http://localhost:8888'),
      ),
    },
    'http://localhost:8888/ a.sql.gz:4',
  ],
  [
    "a network's main site",
    {
      ...WORDPRESS,
      'db/a.sql': options('wp_2_options', 'http://a.example/two') + options('wp_options', 'http://a.example'),
    },
    'http://a.example/ db/a.sql:4',
  ],
  [
    'WP_HOME, ahead of the dump',
    {
      'wp-config.php': '<?php define("WP_HOME", "https://b.example/x");',
      'a.sql': options('wp_options', 'http://a.example'),
    },
    'https://b.example/x/ wp-config.php:1',
  ],
  [
    'home, where WordPress has a folder of its own',
    {
      'index.php': "<?php require './wp/wp-blog-header.php';",
      'wp/wp-config.php': '',
      'a.sql': options('wp_options', 'https://a.example/wp', 'https://a.example'),
    },
    'https://a.example/ a.sql:2',
  ],
  [
    'siteurl, where only that folder was copied',
    { ...WORDPRESS, 'wp-load.php': '', 'a.sql': options('x7_options', 'https://a.example/wp', 'https://a.example') },
    'https://a.example/wp/ a.sql:1',
  ],
])('the address is %s', async (_, files, finding) => {
  expect(await found(files)).toEqual([finding]);
});

test.each([1, 7, 600])('a dump in pieces of %i is read only as far as its address', async (size) => {
  const post = `INSERT INTO wp_comments VALUES (1,'Try (1,\\'home\\',\\'http://no.example\\')','home','http://no.example');\n`;
  const text = `${'-- padding\n'.repeat(200)}${post}${options('wp_options', 'https://a.example/wp', 'https://a.example')}`;
  async function* pieces(): AsyncIterable<string> {
    for (let at = 0; at < text.length; at += size) yield text.slice(at, at + size);
    throw new Error('It read on.');
  }
  expect(await readWordPressAddress('a.sql', pieces(), undefined)).toEqual({
    siteurl: { value: 'https://a.example/wp', file: 'a.sql', line: 202 },
    home: { value: 'https://a.example', file: 'a.sql', line: 203 },
  });
});

test.each<[Files, string, string?]>([
  [{ '.htaccess': "php_value auto_prepend_file '/home/a/www/waf.php'", 'waf.php': '' }, '/home/a/www .htaccess:1'],
  [
    { '.user.ini': '; auto_prepend_file = /x/y/waf.php\nauto_prepend_file = "/srv/a b/waf.php" ; on', 'waf.php': '' },
    '/srv/a b .user.ini:2',
  ],
  [
    { 'admin/.htaccess': 'AuthUserFile /home/a/www/admin/.htpasswd', 'admin/.htpasswd': '', '.htpasswd': '' },
    '/home/a/www admin/.htaccess:1',
  ],
  [{ '.htaccess': 'AuthUserFile C:\\xampp\\htdocs\\a\\.htpasswd', '.htpasswd': '' }, 'C:/xampp/htdocs/a .htaccess:1'],
  [
    { '.htaccess': 'RewriteCond /home/a/www/cache/%{HTTP_HOST}/index.html -f', 'cache/': '' },
    '/home/a/www .htaccess:1',
  ],
  [
    { 'public_html/.htaccess': 'AuthUserFile /home/a/.htpasswd', '.htpasswd': '' },
    '/home/a/public_html public_html/.htaccess:1',
    'public_html',
  ],
])('the live folder of %j', async (files, finding, root) => {
  expect(await found(files, root)).toEqual([finding]);
});
