import { afterEach, expect, test } from 'vitest';
import type { Directive } from '../../core/config/directive.ts';
import type { Line } from '../../core/config/line.ts';
import { ConfigError } from '../../core/config/problems.ts';
import { MODULES } from '../../core/modules/list.ts';
import { loadConfiguration } from '../../core/request/configuration.ts';
import type { Module } from '../../core/request/module.ts';
import { request } from '../support/client.ts';
import { startHttpd } from '../support/roost.ts';
import { makeWorkspace } from '../support/workspace.ts';

let server: Awaited<ReturnType<typeof startHttpd>> | undefined;
afterEach(async () => {
  await server?.stop();
  server = undefined;
});

test('directives and parameters with no effect say so in the log, also from a .htaccess file', async () => {
  const httpd = (server = await startHttpd({
    modules: ['http2', 'proxy', 'proxy_http'],
    config: `EnableSendfile On
AcceptFilter http none
H2OutputBuffering Off
H2Padding 3
ProxyPass /app http://127.0.0.1:1/ smax=2 secret=hush timeout=5
<Directory />
AllowOverride All
</Directory>
<DirectoryMatch .>
EnableSendfile Off
</DirectoryMatch>`,
    files: { 'www/a': 'a', 'www/.htaccess': 'EnableMMAP Off' },
  }));
  expect((await request(httpd.port, '/a')).body).toBe('a');
  await expect
    .poll(() =>
      Array.from(httpd.errorLog().matchAll(/:(\w+)\].*[\]:] (.*) ha(?:s|ve) no effect/g), ([, ...said]) =>
        said.join(' '),
      ),
    )
    .toEqual([
      'warn H2Padding',
      'notice EnableSendfile',
      'notice AcceptFilter',
      'notice H2OutputBuffering',
      'notice smax= and secret=',
      'notice EnableMMAP',
    ]);
});

test('a new workspace has no such line', async () => {
  const workspace = await makeWorkspace({ 'shop/index.html': '' });
  await workspace.succeed('add', 'shop', '--https');
  const { reading } = loadConfiguration({ file: workspace.at('home/httpd.conf'), modules: MODULES });
  expect([...reading.notes, ...reading.warnings]).toEqual([]);
});

/** Tried in turn, until a directive takes one. One that takes none of them needs a sample. */
const ARGUMENTS = ['On', '1024', '1', '/', '/ /', 'a b', 'a b c', 'all granted', 'from all', 'unset a', '/ http://a/'];
const SAMPLES: Record<string, string> = {
  '<AuthzProviderAlias': '<AuthzProviderAlias all a granted>\n</AuthzProviderAlias>',
  '<Else': '<If true>\n</If>\n<Else>\n</Else>',
  '<RequireAll': '<RequireAll>\nRequire all granted\n</RequireAll>',
  '<RequireAny': '<RequireAny>\nRequire all granted\n</RequireAny>',
  '<RequireNone': '<RequireNone>\nRequire all granted\n</RequireNone>',
  CGIVar: 'CGIVar REQUEST_URI current-uri',
  ErrorDocument: 'ErrorDocument 404 /',
  FilterProvider: 'FilterProvider a DEFLATE true',
  Order: 'Order allow,deny',
  PassEnv: 'PassEnv PATH',
  ProxyFCGISetEnvIf: 'ProxyFCGISetEnvIf true A',
  ProxySourceAddress: 'ProxySourceAddress 127.0.0.1',
  RemoteIPInternalProxyList: 'RemoteIPInternalProxyList /addresses',
  RemoteIPTrustedProxyList: 'RemoteIPTrustedProxyList /addresses',
  RequestReadTimeout: 'RequestReadTimeout body=1',
  RewriteOptions: 'RewriteOptions Inherit',
  RoostHostPhp: 'RoostHostPhp fpm',
  RoostLiveFolder: 'RoostLiveFolder /home/acct/public_html',
  RoostLiveUrl: 'RoostLiveUrl https://www.example.com/',
  Satisfy: 'Satisfy Any',
  ServerTokens: 'ServerTokens Prod',
  SetEnvFromFile: 'SetEnvFromFile /variables',
  SSLOpenSSLConfCmd: 'SSLOpenSSLConfCmd Curves X25519',
  SSLPassPhraseDialog: 'SSLPassPhraseDialog builtin',
  SSLRequire: 'SSLRequire true',
  SSLSessionTicketKeyFile: `SSLSessionTicketKeyFile "${import.meta.filename}"`,
};
const FILES = { '/addresses': '127.0.0.1', '/variables': 'A=b' };

/** Whether some use of a directive reaches for the settings, which is the only way in which it can do anything. */
function writesSettings(module: Module, name: string, directive: Directive): boolean {
  let writes = false;
  const apply = (line: Line) => {
    for (const method of ['settings', 'serverSettings', 'mainSettings', 'enter'] as const) {
      const original: (...args: never[]) => unknown = line[method].bind(line);
      Object.assign(line, { [method]: (...args: never[]) => ((writes = true), original(...args)) });
    }
    directive.apply?.(line);
  };
  const modules = MODULES.filter((other) => !other.name.startsWith('mpm_') && other !== module)
    .concat({ ...module, directives: { ...module.directives, [name]: { ...directive, apply } } })
    .map((one) => ({ ...one, builtIn: true, check: undefined }));
  const lines = ARGUMENTS.map((args) => `${name} ${args}${name.startsWith('<') ? `>\n</${name.slice(1)}>` : ''}`);
  return [SAMPLES[name] ?? lines].flat().some((line) => {
    return [line, `<VirtualHost *>\n${line}\n</VirtualHost>`, `<Directory />\n${line}\n</Directory>`].some((text) => {
      try {
        loadConfiguration({
          file: '/httpd.conf',
          overlay: new Map(Object.entries({ ...FILES, '/httpd.conf': text })),
          modules,
        });
      } catch (error) {
        if (!(error instanceof ConfigError)) throw error;
      }
      return writes;
    });
  });
}

test('every directive steers the reading, writes a setting, is refused, or is marked as having no effect', () => {
  const silent = MODULES.flatMap((module) =>
    Object.entries(module.directives ?? {})
      .filter(([, { whileReading, refused, noEffect }]) => !whileReading && !refused && !noEffect)
      .flatMap(([name, directive]) => (writesSettings(module, name, directive) ? [] : name)),
  );
  // This one changes how the lines after it are compiled.
  expect(silent).toEqual(['RegexDefaultOptions']);
});
