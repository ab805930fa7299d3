import fs from 'node:fs';
import path from 'node:path';
import { Readable } from 'node:stream';
import { gunzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { bytesBody } from '../../core/http/body.ts';
import { deflateFilter } from '../../core/modules/deflate/deflate-filter.ts';
import { scan, type Token } from '../../core/modules/include/scanner.ts';
import { MODULES } from '../../core/modules/list.ts';
import { loadConfiguration, type Configuration } from '../../core/request/configuration.ts';
import { tempFolder } from '../support/folders.ts';
import { marksByLine, rehearse } from '../support/rehearsal.ts';
import { loadModuleLines } from '../support/roost.ts';

const GZIP = { 'Accept-Encoding': 'gzip' };

function load(lines: string[], page = 'words '.repeat(20)): { configuration: Configuration; root: string } {
  const folder = tempFolder({ 'httpd.conf': lines.join('\n'), page });
  onTestFinished(() => folder.remove());
  const modules = loadModuleLines(['authz_core', 'cgi', 'deflate', 'filter', 'include', 'substitute']);
  const before = [...modules, `DocumentRoot "${folder.path}"`, 'ForceType text/html'];
  const file = path.join(folder.path, 'httpd.conf');
  return { configuration: loadConfiguration({ file, modules: MODULES, before }), root: folder.path };
}

async function stepsOf(configuration: Configuration, fields = {}): Promise<string> {
  const { trace } = await rehearse(configuration, '/page', fields);
  return trace.steps.map(({ text }) => text).join('\n');
}

test('an explanation names the lines that pick a filter, and those that miss', async () => {
  const { configuration } = load([
    'AddOutputFilterByType DEFLATE text/css',
    'AddOutputFilterByType SUBSTITUTE text/html',
    'Substitute s/a/b/',
  ]);
  expect(marksByLine(await rehearse(configuration, '/page'))).toEqual(['2 pass', '3 change', '1 skip']);
});

test('an explanation says whether a response is compressed, and if not, why', async () => {
  const { configuration } = load(['SetOutputFilter DEFLATE']);
  expect(await stepsOf(configuration, GZIP)).toContain('DEFLATE compresses');
  expect(await stepsOf(configuration)).toContain("doesn't accept gzip");
  expect(await stepsOf(load(['SetOutputFilter DEFLATE'], 'a').configuration, GZIP)).toContain('too short');
});

test("an explanation shows a page's failures, and runs none of its commands", async () => {
  const page = '<!--#exec cmd="echo > ran" --><!--#include file="absent" -->';
  const { configuration, root } = load(['Options Includes', 'SetOutputFilter INCLUDES'], page);
  const steps = await stepsOf(configuration);
  expect(steps).toContain('would run echo > ran');
  expect(steps).toContain('"absent" can\'t be included');
  expect(fs.existsSync(path.join(root, 'ran'))).toBe(false);
});

test('a body that has been compressed before comes from the cache, without waiting', async () => {
  const { request } = await rehearse(load([]).configuration, '/page', GZIP);
  const compress = (text: string, identity: string) => {
    request.response.headersOut.clear();
    return deflateFilter.run(request, bytesBody(text.repeat(100_000), identity));
  };
  const first = await compress('a', 'first save');
  expect(compress('a', 'first save')).toBe(first);
  const changed = await compress('b', 'second save');
  const bytes = typeof changed === 'object' && changed.kind === 'bytes' ? changed.bytes : '';
  expect(gunzipSync(bytes).toString()).toBe('b'.repeat(100_000));
});

test('an element is found wherever the chunks of a page are cut', async () => {
  const page = '<<!--#echo var="a --> b" -->-<!-';
  for (let cut = 0; cut <= page.length; cut++) {
    const chunks = Readable.from([page.slice(0, cut), page.slice(cut)].map((part) => Buffer.from(part)));
    const tokens: Token[] = [];
    for await (const batch of scan(chunks, { start: '<!--#', end: '-->' })) tokens.push(...batch);
    const shown = tokens.map((token) => (typeof token === 'string' ? token : JSON.stringify(token))).join('');
    expect(shown).toBe('<{"name":"echo","attributes":[{"name":"var","value":"a --> b"}]}-<!-');
  }
});

test.each([
  [['FilterChain -inherited'], 'only removes what the same section'],
  [['FilterDeclare a', 'FilterProtocol a change=yes'], 'unless it names a provider'],
  [['FilterDeclare a content_set'], 'counts as RESOURCE'],
])('%j, which Apache accepts without effect, gets a warning', (lines, message) => {
  expect(load(lines).configuration.warnings.map((warning) => warning.message)).toEqual([
    expect.stringContaining(message),
  ]);
});
