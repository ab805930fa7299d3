// RoostHostPhp, RoostLiveFolder and hosts' handlers, as someone meets them who has copied a site from its host.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { findProgram } from '../support/programs.ts';
import { describeWith } from '../support/suites.ts';
import { makeWorkspace, type TestWorkspace } from '../support/workspace.ts';

const LIVE = '/home/acct/public_html';
const RAN = '<?php echo "r" . "an";';
const USERS = 'ann:{SHA}5en6G6MezRroT3XKqkdPOmY/BfQ=\n';
const ANN = { headers: { Authorization: `Basic ${btoa('ann:secret')}` } };

const state = (w: TestWorkspace, site: string, ...lines: string[]) =>
  w.edit(
    `home/sites/${site}.conf`,
    '</VirtualHost>',
    `<IfModule roost_module>\n${lines.join('\n')}\n</IfModule>\n</VirtualHost>`,
  );

async function shop(files: Record<string, string>, ...lines: string[]) {
  const w = await makeWorkspace(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [`my shop/${name}`, text])),
  );
  await w.succeed('add', 'my shop', '--name', 'shop');
  // Whatever adding has worked out for itself is not under test here.
  w.folder.write({
    'home/sites/shop.conf': w.folder.read('home/sites/shop.conf').replace(/^ *Roost(?:Live|Host).*\n/gm, ''),
  });
  state(w, 'shop', ...lines);
  return w;
}

async function problems(w: TestWorkspace) {
  const report: { problems: { file: string; line: number; severity: string; message: string }[] } = JSON.parse(
    (await w.run('check', '--json')).stdout,
  );
  return report.problems.map(
    ({ file, line, severity, message }) => `${file.replace(w.at('my shop/'), '')}:${line} ${severity} ${message}`,
  );
}

const body = async (w: TestWorkspace, target = '/') => (await w.get('shop', target)).body;

describe('a check, while the host is unstated', () => {
  const MIXED = {
    'index.php': RAN,
    '.htaccess':
      'php_value memory_limit 99M\n<IfModule mod_php.c>\nphp_flag display_errors on\nHeader set X y\n</IfModule>\n<IfModule !php_module>\nRequire all denied\n</IfModule>\n',
    'uploads/.htaccess': '<IfModule mod_php.c>\nphp_flag engine off\n</IfModule>\n',
    'admin/.user.ini': '; Larger imports\nupload_max_filesize = 64M\n',
  };

  test('warns of each line that PHP-FPM would take otherwise', async () => {
    expect(await problems(await shop(MIXED))).toEqual([
      expect.stringMatching(/^\.htaccess:1 warning .*500.*RoostHostPhp/),
      expect.stringMatching(/^\.htaccess:3 warning .*skips this line.*display_errors/),
      expect.stringMatching(/^\.htaccess:4 warning This line is read here/),
      expect.stringMatching(/^\.htaccess:7 warning This line is skipped here/),
      expect.stringMatching(/^uploads\/\.htaccess:2 warning .*runs the scripts/),
      expect.stringMatching(/^admin\/\.user\.ini:2 warning .*not read.*upload_max_filesize/),
    ]);
  });

  test('is silent once the host is said to have mod_php', async () => {
    expect(await problems(await shop(MIXED, 'RoostHostPhp module'))).toEqual([]);
  });

  test('is silent about a project that has provided for both', async () => {
    const w = await shop({
      'index.php': RAN,
      '.htaccess':
        '<IfModule mod_php.c>\nphp_value assert.active 0\nphp_flag log_errors on\n</IfModule>\n<IfModule mod_php7.c>\nphp_value precision 3\n</IfModule>\n',
      '.user.ini': 'log_errors = On\n',
      'files/.htaccess': 'SetHandler Never_Run\n<IfModule mod_php.c>\nphp_flag engine off\n</IfModule>\n',
      'vendor/.htaccess': 'Require all denied\n<IfModule mod_php.c>\nphp_flag engine off\n</IfModule>\n',
    });
    expect(await problems(w)).toEqual([]);
  });
});

test('bad values are refused with the line', async () => {
  for (const [line, text] of [
    ['RoostHostPhp cgi', 'module or fpm'],
    ['RoostLiveFolder public_html', 'a whole path'],
    ['RoostLiveFolder /', 'every path'],
  ])
    expect(await problems(await shop({ 'index.html': '' }, line))).toEqual([expect.stringContaining(text)]);
});

test('fpm holds for one site, though another has the same folder', async () => {
  const w = await shop({ 'index.html': 'page', '.htaccess': '# Limits\nphp_value memory_limit 99M\n' });
  w.folder.write({
    'home/sites/twin.conf': w.folder.read('home/sites/shop.conf').replace('shop.localhost', 'twin.localhost'),
  });
  state(w, 'shop', 'RoostHostPhp fpm');
  // Old enough for its reading to be kept.
  fs.utimesSync(w.at('my shop/.htaccess'), new Date(0), new Date(0));
  await w.start();
  expect((await w.get('twin')).body).toBe('page');
  const refused = await w.get('shop');
  expect(refused.status).toBe(500);
  expect(refused.body).toMatch(/PHP-FPM.*\.user\.ini.*line 2 of/s);
  expect((await w.get('twin')).body).toBe('page');
});

test('a .user.ini can be edited and checked in the editor, and counts under a live address with a path', async () => {
  const w = await shop(
    {
      'in/index.php': '<?php echo ini_get("precision");',
      '.user.ini': 'precision = 3\n',
      '.htaccess': `RewriteEngine On\nRewriteRule ^page$ ${LIVE}/blog/in/index.php [L]\n`,
    },
    'RoostLiveUrl https://www.example.com/blog/',
    `RoostLiveFolder ${LIVE}/blog`,
    'RoostHostPhp fpm',
  );
  const { api } = await w.start();
  const file = w.at('my shop/.user.ini');
  expect(await body(w, '/blog/page')).toBe('3');
  expect(await api.checkText({ path: file, text: '\nprecision = (' })).toMatchObject([{ file, line: 2 }]);
  const { version } = await api.readFile({ path: file });
  await api.saveFile({ path: file, text: 'precision = 4\n', version });
  expect(await body(w, '/blog/in/')).toBe('4');
});

describe('RoostLiveFolder', () => {
  const rules = (live: string) => `RewriteEngine On
RewriteCond ${live}/cache/$1.html -f
RewriteRule ^(\\w+)$ ${live}/cache/$1.html?from=/a/../b [L]
RewriteCond ${live}_old/cache/one.html -f [OR]
RewriteCond %{REQUEST_FILENAME} ^${live}/secret
RewriteRule ^ - [F]
<If "-f '${live}/cache/one.html' && %{DOCUMENT_ROOT} == '${live}'">
Header set X-If yes
</If>
<IfFile ${live}/cache>
Header set X-File yes
</IfFile>
SetEnv DSN sqlite:${live}/site.db
SetEnv URL https://example.com${LIVE}
SetEnvIf Host . OTHER=${live}_old
RewriteRule ^ - [E=X:${live}/logs]
Header set X-Env "%{DSN}e|%{URL}e|%{OTHER}e|%{X}e"
`;
  const auth = (file: string) => `AuthType Basic\nAuthName x\nAuthUserFile "${file}"\nRequire valid-user\n`;

  test.each([LIVE, 'C:/xampp/htdocs/shop'])('%s leads into the project, by whole segments', async (live) => {
    const files = { 'index.html': '', '.htaccess': rules(live), 'cache/one.html': 'cached', 'secret.txt': '' };
    const w = await shop(files, `RoostLiveFolder ${live}/`);
    await w.start();
    expect(await body(w, '/one')).toBe('cached');
    expect((await w.get('shop', '/two')).status).toBe(404);
    expect((await w.get('shop', '/secret.txt')).status).toBe(403);
    expect((await w.get('shop', '/index.html')).headers).toMatchObject({
      'x-if': 'yes',
      'x-file': 'yes',
      'x-env': `sqlite:${w.at('my shop/site.db')}|https://example.com${LIVE}|${live}_old|${w.at('my shop/logs')}`,
    });
    const explained = await w.succeed('explain', 'shop.localhost/one');
    expect(explained).toContain(`The host's path ${live}/cache/one.html is`);
    expect(explained).toContain(`The host's path sqlite:${live}/site.db is`);
  });

  test('takes a Windows path in any spelling', async () => {
    const files = {
      'index.html': 'in',
      '.htaccess': auth(String.raw`c:\XAMPP\htdocs\shop\.htpasswd`),
      '.htpasswd': USERS,
    };
    const w = await shop(files, String.raw`RoostLiveFolder C:\xampp\htdocs\shop`);
    await w.start();
    expect((await w.get('shop', '/', ANN)).body).toBe('in');
  });

  test("the parent maps only inside the project's folder", async () => {
    const rule = auth('/home/acct/.htpasswd');
    const w = await shop(
      { 'public/index.html': 'in', 'public/.htaccess': rule, '.htpasswd': USERS },
      `RoostLiveFolder ${LIVE}`,
    );
    w.folder.write({ 'flat/index.html': 'in', 'flat/.htaccess': rule, '.htpasswd': USERS });
    await w.succeed('add', 'flat');
    state(w, 'flat', `RoostLiveFolder ${LIVE}`);
    await w.start();
    expect((await w.get('shop', '/', ANN)).body).toBe('in');
    expect((await w.get('flat', '/', ANN)).status).toBe(500);
  });

  test('a path into the copy stays, though the copy lies within the live folder', async () => {
    const w = await shop({ 'index.html': 'in', '.htpasswd': USERS });
    w.folder.write({ 'my shop/.htaccess': auth(w.at('my shop/.htpasswd')) });
    state(w, 'shop', `RoostLiveFolder ${w.folder.path}`);
    await w.start();
    expect((await w.get('shop', '/', ANN)).body).toBe('in');
  });
});

describeWith(['php-fpm', 'php-cgi'], 'on each kind of PHP', () => {
  describe.each(['php-fpm', 'php-cgi', 'embedded'])('%s', (kind) => {
    const php = () => `RoostPhp ${findProgram(kind) ?? kind}`;
    const SETTINGS = {
      auto_prepend_file: `${LIVE}/guard.php`,
      auto_append_file: `${LIVE}/lib/../end.php`,
      include_path: `.:${LIVE}/lib`,
      error_log: `${LIVE}/php.log`,
      'session.save_path': `0;${LIVE}/sessions`,
      open_basedir: '/home/acct/:/nowhere',
    };

    test.each([
      ['module', '.htaccess', (name: string, value: string) => `php_value ${name} "${value}"\n`],
      ['fpm', '.user.ini', (name: string, value: string) => `${name} = "${value}"\n`],
    ])("as %s, the host's paths in %s lead into the project", async (host, file, line) => {
      const w = await shop(
        {
          [file]: Object.entries(SETTINGS)
            .map(([name, value]) => line(name, value))
            .join(''),
          'index.php':
            '<?php session_id("known"); session_start(); error_log("noted"); echo $guard; require "part.php";',
          'guard.php': '<?php $guard = "guard ";',
          'lib/part.php': 'part ',
          'end.php': 'end',
          'sessions/keep': '',
        },
        php(),
        `RoostHostPhp ${host}`,
        `RoostLiveFolder ${LIVE}`,
      );
      await w.start();
      expect(await body(w)).toBe('guard part end');
      expect(w.folder.read('my shop/php.log')).toContain('noted');
      expect(fs.existsSync(w.at('my shop/sessions/sess_known'))).toBe(true);
      expect(await problems(w)).toEqual([]);
    });

    test("a missing prepended file is blamed on the site's line", async () => {
      const w = await shop(
        {
          'index.php': RAN,
          '.htaccess': `\nphp_value auto_prepend_file ${LIVE}/guard.php\n`,
          'near/index.php': RAN,
          'near/.htaccess': 'php_value auto_prepend_file guard.php\nphp_flag display_errors on\n',
        },
        php(),
        'RoostHostPhp module',
      );
      const { api } = await w.start();
      expect(await w.get('shop')).toMatchObject({
        status: 500,
        body: expect.stringMatching(/RoostLiveFolder.*line 2 of/s),
      });
      expect(await w.get('shop', '/near/')).toMatchObject({
        status: 500,
        body: expect.stringMatching(/include_path.*line 1 of/s),
      });
      expect((await api.explainUrl({ url: 'shop.localhost' })).cause).toMatchObject({
        file: w.at('my shop/.htaccess'),
        line: 2,
      });
      expect(await problems(w)).toEqual([expect.stringMatching(/^\.htaccess:2 .*RoostLiveFolder/)]);
      await expect.poll(() => w.folder.read('home/logs/shop-error.log')).toContain('include_path');
      expect(w.folder.read('home/logs/shop-error.log')).not.toContain('prelude');
    });

    test('after fastcgi_finish_request(), the client has its answer, others are served, and the script goes on', async () => {
      const job =
        '<?php echo "sent"; fastcgi_finish_request(); while (!file_exists("go")) { echo "more"; usleep(20000); } touch("done");';
      const w = await shop({ 'index.php': RAN, 'job.php': job }, php(), 'RoostHostPhp fpm');
      await w.start();
      expect(await body(w, '/job.php')).toBe('sent');
      expect(await body(w)).toBe('ran');
      w.folder.write({ 'my shop/go': '' });
      await expect.poll(() => fs.existsSync(w.at('my shop/done'))).toBe(true);
    });

    test("as fpm, a .user.ini yields to the site's admin values, and its faults are named", async () => {
      const w = await shop(
        {
          'index.php': '<?php echo ini_get("precision"), ini_get("user_agent"), (int) session_start();',
          'long.php': '<?php header("Link: " . str_repeat("x", 9000));',
          '.user.ini':
            'precision = 3\nuser_agent = "a\n[b]"\nsession.save_path = /var/panel/sessions\nallow_url_include = On\ndocref_root = a(b)\n',
        },
        php(),
        'RoostHostPhp fpm',
        'php_admin_value precision 9',
      );
      await w.start();
      expect(await body(w)).toMatch(/^9a\s\[b\]1$/);
      expect((await w.get('shop', '/long.php')).status).toBe(500);
      expect(await problems(w)).toEqual([
        expect.stringMatching(/^\.user\.ini:4 .*no folder \/var\/panel/),
        expect.stringMatching(/^\.user\.ini:5 .*no effect/),
        expect.stringMatching(/^\.user\.ini:6 .*syntax error at \(b\)/),
      ]);
    });
  });
});

describe("hosts' handlers", () => {
  const files = (lines: string[]) =>
    Object.fromEntries(
      lines.flatMap((line, at) => [
        [`${at}/.htaccess`, `${line}\n`],
        [`${at}/page.html`, RAN],
        [`${at}/page.php`, RAN],
      ]),
    );

  test('mean PHP, in whichever way they are set', async () => {
    const names = `application/x-httpd-ea-php81 application/x-httpd-alt-php74___lsphp application/x-httpd-lsphp
      application/x-lsphp82 application/x-httpd-php-7.4 x-httpd-php5 x-mapp-php5.5 php74-cgi php8.1-fcgi php-fastcgi
      php73-script plesk-php82-fastcgi php-stable fcgid-script fcgid72-script`.split(/\s+/);
    const lines = [
      ...names.map((name) => `AddHandler ${name} .php .html`),
      ...names.map((name) => `<FilesMatch "\\.(php|html)$">\nSetHandler ${name}\n</FilesMatch>`),
      'AddType x-mapp-php5 .php .html',
      'ForceType application/x-httpd-ea-php74',
      'AddHandler php74-cgi .php .html\nAction php74-cgi /cgi-sys/php74',
      '<Files *>\nSetHandler "proxy:unix:/var/www/vhosts/system/example.com/php-fpm.sock|fcgi://localhost"\n</Files>',
    ];
    const w = await shop({ 'index.php': RAN, ...files(lines) });
    await w.start();
    for (const [at, line] of lines.entries())
      expect([await body(w, `/${at}/page.php`), await body(w, `/${at}/page.html`)], line).toEqual(['ran', 'ran']);
  });

  test("don't include those that keep PHP from running, a site's own Action, or other FastCGI programs", async () => {
    const off = ['no-php7', 'application/x-httpd-php74-source', 'default-handler', 'cgi-script'];
    const w = await shop({
      'index.php': '<?php echo "rendered";',
      ...files(off.map((name) => `<Files *.php>\nSetHandler ${name}\n</Files>`)),
      '.htaccess': 'AddHandler php-template .tpl\nAction php-template /index.php\nAddHandler fcgid-script .fcgi\n',
      'page.tpl': RAN,
      'app.fcgi': RAN,
    });
    await w.start();
    for (const [at, name] of off.entries()) expect((await w.get('shop', `/${at}/page.php`)).status, name).toBe(403);
    expect(await body(w, '/0/page.php')).toMatch(/no-php7.*line 2 of/s);
    expect(await body(w, '/page.tpl')).toBe('rendered');
    expect(await body(w, '/app.fcgi')).toBe(RAN);
  });

  test("are unknown without Roost's directives, as in Apache", async () => {
    const w = await shop({ 'index.php': RAN, ...files(['AddHandler application/x-httpd-ea-php81 .html']) });
    w.edit('home/httpd.conf', 'RoostHidePhpSource On', '');
    await w.start();
    expect(await body(w, '/0/page.html')).toBe(RAN);
  });
});
