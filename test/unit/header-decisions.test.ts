import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { MODULES } from '../../core/modules/list.ts';
import { loadConfiguration, type Configuration } from '../../core/request/configuration.ts';
import { Runtime } from '../../core/request/runtime.ts';
import { tempFolder } from '../support/folders.ts';
import { marksByLine, rehearse } from '../support/rehearsal.ts';
import { loadModuleLines } from '../support/roost.ts';

/** The given lines are the first of their file. */
function load(...lines: string[]): Configuration {
  const folder = tempFolder({ 'httpd.conf': lines.join('\n'), 'a.txt': 'a' });
  onTestFinished(() => folder.remove());
  const modules = ['authz_core', 'env', 'expires', 'headers', 'macro', 'remoteip', 'setenvif', 'unique_id'];
  const before = [...loadModuleLines(modules), `DocumentRoot "${folder.path}"`];
  return loadConfiguration({ file: path.join(folder.path, 'httpd.conf'), modules: MODULES, before });
}

test('an explanation names the line behind each variable and header, in the order in which they act', async () => {
  const configuration = load(
    'Header set X-A 1 env=A',
    'Header set X-B 1 env=B',
    'ExpiresActive On',
    'ExpiresDefault A60',
    'SetEnv C 1',
    'SetEnvIf Request_URI txt A',
    'SetEnvIf Request_URI css B',
  );
  const marks = marksByLine(await rehearse(configuration, '/a.txt'));
  expect(marks).toEqual(['6 change', '7 skip', '5 change', '4 change', '1 change', '2 skip']);
});

test('an explanation says why an error page lacks a header', async () => {
  const { trace } = await rehearse(load('Header set X-A 1'), '/none');
  expect(trace.steps.at(-1)).toMatchObject({ mark: 'skip', text: expect.stringContaining('Header always') });
});

test('an explanation says why a forwarded address is not believed', async () => {
  const { request, trace } = await rehearse(load('RemoteIPHeader X-Real'), '/a.txt', { 'X-Real': '10.0.0.1' });
  expect(request.clientAddress).toBe('127.0.0.1');
  expect(trace.steps.map(({ text }) => text).join()).toContain('only a RemoteIPInternalProxy');
});

test('a proxy can be listed by name', async () => {
  const configuration = load('RemoteIPHeader X-Real', 'RemoteIPInternalProxy localhost');
  expect((await rehearse(configuration, '/a.txt', { 'X-Real': '10.0.0.1' })).request.clientAddress).toBe('10.0.0.1');
});

test("the time and load formats have the manual's shapes", async () => {
  const { request } = await rehearse(load('Header set X-A "%t %D %l %i %b"'), '/a.txt');
  expect(request.response.headersOut.get('X-A')).toMatch(
    /^t=\d{16} D=\d+ l=\d+\.\d\d\/\d+\.\d\d\/\d+\.\d\d i=\d+ b=\d+$/,
  );
});

test('requests in the same second get different identifiers', async () => {
  const [configuration, runtime] = [load(), new Runtime()];
  const rehearsals = await Promise.all([1, 2, 3].map(() => rehearse(configuration, '/a.txt', {}, runtime)));
  expect(new Set(rehearsals.map(({ request }) => request.env.get('UNIQUE_ID'))).size).toBe(3);
});

test('a pattern that is given up on is reported with its line, and counts as no match', async () => {
  const configuration = load('', 'SetEnvIf Request_URI ^/(a+)+$ A');
  const reports: string[] = [];
  configuration.reading.searches.report = (message) => reports.push(message);
  const { request } = await rehearse(configuration, `/${'a'.repeat(60)}!`);
  expect(request.env.has('A')).toBe(false);
  expect(reports).toEqual([expect.stringMatching(/took too long.*line 2 of/)]);
});

test.each([
  [['Header early-bird'], 'Header takes add, append'],
  [['Header set X-A %{HTTP_HOST}'], 'expr='],
  [['<Macro M>', 'Use N', '</Macro>', '<Macro N>', 'Use M', '</Macro>', 'Use M'], 'M uses itself'],
  [['<Macro M $a $a>', '</Macro>'], 'two parameters named $a'],
])('%j is refused with its cause', (lines, message) => {
  expect(() => load(...lines)).toThrow(message);
});

test.each([
  [['ExpiresDefault "Access plus 1 day"'], 'as 0 seconds'],
  [['<Location />', 'Header set X-A 1 early', '</Location>'], 'does nothing here'],
])('%j, which Apache accepts without effect, gets a warning', (lines, message) => {
  expect(load(...lines).warnings.map((warning) => warning.message)).toEqual([expect.stringContaining(message)]);
});
