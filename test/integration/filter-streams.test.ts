import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { createBrotliDecompress, createGunzip } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { request } from '../support/client.ts';
import { startHttpd, type Httpd } from '../support/roost.ts';

const MB = 1 << 20;
const GB = 1 << 30;

let server: Httpd;
const inRoot = (name: string): string => path.join(server.root.path, 'www', name);

/** Says one line, and the next only once a file named by the query exists. */
const PAUSING_SCRIPT = `#!/bin/sh
printf 'Content-Type: text/plain\\n\\nold first\\n'
while [ ! -e "$QUERY_STRING" ]; do sleep 0.05; done
echo old second
`;

beforeAll(async () => {
  server = await startHttpd({
    modules: ['brotli', 'cgi', 'deflate', 'include', 'substitute'],
    config: `
      Options ExecCGI Includes
      AcceptPathInfo On
      DeflateCompressionLevel 1
      Substitute s/old/new/n
      SetOutputFilter BROTLI_COMPRESS;DEFLATE
      <Files pausing>
        SetHandler cgi-script
      </Files>
      <LocationMatch /changed$>
        SetOutputFilter INCLUDES;SUBSTITUTE;BROTLI_COMPRESS;DEFLATE
      </LocationMatch>`,
    files: { 'www/pausing': PAUSING_SCRIPT },
    executable: ['www/pausing'],
  });
});

afterAll(() => server.stop());

function get(target: string, coding: string | undefined): Promise<http.IncomingMessage> {
  const headers = coding ? { 'Accept-Encoding': coding } : {};
  return new Promise((resolve, reject) => {
    http.get(server.url + target, { headers, agent: false }, resolve).on('error', reject);
  });
}

async function open(target: string, coding?: 'gzip' | 'br'): Promise<Readable> {
  const response = await get(target, coding);
  expect(response.headers['content-encoding']).toBe(coding);
  if (!coding) return response;
  return response.pipe(coding === 'gzip' ? createGunzip({ chunkSize: MB }) : createBrotliDecompress());
}

test('a file that is saved again, at the same size, is compressed again', async () => {
  for (const letter of 'abc') {
    fs.writeFileSync(inRoot('style.css'), letter.repeat(4096));
    // A file must be of some age to be cached, so the last answer comes from the cache.
    for (const pause of [0, 120, 0]) {
      await sleep(pause);
      expect(await text(await open('/style.css', 'gzip'))).toBe(letter.repeat(4096));
    }
  }
});

describe.skipIf(process.platform === 'win32')('a script that pauses', () => {
  test.each([
    ['gzip', '', 'old'],
    ['br', '', 'old'],
    ['gzip', '/changed', 'new'],
  ] as const)('is not held back by %s%s', async (coding, suffix, word) => {
    const signal = `go-${coding}-${word}`;
    const body = await open(`/pausing${suffix}?${signal}`, coding);
    await once(body, 'readable');
    expect(String(body.read())).toBe(`${word} first\n`);
    fs.writeFileSync(inRoot(signal), '');
    expect(await text(body)).toBe(`${word} second\n`);
  });
});

describe.runIf(process.platform === 'linux')('a file of 1 GB', () => {
  const LINE = 256 << 10;
  const peakMemory = (): number =>
    1024 * Number(/VmHWM:\s*(\d+)/.exec(fs.readFileSync(`/proc/${server.process.pid}/status`, 'latin1'))?.[1]);

  beforeAll(() => {
    // Sparse, apart from the ends of its lines.
    const file = fs.openSync(inRoot('large'), 'w');
    for (let end = LINE; end <= GB; end += LINE) fs.writeSync(file, 'old\n', end - 4);
    fs.closeSync(file);
  });

  test.each(['/large', '/large/changed'])('%s is closed when the client leaves', async (target) => {
    const folder = `/proc/${server.process.pid}/fd`;
    const isOpen = (): boolean =>
      fs.readdirSync(folder).some((fd) => fs.statSync(`${folder}/${fd}`, { throwIfNoEntry: false })?.size === GB);
    const response = await get(target, 'gzip');
    await once(response, 'readable');
    expect(isOpen()).toBe(true);
    response.destroy();
    await expect.poll(isOpen).toBe(false);
  });

  test.each([
    ['DEFLATE', '/large', 'gzip', 'old\n'],
    ['INCLUDES and SUBSTITUTE', '/large/changed', undefined, 'new\n'],
  ] as const)(
    'passes through %s without memory growing with it',
    async (_, target, coding, ending) => {
      let size = 0;
      let last = Buffer.alloc(0);
      let early: number | undefined;
      const chunks: AsyncIterable<Buffer> = await open(target, coding);
      for await (const chunk of chunks) {
        size += chunk.length;
        last = Buffer.concat([last, chunk.subarray(-4)]).subarray(-4);
        if (size >= GB / 8) early ??= peakMemory();
      }
      expect([size, last.toString()]).toEqual([GB, ending]);
      expect(peakMemory() - (early ?? 0)).toBeLessThan(100 * MB);
      expect(peakMemory()).toBeLessThan(400 * MB);
    },
    300_000,
  );
});

// Small and large files are compressed by different means, and a file that was just saved isn't cached.
test.each([100, 100_000])('a range of %i gzipped numbers counts in the bytes of the whole response', async (count) => {
  fs.writeFileSync(inRoot('numbers'), Array.from({ length: count }, (_, number) => number).join());
  const get = (headers = {}) =>
    request(server.port, '/numbers', { headers: { 'Accept-Encoding': 'gzip', ...headers } });
  const [{ body }, part] = [await get(), await get({ Range: 'bytes=20-' })];
  expect(part.headers['content-range']).toBe(`bytes 20-${body.length - 1}/${body.length}`);
  expect(part.body).toBe(body.slice(20));
});
