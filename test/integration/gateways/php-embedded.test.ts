// What the embedded PHP has to be given, which an installed one gets from its system.
import dns from 'node:dns/promises';
import { once } from 'node:events';
import fs from 'node:fs';
import https from 'node:https';
import net from 'node:net';
import path from 'node:path';
import tls from 'node:tls';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { makeCertificate } from '../../support/certificates.ts';
import { request } from '../../support/client.ts';
import { projectRoot } from '../../support/folders.ts';
import { freePort } from '../../support/ports.ts';
import { startHttpd, type Httpd } from '../../support/roost.ts';
import { describeWith } from '../../support/suites.ts';
import { makeWorkspace } from '../../support/workspace.ts';

describe('the embedded PHP', () => {
  let httpd: Httpd;
  let serial = 0;

  function save(code: string): string {
    httpd.root.write({ [`www/${++serial}.php`]: `<?php ${code}` });
    return `/${serial}.php`;
  }

  const run = (code: string) => request(httpd.port, save(code));
  const valueOf = async (expression: string) => JSON.parse((await run(`echo json_encode(${expression});`)).body);

  beforeAll(async () => {
    const config = '<Files *.php>\nSetHandler application/x-httpd-php\n</Files>\nRoostPhp embedded';
    httpd = await startHttpd({ config, modules: ['php'] });
  });
  afterAll(() => httpd.stop());

  // The system turns a number into an address, and refuses an empty label, without asking any server.
  test.each(['localhost', '127.0.0.2', '2130706435'])('resolves %s as the machine does', async (name) => {
    const { address } = await dns.lookup(name, 4);
    expect(await valueOf(`[gethostbyname('${name}'), gethostbynamel('${name}')[0]]`)).toEqual([address, address]);
  });

  test("takes a site's name for this machine, and invents no address for a name that has none", async () => {
    expect(await valueOf(`gethostbyname('shop.localhost')`)).toBe('127.0.0.1');
    expect(await valueOf(`[gethostbyname('no..name'), gethostbynamel('no..name')]`)).toEqual(['no..name', false]);
  });

  test('trusts the authorities that Node does, in curl and in streams', async () => {
    const count = (setting: string) => `substr_count(file_get_contents(ini_get('${setting}')), 'BEGIN CERTIFICATE')`;
    const { length } = tls.rootCertificates;
    expect(await valueOf(`[${count('openssl.cafile')}, ${count('curl.cainfo')}]`)).toEqual([length, length]);
  });

  test.skipIf(process.platform === 'win32')('writes where the system lets it, also after a chmod', async () => {
    const folder = `${httpd.root.path}/www/uploads`;
    const tryWriting = () => valueOf(`[is_writable('uploads'), @file_put_contents('uploads/a.txt', 'a') === 1]`);
    const isRoot = process.getuid?.() === 0;
    fs.mkdirSync(folder, 0o555);
    expect(await tryWriting()).toEqual([isRoot, isRoot]);
    fs.chmodSync(folder, 0o755);
    expect(await tryWriting()).toEqual([true, true]);
    httpd.root.write({ 'www/plain.txt': '' });
    expect(await valueOf(`is_executable('plain.txt')`)).toBe(false);
  });

  test('has intl, with its locales', async () => {
    const results = await valueOf(`[(new NumberFormatter('de_DE', NumberFormatter::DECIMAL))->format(1234.5),
      (new IntlDateFormatter('fr_FR', IntlDateFormatter::LONG, IntlDateFormatter::NONE, 'UTC'))->format(0),
      transliterator_transliterate('Any-Latin; Latin-ASCII', 'Привет'), idn_to_ascii('bücher.test')]`);
    expect(results).toEqual(['1.234,5', '1 janvier 1970', 'Privet', 'xn--bcher-kva.test']);
  });

  test('has the extensions that the manual lists', async () => {
    const manual = fs.readFileSync(path.join(projectRoot, 'docs/php.md'), 'utf8');
    const listed = /^It has these extensions: ([^.]+)\./m.exec(manual)?.[1].split(/,\s+|\s+and\s+/);
    const ofTheBuild = /^(?:core|standard|dns_polyfill|post_message_to_js|wasm_memory_storage|zend opcache)$/;
    const loaded: string[] = await valueOf(`array_map('strtolower', get_loaded_extensions())`);
    expect(listed).toEqual(loaded.filter((name) => !ofTheBuild.test(name)).sort());
  });

  test.each([
    ['sodium', 'namespace PhpMyAdmin; sodium_crypto_secretbox_keygen();'],
    ['sodium', 'namespace PhpMyAdmin; echo SODIUM_CRYPTO_SECRETBOX_KEYBYTES;'],
    ['redis', 'new Redis();'],
    ['gmp', `throw new Exception('The "gmp" extension is required.');`],
    ["PDO's driver for that database", `new PDO('pgsql:host=/nowhere');`],
  ])("an error for want of %s points to the machine's PHP: %s", async (name, code) => {
    expect((await run(code)).status).toBe(500);
    const advice = `${serial}.php:1 The embedded PHP lacks ${name}, and can't load it. Use the machine's PHP`;
    await expect.poll(httpd.errorLog).toContain(advice);
  });

  test("an error about the site's own function gets no such advice", async () => {
    await run('my_sodium_helper();');
    await expect.poll(httpd.errorLog).toContain('my_sodium_helper');
    expect(httpd.errorLog()).not.toMatch(/my_sodium_helper.*lacks/);
  });

  test('a script that is out of time inside one of PHP’s functions ends too', async () => {
    expect((await run(`set_time_limit(1); hash_pbkdf2('sha256', 'a', 'b', 2000000000);`)).status).toBe(503);
    expect(await valueOf('6 * 7')).toBe(42);
  });

  test("a download waits for a client that doesn't read, and holds up no other script", async () => {
    const target = save(
      `for ($sent = 1; $sent <= 500; $sent++) { echo str_repeat('.', 1 << 20); file_put_contents('sent', $sent); }`,
    );
    const socket = net.connect(httpd.port, '127.0.0.1');
    onTestFinished(() => void socket.destroy());
    socket.write(`GET ${target} HTTP/1.1\r\nHost: localhost\r\n\r\n`);
    await once(socket, 'readable');
    expect(await valueOf(`(int) @file_get_contents('sent')`)).toBeLessThan(100);
  });
});

describeWith(['openssl'], "the embedded PHP's requests over HTTPS", () => {
  const FETCH = `<?php $curl = curl_init($_GET['url']); curl_setopt($curl, CURLOPT_RETURNTRANSFER, true);
    echo json_encode([curl_exec($curl) ?: curl_errno($curl), @file_get_contents($_GET['url'])]);`;
  const UNTRUSTED = 60;

  test("reach a site with the workspace's certificate, and no server with another's", async () => {
    const w = await makeWorkspace({ 'shop/index.php': FETCH, 'api/index.html': 'From the API' });
    await w.succeed('add', 'shop');
    const { api } = await w.start();
    await api.changeSite({ name: 'shop', changes: { php: 'embedded' } });
    const fetched = async (url: string) => JSON.parse((await w.get('shop', `/?url=${url}`)).body);

    const port = await freePort();
    const certificate = makeCertificate('/CN=localhost', { extensions: ['subjectAltName=DNS:localhost'] });
    const stranger = https.createServer(certificate, (_, response) => response.end('From a stranger'));
    onTestFinished(() => void stranger.close());
    await once(stranger.listen(port, '127.0.0.1'), 'listening');
    expect(await fetched(`https://localhost:${port}/`)).toEqual([UNTRUSTED, false]);

    // The authority is made only now, while PHP is running.
    await w.succeed('add', 'api', '--https');
    const httpsPort = /HTTPS_PORT (\d+)/.exec(w.folder.read('home/httpd.conf'))?.[1];
    expect(await fetched(`https://api.localhost:${httpsPort}/`)).toEqual(['From the API', 'From the API']);
  });
});
