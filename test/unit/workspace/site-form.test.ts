import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FailureError } from '../../../core/workspace/failure-error.ts';
import { readMainSettings, replacePorts } from '../../../core/workspace/main-file.ts';
import type { SiteSettings } from '../../../core/workspace/model/site.ts';
import { newSiteText } from '../../../core/workspace/sites/new-site.ts';
import { editSite } from '../../../core/workspace/sites/site-edit.ts';
import { readSiteFacts } from '../../../core/workspace/sites/site-file.ts';
import { mainText } from '../../../core/workspace/templates.ts';
import { propertyRuns } from '../property-runs.ts';

const around = { home: '/home', main: readMainSettings(mainText(8080, 8443, ['127.0.0.1'])) };
const ORIGINAL = newSiteText({ name: 'shop', folder: '/p', documentRoot: '/p/public', listings: false }).replace(
  '    ErrorLog',
  '    # Mine.\n    Header set X-Mine yes\n    ErrorLog',
);
const edit = (changes: Partial<SiteSettings>, source = ORIGINAL) => editSite('shop', source, changes, around);
const read = (source: string) => readSiteFacts('shop', source, around);

const anyChange = fc.record<SiteSettings>(
  {
    enabled: fc.boolean(),
    serverName: fc.constantFrom('a.localhost', 'b.test'),
    aliases: fc.subarray(['*.a.localhost', 'c.localhost']),
    documentRoot: fc.constantFrom('/p/public', '/q/[a] "b"*', '/é'),
    listings: fc.boolean(),
    allowOverride: fc.constantFrom('All', 'None', 'FileInfo Indexes'),
    https: fc.boolean(),
    php: fc.constantFrom('', 'embedded', '/opt/php 8/php-fpm'),
    proxies: fc.subarray([
      { path: '/api/', target: 'http://127.0.0.1:3000/' },
      { path: '/', target: 'http://127.0.0.1:5173/' },
    ]),
    liveReload: fc.boolean(),
    logLevel: fc.constantFrom('', 'debug', 'error'),
    liveUrl: fc.constantFrom('', 'https://www.example.com/', 'http://localhost:8888/my%20shop/'),
    liveFolder: fc.constantFrom('', '/home/é/public html', 'C:\\xampp\\htdocs'),
    liveFiles: fc.boolean(),
    hostPhp: fc.constantFrom('', 'module', 'fpm'),
  },
  { requiredKeys: [] },
);

test('the form reads back what it wrote, and putting the values back restores the file', () => {
  const first = read(ORIGINAL).settings;
  const property = fc.property(fc.array(anyChange, { maxLength: 4 }), (changes) => {
    const source = changes.reduce((text, change) => edit(change, text), ORIGINAL);
    expect(read(source).settings).toEqual(Object.assign({}, first, ...changes));
    expect(edit(first, source)).toBe(ORIGINAL);
  });
  fc.assert(property, propertyRuns(200));
});

test('no value can add a line or a variable', () => {
  const hostile = fc
    .array(fc.constantFrom('/', 'a', 'http://a/', ' ', '\n', '\r', '\\', '"', '${X}', '>', '\0'))
    .map((parts) => parts.join(''));
  const fields = (value: string): Partial<SiteSettings>[] => [
    { serverName: value },
    { aliases: [value] },
    { documentRoot: `/${value}` },
    { allowOverride: value },
    { php: `a${value}` },
    { proxies: [{ path: `/${value}`, target: `http://a/${value}` }] },
  ];
  const property = fc.property(hostile, fc.nat(5), (value, field) => {
    let result: string;
    try {
      result = edit(fields(value)[field]);
    } catch (error) {
      return void expect(error).toBeInstanceOf(FailureError);
    }
    expect(result.split(/[\r\n]/)).toHaveLength(edit(fields('All')[field]).split('\n').length);
    expect(result).not.toMatch(/\$\{X|\\\n/);
  });
  fc.assert(property, propertyRuns(1000));
});

test('HTTPS copies the virtual host with its hand edits, and later changes reach both', () => {
  const source = edit({ aliases: ['b.localhost'] }, edit({ https: true }));
  expect(source.match(/X-Mine|ServerAlias/g)).toHaveLength(4);
  expect(read(source)).toMatchObject({ url: 'http://shop.localhost:8080', httpsUrl: 'https://shop.localhost:8443' });
});

test.each([
  ['Options -Indexes +ExecCGI', true, 'Options +ExecCGI +Indexes'],
  ['Options Indexes', false, 'Options None'],
  ['Options All', false, 'Options ExecCGI FollowSymLinks Includes'],
])('listings in "%s" set to %s', (line, listings, expected) => {
  expect(edit({ listings }, ORIGINAL.replace('Options FollowSymLinks', line))).toContain(`${expected}\n`);
});

test("the log level keeps single modules' levels", () => {
  const source = ORIGINAL.replace('# Mine.', 'LogLevel info rewrite:trace3');
  expect(edit({ logLevel: 'error' }, source)).toContain('LogLevel error rewrite:trace3\n');
});

test('moving a port changes listeners and virtual hosts, and no backend', () => {
  const text = (port: number) =>
    `Listen [::1]:${port}\n<VirtualHost *:${port} *:18080>\nProxyPass / http://127.0.0.1:8080\n</VirtualHost>\n`;
  expect(replacePorts(text(8080), new Map([[8080, 9000]]))).toBe(text(9000));
});

test("the host's lines are found and changed in a section that the user added", () => {
  const section = '    <IfModule roost_module>\n        RoostLiveUrl https://a.example/\n    </IfModule>\n';
  const source = ORIGINAL.replace('    ErrorLog', `${section}    ErrorLog`);
  expect(read(source).settings).toMatchObject({ liveUrl: 'https://a.example/', liveReload: true });
  expect(edit({ liveUrl: 'https://B.example' }, source)).toBe(source.replace('a.example', 'b.example'));
  expect(edit({ liveUrl: '' }, source)).toBe(ORIGINAL);
});
