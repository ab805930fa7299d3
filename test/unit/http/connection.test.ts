import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import net from 'node:net';
import { PassThrough, Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import type { Body } from '../../../core/http/body.ts';
import { parseHttpDate } from '../../../core/http/date.ts';
import type { Delivery, Exchange } from '../../../core/http/exchange.ts';
import { listen } from '../../../core/http/listener.ts';
import { DEFAULT_PROTOCOL_SETTINGS } from '../../../core/http/settings.ts';
import { Table } from '../../../core/text/table.ts';
import { converse, request, sendRaw } from '../../support/client.ts';
import { tempFolder } from '../../support/folders.ts';
import { answer, BODY_OPTIONS, describeRequest, POLICY, serve } from '../../support/listener.ts';

const GET = 'GET / HTTP/1.1\r\nHost: a\r\n\r\n';
const LAST = 'GET / HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n';
const MB = 1024 * 1024;

function connect(port: number): net.Socket {
  const socket = net.connect(port, '127.0.0.1').on('error', () => undefined);
  onTestFinished(() => void socket.destroy());
  return socket;
}

const streamOf = (chunks: AsyncIterable<Buffer>, length?: number, close?: () => void): Body => ({
  kind: 'stream',
  chunks,
  length,
  close,
});

/** The value that a count has once it stops growing. Both ends share this event loop, so its turns are the measure. */
async function settled(count: () => number): Promise<number> {
  for (let still = 0; still < 1000;) {
    const before = count();
    await nextTurn();
    still = before > 0 && count() === before ? still + 1 : 0;
  }
  return count();
}

describe('a response', () => {
  test("can't be split by a header's name or value", async () => {
    const headers = new Table();
    headers.add('X-Note', 'a\r\nSet-Cookie: b');
    headers.add('X\r\nSet-Cookie', 'c');
    const { port } = await serve((exchange) => answer(exchange, '', { headers }));
    const { bytes } = await sendRaw(port, LAST);
    expect(bytes).toContain('X-Note: a  Set-Cookie: b\r\n');
    expect(bytes).not.toMatch(/^Set-Cookie/m);
  });

  test('carries a part of a large file unchanged', async () => {
    const content = randomBytes(6 * MB);
    const folder = tempFolder({ big: content });
    onTestFinished(() => folder.remove());
    const { port } = await serve((exchange) =>
      answer(exchange, { kind: 'file', path: `${folder.path}/big`, start: 7, length: 5 * MB }),
    );
    const bodies = await Promise.all([request(port, '/'), request(port, '/')]);
    for (const { body } of bodies)
      expect(Buffer.from(body, 'latin1').equals(content.subarray(7, 7 + 5 * MB))).toBe(true);
  });

  test('never runs past its length, and closes the connection when it falls short', async () => {
    const lengths = [2, 9];
    const { port } = await serve((exchange) =>
      answer(exchange, streamOf(Readable.from([Buffer.from('abcd')]), lengths.shift())),
    );
    const { bytes, closed } = await sendRaw(port, GET + GET + GET);
    expect(bytes).toMatch(/\r\n\r\nabHTTP\/1.1 200 [^]*\r\n\r\nabcd$/);
    expect(closed).toBe(true);
  });

  test('whose source fails gets no last chunk', async () => {
    const source = new PassThrough();
    const { port } = await serve((exchange) => answer(exchange, streamOf(source)));
    source.write('abc');
    const socket = connect(port).once('data', () => source.destroy(new Error('lost')));
    expect((await converse(socket, [GET])).bytes).toMatch(/\r\n\r\n3\r\nabc\r\n$/);
  });

  test('is made no faster than the client reads, and dropped after Timeout without progress', async () => {
    let made = 0;
    let delivery: Delivery | undefined;
    const close = vi.fn();
    const endless = Readable.from(
      (function* () {
        for (;;) yield Buffer.alloc(MB, made++);
      })(),
      { highWaterMark: 1 },
    );
    const { port } = await serve(async (exchange) => {
      delivery = await answer(exchange, streamOf(endless, undefined, close), { policy: { ...POLICY, timeoutMs: 500 } });
    });
    connect(port).write(GET);
    await expect.poll(() => delivery?.connection).toBe('aborted');
    expect(made).toBeLessThan(40);
    expect(close).toHaveBeenCalled();
  });
});

describe("a request's body", () => {
  test('is taken no faster than it is read, in pieces of ReadBufferSize', async () => {
    const exchanges: Exchange[] = [];
    const { port } = await serve((exchange) => exchanges.push(exchange));
    const socket = connect(port);
    socket.write(`POST / HTTP/1.1\r\nContent-Length: ${64 * MB}\r\n\r\n`);
    let sent = 0;
    Readable.from(
      (function* () {
        for (; sent < 64; sent++) yield Buffer.alloc(MB);
      })(),
      { highWaterMark: 1 },
    ).pipe(socket, { end: false });
    expect(await settled(() => sent)).toBeLessThan(40);
    const sizes = [];
    for await (const piece of exchanges[0]?.readBody(BODY_OPTIONS) ?? []) sizes.push(piece.length);
    expect(sizes.reduce((sum, size) => sum + size)).toBe(64 * MB);
    expect(sizes.reduce((most, size) => Math.max(most, size))).toBe(1000);
  });

  test('that nobody reads is never taken for a request', async () => {
    const { port } = await serve((exchange) => answer(exchange, `[${exchange.head.target}]`));
    const hidden = 'GET /hidden HTTP/1.1\r\n\r\n';
    const { bytes } = await converse(connect(port), [
      `POST /first HTTP/1.1\r\nContent-Length: ${hidden.length}\r\n\r\n`,
      { until: '[/first]' },
      hidden + LAST,
    ]);
    expect(bytes.match(/\[.*?\]/g)).toEqual(['[/first]', '[/]']);
  });
});

describe('pipelined responses', () => {
  async function heldBack(changes: { flushMaxPipelined?: number; flushMaxThreshold?: number }): Promise<number> {
    // Like the server, it answers at the end of the event loop's turn.
    const { port } = await serve((exchange) => setImmediate(() => void answer(exchange, 'x'.repeat(1000))), changes);
    const writes = vi.spyOn(net.Socket.prototype, '_writev');
    onTestFinished(() => writes.mockRestore());
    await sendRaw(port, GET.repeat(11) + LAST);
    return Math.max(1, ...writes.mock.calls.map(([chunks]) => chunks.length)) - 1;
  }

  test.each([
    [0, 0],
    [2, 2],
    [-1, 11],
  ])('under FlushMaxPipelined %i wait for at most %i others', async (flushMaxPipelined, most) => {
    expect(await heldBack({ flushMaxPipelined })).toBe(most);
  });

  test('wait only while they are smaller than FlushMaxThreshold', async () => {
    expect(await heldBack({ flushMaxPipelined: -1, flushMaxThreshold: 3500 })).toBe(3);
  });
});

describe('a listener', () => {
  test('answers while many connections are idle or slow', async () => {
    const { port } = await serve(describeRequest);
    // Both ends are in this process, and macOS allows a process few descriptors.
    const count = process.platform === 'linux' ? 2000 : 100;
    for (let index = 0; index < count; index++) await once(connect(port), 'connect');
    connect(port).write('GET / HTTP/1.1\r\nHost');
    expect((await request(port, '/')).status).toBe(200);
  });

  test('when closing, finishes the request under way and drops idle connections', async () => {
    const exchanges: Exchange[] = [];
    const listener = await serve((exchange) => exchanges.push(exchange));
    const idle = converse(connect(listener.port), []);
    const busy = sendRaw(listener.port, GET);
    await expect.poll(() => exchanges).toHaveLength(1);
    const closing = listener.close(60_000);
    expect(await idle).toEqual({ bytes: '', closed: true });
    for (const exchange of exchanges) await answer(exchange, 'late');
    expect((await busy).bytes).toMatch(/Connection: close\r\n\r\nlate$/);
    await closing;
  });

  test('hands an upgraded connection over with the bytes that followed the request', async () => {
    const { port } = await serve((exchange) => {
      const socket = exchange.upgrade?.(new Table());
      socket?.on('data', (chunk: Buffer) => socket.end(chunk));
    });
    expect((await sendRaw(port, `${GET}early`)).bytes).toBe('HTTP/1.1 101 Switching Protocols\r\n\r\nearly');
  });

  test("rejects with the system's error for a taken port", async () => {
    const { port } = await serve(describeRequest);
    const host = { protocolSettings: () => DEFAULT_PROTOCOL_SETTINGS, tls: () => undefined, handle: vi.fn() };
    await expect(listen({ host: '127.0.0.1', port }, host)).rejects.toMatchObject({ code: 'EADDRINUSE' });
  });
});

describe('an HTTP date', () => {
  test.each(['Sun, 06 Nov 1994 08:49:37 GMT', 'Sunday, 06-Nov-94 08:49:37 GMT', 'Sun Nov  6 08:49:37 1994'])(
    'may be written %s',
    (text) => {
      expect(parseHttpDate(text)).toBe(784_111_777_000);
    },
  );

  test.each(['yesterday', '1994-11-06T08:49:37Z', 'Wed, 31 Nov 1994 08:49:37 GMT'])('is not %s', (text) => {
    expect(parseHttpDate(text)).toBeUndefined();
  });
});
