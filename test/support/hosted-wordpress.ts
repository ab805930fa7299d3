// A WordPress as its owner downloads it from a host: the folder, and a dump made by the host's own mysqldump.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { copyPackage, tempFolder } from './folders.ts';
import { startProcess } from './processes.ts';
import { findProgram } from './programs.ts';

export const WORDPRESS_NEEDS = [
  '/usr/share/wordpress',
  'php',
  'php-fpm',
  'mariadbd',
  'mariadb-install-db',
  'mariadb-dump',
];

export const ADMIN_PASSWORD = 'a long enough pass phrase 7!';

const CONFIGURATION = `<?php
define('DB_NAME', 'acct_blog');
define('DB_USER', 'acct_writer');
define('DB_PASSWORD', 'the ho$t\\'s own');
define('DB_HOST', 'localhost');
define('DB_CHARSET', 'utf8mb4');
define('DB_COLLATE', '');
define('WP_HTTP_BLOCK_EXTERNAL', true);
define('AUTOMATIC_UPDATER_DISABLED', true);
$table_prefix = 'wpx_';
if (!defined('ABSPATH')) define('ABSPATH', __DIR__ . '/');
require_once ABSPATH . 'wp-settings.php';
`;

/** Refuses, and notes, any request of WordPress's that would leave this machine. */
const guard = (log: string) => `<?php
add_filter('pre_wp_mail', '__return_true');
add_action('requests-requests.before_request', function ($url) {
  if (preg_match('~^https?://(127\\.0\\.0\\.1|[\\w.-]+\\.localhost):~', $url)) return;
  if (PHP_SAPI !== 'cli') file_put_contents('${log}', "$url\\n", FILE_APPEND);
  throw new Requests_Exception('Offline.', 'offline');
}, PHP_INT_MAX);`;

const THEME = `<!doctype html><html><head><meta charset="utf-8"><?php wp_head(); ?></head><body>
<?php wp_list_pages(); while (have_posts()) { the_post(); the_title('<h1><a href="' . get_permalink() . '">', '</a></h1>'); the_content(); } wp_footer(); ?>
</body></html>`;

const rules = ({ protocol, host, pathname }: URL) => `RewriteEngine On
${protocol === 'https:' ? `RewriteCond %{HTTPS} off [OR]\nRewriteCond %{HTTP_HOST} !^www\\. [NC]\nRewriteRule ^ https://${host}%{REQUEST_URI} [L,R=301]` : ''}
# BEGIN WordPress
<IfModule mod_rewrite.c>
RewriteBase ${pathname}
RewriteRule ^index\\.php$ - [L]
RewriteCond %{REQUEST_FILENAME} !-f
RewriteCond %{REQUEST_FILENAME} !-d
RewriteRule . ${pathname}index.php [L]
</IfModule>
# END WordPress
`;

const installer = ({ protocol, host, pathname, href }: URL) => `<?php
$_SERVER = ['HTTP_HOST' => '${host}', 'REQUEST_URI' => '${pathname}', 'HTTPS' => '${protocol === 'https:' ? 'on' : 'off'}'] + $_SERVER;
define('WP_INSTALLING', true);
define('WP_SITEURL', rtrim('${href}', '/'));
require 'wp-load.php';
require 'wp-admin/includes/upgrade.php';
wp_install('Hosted', 'admin', 'admin@example.com', true, '', '${ADMIN_PASSWORD}');
update_option('permalink_structure', '/%postname%/');
delete_option('rewrite_rules');
update_option('show_avatars', 0);
// A welcome that is closed before the editor has fetched these comes back.
update_user_meta(1, 'wpx_persisted_preferences', ['core/edit-post' => ['welcomeGuide' => false], '_modified' => gmdate('c')]);
for ($post = 1; $post <= 9; $post++) wp_insert_post(['post_status' => 'publish', 'post_author' => 1, 'post_title' => "Café $post 🐦",
  'post_content' => str_repeat('<p>' . str_repeat('Some words. ', 30) . '<a href="${href}hello-world/">Greeting</a></p>', 10)]);`;

async function succeed(command: string[], cwd?: string): Promise<string> {
  const { status, stdout, stderr } = await startProcess(command, { cwd }).finished;
  if (status !== 0) throw new Error(`${command[0]} failed: ${stdout}${stderr}`);
  return stdout;
}

/** Installs it at `url`, in `folder`. The dump is written beside that, and `escapes` lists its refused requests. */
export async function downloadWordPress(folder: string, url: string) {
  const [dump, log] = [`${folder}.sql`, `${folder}-escapes.log`];
  copyPackage('/usr/share/wordpress', folder, /\/(?:\.htaccess|wp-config\.php)$/);
  const files = {
    'wp-config.php': CONFIGURATION,
    '.htaccess': rules(new URL(url)),
    'wp-content/mu-plugins/stay-here.php': guard(log),
    // WordPress 6.1's default theme, which Debian packs apart.
    'wp-content/themes/twentytwentythree/style.css': '/* Theme Name: Plain */',
    'wp-content/themes/twentytwentythree/index.php': THEME,
  };
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  fs.writeFileSync(log, '');

  const host = tempFolder({ 'install.php': installer(new URL(url)) });
  const socket = path.join(host.path, 'db.sock');
  const options = [
    '--no-defaults',
    `--datadir=${host.path}/data`,
    `--tmpdir=${host.path}`,
    `--user=${os.userInfo().username}`,
    '--innodb-log-file-size=4M',
  ];
  await succeed(['mariadb-install-db', ...options, '--auth-root-authentication-method=normal', '--skip-test-db']);
  const server = startProcess([findProgram('mariadbd') ?? '', ...options, '--skip-networking', `--socket=${socket}`]);
  try {
    let isOver = false;
    void server.finished.then(() => (isOver = true));
    while (!isOver && !server.output().includes('ready for connections')) await sleep(25);
    const client = ['--no-defaults', `--socket=${socket}`, '-uroot'];
    const account = `CREATE DATABASE acct_blog; GRANT ALL ON acct_blog.* TO acct_writer@localhost IDENTIFIED BY "the ho$t's own"`;
    await succeed(['mariadb', ...client, '-e', account]);
    await succeed(['php', '-d', `mysqli.default_socket=${socket}`, path.join(host.path, 'install.php')], folder);
    await succeed(['mariadb-dump', ...client, `--result-file=${dump}`, 'acct_blog']);
  } finally {
    await server.stop();
    host.remove();
  }
  return { dump, escapes: () => fs.readFileSync(log, 'utf8') };
}
