// The import and the export read a configuration as the server does.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import type { ImportReport } from '../../core/control/api.ts';
import { runProcess } from '../support/processes.ts';
import { describeWith } from '../support/suites.ts';
import { makeWorkspace } from '../support/workspace.ts';

const host = (name: string, lines = '') =>
  `<VirtualHost *:80>\nServerName ${name}.test\nDocumentRoot /srv/${name}\n${lines}</VirtualHost>\n`;
const inside = (tag: string, args: string, text: string) => `<${tag} ${args}>\n${text}</${tag}>\n`;
const load = (name: string) => `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so\n`;

/** Apache reads each host whose name starts with "yes", and no other. */
const CONDITIONS = [
  ['mpm_prefork', 'macro', 'dav'].map(load).join(''),
  'ErrorLog /dev/null\n',
  inside('IfVersion', '>= 2.5', host('no-later')),
  inside('IfVersion', '< 2.4.10', host('no-earlier')),
  inside('IfVersion', '!< 2.4', host('yes-negated')),
  inside('IfVersion', String.raw`~ ^2\.2`, host('no-pattern')),
  inside('IfDirective', 'DocumentRoot', host('yes-directive')),
  inside('IfDirective', 'RewriteEngine', host('no-directive')),
  inside('IfModule', 'prefork.c', host('yes-model')),
  inside('IfModule', 'mod_so.c', host('yes-built-in')),
  inside('IfModule', 'dav_module', host('yes-foreign')),
  inside('IfModule', 'mod_rewrite.c', host('no-module')),
  host('yes-outer', inside('IfModule', 'mod_rewrite.c', 'Define NEVER\nServerName no-inner.test\nInclude gone.conf\n')),
  inside('IfDefine', 'NEVER', host('no-defined')),
  'Define BARE\n',
  inside('IfDefine', 'BARE', host('yes-bare')),
  Array.from({ length: 100 }).reduce<string>((text) => inside('IfDefine', '!NEVER', text), host('yes-deep')),
  inside('Macro', 'Quoted @name', host('yes-quoted').replace('yes-quoted.test', '@name')),
  'Use Quoted yes-quoted.test\n',
  `<IfDefine BARE>\n${host('yes-unclosed')}`,
].join('');

const EXPECTED = [...new Set(CONDITIONS.match(/yes(?:-\w+)+/g))];

async function importOf(files: Record<string, string>) {
  const workspace = await makeWorkspace(files);
  const report: ImportReport = JSON.parse(await workspace.succeed('import', 'old/httpd.conf', '--json'));
  return { workspace, report, names: report.sites.map(({ name }) => name) };
}

test('the import finds the hosts that conditions let in, and no fault in lines that they skip', async () => {
  const { workspace, names, report } = await importOf({ 'old/httpd.conf': CONDITIONS });
  expect(names).toEqual(EXPECTED);
  expect(report.leftOut.map(({ message }) => message)).toEqual([expect.stringContaining('ErrorLog')]);
  expect(workspace.folder.read('home/sites/yes-outer.conf')).toContain('<IfModule mod_rewrite.c>');
});

describeWith(['apache2'], 'Apache', () => {
  test('finds the same hosts', async () => {
    const workspace = await makeWorkspace({ 'httpd.conf': CONDITIONS });
    const { stdout } = await runProcess(['apache2', '-f', workspace.at('httpd.conf'), '-D', 'DUMP_VHOSTS']);
    expect(stdout.match(/(?<=namevhost )[\w-]+/g)).toEqual(EXPECTED);
  });
});

test('a line that Apache would stop at is reported, and the rest is read', async () => {
  const { workspace, names, report } = await importOf({
    'old/httpd.conf': [
      'Include sites/*.conf\n</Directory>\nUse Missing\n',
      inside('IfVersion', 'newest', host('never')),
      inside('Macro', 'Site $name', host('$name', '# About $name\n')),
      'Use Site\nUse Site last\n',
    ].join(''),
    'old/sites/a.conf': `Include sites/*.conf\n${host('a')}`,
    'old/sites/c.conf': '',
  });
  expect(names).toEqual(['a', 'last']);
  expect(report.leftOut.map(({ line }) => line)).toEqual([1, 2, 3, 4, 17]);
  expect(workspace.folder.read('home/sites/last.conf')).toContain('# About last');
});

test("a file that can't be read doesn't hide the others that a wildcard finds", async () => {
  const workspace = await makeWorkspace({
    'old/httpd.conf': 'Include sites/*\n',
    'old/sites/a': '',
    'old/sites/b': host('b'),
  });
  fs.truncateSync(workspace.at('old/sites/a'), 2 ** 27);
  expect(JSON.parse(await workspace.succeed('import', 'old/httpd.conf', '--json'))).toMatchObject({
    sites: [{ name: 'b' }],
    leftOut: [{ line: 1, message: expect.stringContaining("can't be read") }],
  });
});

test('an export has what httpd.conf defines for the site, wherever it does', async () => {
  const workspace = await makeWorkspace({
    'shop/index.html': '',
    'home/shared.inc': `Define STAGING\nDefine TEAM blue\n${inside('Macro', 'Mark $as', 'SetEnv MARK $as\n')}`,
  });
  await workspace.succeed('add', 'shop');
  await workspace.succeed('module', 'enable', 'macro');
  workspace.edit('home/httpd.conf', 'IncludeOptional', 'Include shared.inc\nIncludeOptional');
  const lines = `Use Mark x\n${inside('IfDefine', 'STAGING', 'SetEnv TEAM ${TEAM}\n')}`;
  workspace.edit('home/sites/shop.conf', '</VirtualHost>', `${lines}</VirtualHost>`);
  workspace.folder.write({ 'home/sites/broken.conf': '<VirtualHost *:80>\n' });
  expect(await workspace.succeed('export', 'shop')).toMatch(/SetEnv MARK x\s+SetEnv TEAM blue/);
});
