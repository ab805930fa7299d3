import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { mainDatabase, readProjectConfiguration } from '../../../core/workspace/project/configuration.ts';
import { productionWarnings } from '../../../core/workspace/project/production.ts';
import { tempFolder } from '../../support/folders.ts';

async function read(files: Record<string, string | Buffer>, root = '.') {
  const folder = tempFolder(files);
  onTestFinished(() => folder.remove());
  const configuration = await readProjectConfiguration({
    folder: folder.path,
    documentRoot: path.join(folder.path, root),
  });
  const place = ({ file = '', line = 0 }) => `${path.relative(folder.path, file)}:${line}`;
  const database = mainDatabase(configuration);
  return {
    database: database && { ...database, place: place(database) },
    warnings: productionWarnings(configuration).map((one) => `${place(one)} ${one.message}`),
  };
}

const SHOP = { host: 'db.example.com', name: 'shop', user: 'ann', password: 's3#cret' };

const WP_CONFIG = `<?php
// define('DB_HOST', 'old.example.com');
/* define('DB_NAME', 'old');
*/ define( "DB_NAME", "shop" ); # the name
define('DB_USER', 'ann'); define('DB_PASSWORD', 's3#cret');
define('DB_HOST',
  'db.' . 'example.com');
define('DB_HOST', 'too-late.example.com');
require_once ABSPATH . 'wp-settings.php';`;

describe('the database is found', () => {
  test.each<[string, Record<string, string | Buffer>, string, string?]>([
    ['in wp-config.php', { 'wp-config.php': WP_CONFIG }, 'wp-config.php:7'],
    [
      'in wp-config.php as Notepad saves it',
      { 'wp-config.php': Buffer.from(`\ufeff${WP_CONFIG.replaceAll('\n', '\r\n')}`, 'utf16le') },
      'wp-config.php:7',
    ],
    ['one folder above WordPress', { 'wp-config.php': WP_CONFIG, 'www/wp-load.php': '' }, 'wp-config.php:7', 'www'],
    [
      'where WordPress has a folder of its own',
      { 'index.php': "<?php require __DIR__ . '/cms/wp-blog-header.php';", 'cms/wp-config.php': WP_CONFIG },
      'cms/wp-config.php:7',
    ],
    [
      'in a file that wp-config.php includes if it is there',
      {
        'wp-config.php': `<?php if (file_exists(dirname(__FILE__) . '/local.php')) { include __DIR__ . '/local.php'; }
          else { define('DB_HOST', 'never.example.com'); }`,
        'local.php': WP_CONFIG,
      },
      'local.php:7',
    ],
    [
      "in Bedrock's .env",
      {
        '.env': "DB_NAME='shop'\nDB_USER='ann'\nDB_PASSWORD='s3#cret'\nDB_HOST='db.example.com'",
        'web/wp-config.php': "<?php require_once dirname(__DIR__) . '/config/application.php';",
        'config/application.php': `<?php Config::define('DB_NAME', env('DB_NAME')); Config::define('DB_USER', env('DB_USER'));
          Config::define('DB_PASSWORD', env('DB_PASSWORD')); Config::define('DB_HOST', env('DB_HOST') ?: 'localhost');`,
      },
      '.env:4',
      'web',
    ],
    [
      "in Laravel's .env, and not in the connections that it doesn't use",
      {
        artisan: '',
        '.env': `DOMAIN=example.com\nDB_CONNECTION=mysql\n\nexport DB_HOST = db.\${DOMAIN} # live\nDB_DATABASE=shop\nDB_USERNAME=ann\nDB_PASSWORD="s3#cret"\nREDIS_HOST=cache.example.com`,
        '.env.local': 'DB_HOST=localhost',
        'config/database.php': `<?php return ['default' => env('DB_CONNECTION', 'sqlite'), 'connections' => [
          'pgsql' => ['driver' => 'pgsql', 'host' => 'pg.example.com']]];`,
      },
      '.env:4',
      'public',
    ],
    [
      "in Laravel's cached configuration, which outranks .env",
      {
        '.env': 'DB_HOST=127.0.0.1\nDB_DATABASE=other',
        'bootstrap/cache/config.php': `<?php return array('database' => array('default' => 'mysql', 'connections' => array(
          'mysql' => array('url' => NULL, 'host' => 'db.example.com', 'database' => 'shop', 'username' => 'ann', 'password' => 's3#cret', 'unix_socket' => ''))));`,
      },
      'bootstrap/cache/config.php:2',
    ],
    [
      "in Symfony's URL",
      {
        '.env': 'DATABASE_URL="postgresql://app:x@127.0.0.1:5432/app"',
        '.env.local': '\nDATABASE_URL="mysql://ann:s3%23cret@db.example.com:3306/shop?serverVersion=8.0"',
      },
      '.env.local:2',
    ],
    [
      "in Drupal's settings",
      {
        'sites/default/settings.php': `<?php $databases = [];
          if (file_exists($app_root . '/' . $site_path . '/settings.local.php')) { include $app_root . '/' . $site_path . '/settings.local.php'; }`,
        'sites/default/settings.local.php': `<?php $databases['default']['default'] = ['database' => 'shop', 'username' => 'ann',
          'password' => 's3#cret', 'host' => 'db.example.com', 'driver' => 'mysql'];`,
      },
      'sites/default/settings.local.php:2',
    ],
    [
      "in Joomla's class",
      {
        'configuration.php': `<?php class JConfig { public $dbtype = 'mysqli'; public $user = 'ann'; public $password = 's3#cret';
          public $host = 'db.example.com'; public $db = 'shop'; public $ftp_host = 'ftp.example.com';
          public $mailer = 'mail'; public $smtphost = 'smtp.example.com'; }`,
      },
      'configuration.php:2',
    ],
    [
      'in CodeIgniter 3',
      {
        'application/config/database.php': `<?php defined('BASEPATH') OR exit('No');
          $db['default'] = array('dsn' => '', 'hostname' => 'db.example.com', 'username' => 'ann', 'password' => 's3#cret', 'database' => 'shop');`,
      },
      'application/config/database.php:2',
    ],
    [
      "in CodeIgniter 4's .env",
      {
        '.env': ['hostname = db.example.com', 'database = shop', 'username = ann', "password = 's3#cret'"]
          .map((line) => `database.default.${line}`)
          .join('\n'),
        'app/Config/Database.php': "<?php class Database { public array $default = ['hostname' => 'x.example.com']; }",
      },
      '.env:1',
    ],
    [
      'in PrestaShop',
      {
        'app/config/parameters.php': `<?php return array('parameters' => array('database_host' => 'db.example.com', 'database_port' => '',
          'database_name' => 'shop', 'database_user' => 'ann', 'database_password' => 's3#cret', 'mailer_host' => '127.0.0.1'));`,
      },
      'app/config/parameters.php:1',
    ],
    [
      'in PrestaShop 1.6',
      {
        'config/settings.inc.php': `<?php define('_DB_SERVER_', 'db.example.com'); define('_DB_NAME_', 'shop');
          define('_DB_USER_', 'ann'); define('_DB_PASSWD_', 's3#cret');`,
      },
      'config/settings.inc.php:1',
    ],
    [
      'in Magento',
      {
        'app/etc/env.php': `<?php return ['session' => ['redis' => ['host' => 'r.example.com', 'database' => '2']],
          'db' => ['connection' => ['default' => ['host' => 'db.example.com', 'dbname' => 'shop', 'username' => 'ann', 'password' => 's3#cret']]]];`,
      },
      'app/etc/env.php:2',
      'pub',
    ],
    [
      'in plain variables',
      {
        'config.php': `<?php $servername = "db.example.com"; $username = "ann"; $password = "s3#cret"; $dbname = "shop";
          $link = new mysqli($servername, $username, $password, $dbname);`,
      },
      'config.php:1',
    ],
    [
      'in a call',
      { 'includes/db.php': "<?php $link = @mysqli_connect('db.example.com', 'ann', 's3#cret', 'shop') or die('No');" },
      'includes/db.php:1',
    ],
    [
      "in PDO's DSN",
      {
        'db.php': `<?php const NAME = 'shop'; $where = 'db.example.com';
          function open() { try { return new \\PDO("mysql:host={$where};dbname=" . NAME, 'ann', 's3#cret'); } catch (Exception $e) {} }`,
      },
      'db.php:2',
    ],
  ])('%s', async (_, files, place, root) => {
    const { database, warnings } = await read(files, root);
    expect(database).toMatchObject({ ...SHOP, place });
    expect(warnings).toEqual([
      expect.stringContaining(`${place} This line names a database on another machine, db.example.com.`),
    ]);
    expect(warnings.join()).not.toContain('cret');
  });
});

test('of branches that the request decides, the local database is taken and the other warned of', async () => {
  const { database, warnings } = await read({
    'wp-config.php': `<?php if ($_SERVER['HTTP_HOST'] === 'www.example.com') {
      define('DB_NAME', 'live'); define('DB_HOST', 'db.example.com');
    } else { define('DB_NAME', 'mine'); define('DB_HOST', '127.0.0.1:3307'); }`,
  });
  expect(database).toMatchObject({ name: 'mine', host: '127.0.0.1', port: 3307 });
  expect(warnings).toEqual([expect.stringMatching(/^wp-config.php:2 .*db.example.com/)]);
});

test.each([
  ...['localhost', 'LOCALHOST:3307', '127.0.0.1', '127.0.1.1:3306', '::1', '[::1]:3306', 'p:localhost', ''].map(
    (host) => `DB_HOST=${host}`,
  ),
  'DB_HOST=localhost:/tmp/mysql.sock',
  'DB_HOST=:/tmp/mysql.sock',
  'DB_HOST=/tmp/mysql.sock',
  'DB_HOST=db.example.com\nDB_SOCKET=/tmp/mysql.sock',
  '# DB_HOST=db.example.com',
  'DB_HOST=db.example.com\nDB_HOST=localhost',
  'DB_CONNECTION=sqlite\nDB_HOST=db.example.com',
  'NOTE="one\nDB_HOST=db.example.com\n"',
  'DATABASE_URL="sqlite:///%kernel.project_dir%/var/data.db"',
  'DATABASE_URL=mysql://ann:p@ss/word@localhost/shop',
  'FEEDBACK_HOST=example.com\nPUSHER_HOST=example.com\nHOST=example.com\nIMAP_MAIL_HOST=example.com',
  'MAIL_MAILER=log\nMAIL_HOST=smtp.example.com',
  'MAIL_DRIVER=sendmail\nMAIL_HOST=smtp.example.com',
  'MAIL_MAILER=smtp\nMAIL_HOST=null',
  'MAIL_MAILER=smtp\nMAIL_HOST=127.0.0.1',
  'MAILER_DSN=null://null',
  'MAILER_DSN=smtp://localhost:1025',
])('%j gets no warning', async (text) => {
  expect((await read({ '.env': text })).warnings).toEqual([]);
});

test.each([
  ['.env', 'MAIL_MAILER=smtp\nMAIL_HOST=smtp.example.com\nMAIL_PASSWORD=secret', 2, 'smtp.example.com'],
  ['.env', 'MAILER_DSN=smtp://ann@example.org:se@cret/1@smtp.example.com:587?from=a@b.org', 1, 'smtp.example.com'],
  ['.env', 'MAILER_DSN="failover(smtp://localhost smtps://a:se?cret@smtp.example.com)"', 1, 'smtp.example.com'],
  ['.env', 'MAILER_DSN=sendgrid+smtp://secret@default', 1, 'sendgrid'],
  [
    'wp-config.php',
    "<?php define('WPMS_ON', true);\ndefine('WPMS_SMTP_HOST', 'ssl://mx.example.com');",
    2,
    'mx.example.com',
  ],
  ['configuration.php', "<?php class JConfig { var $mailer = 'smtp'; var $smtphost = '192.0.2.7'; }", 1, '192.0.2.7'],
  ['config.php', "<?php $mail->isSMTP();\n$mail->Host = 'smtp.example.com';", 2, 'smtp.example.com'],
])('%s with %j is warned of', async (file, text, line, host) => {
  const { warnings } = await read({ [file]: text });
  expect(warnings).toEqual([
    expect.stringContaining(`${file}:${line} This line names an SMTP server on another machine, ${host}.`),
  ]);
  expect(warnings.join()).not.toContain('cret');
});

test('a database of another kind is warned of, and is not one that Roost could hold', async () => {
  const { database, warnings } = await read({ '.env': 'DB_CONNECTION=pgsql\nDB_HOST=pg.example.com\nDB_DATABASE=a' });
  expect(database).toBeUndefined();
  expect(warnings).toHaveLength(1);
});

test('files that are no PHP, that include each other, or that nest without end do no harm', async () => {
  const { database } = await read({
    'wp-config.php': `<?php define('DB_NAME', 'shop'); include 'config.php'; }}} define(`,
    'config.php': "<?php include 'wp-config.php';",
    'db.php': `<?php $a = ${'['.repeat(50_000)}`,
    'database.php': Buffer.from([0, 255, 254, 60, 63, 0]),
    '.env/': '',
  });
  expect(database).toMatchObject({ name: 'shop', host: 'localhost' });
});
