// The harness itself, with Apache as the subject: it must agree with the same behaviour and notice any other.
import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { portOf } from '../support/ports.ts';
import { findProgram } from '../support/programs.ts';
import { describeWith } from '../support/suites.ts';
import { readCase } from './harness/case-file.ts';
import { observe } from './harness/observe.ts';
import { casesFolder, readRecording } from './harness/recordings.ts';
import { Services } from './harness/services.ts';
import { Stage } from './harness/stage.ts';
import { play } from './harness/steps.ts';

const file = path.join(casesFolder, 'harness/sample.case');
const spec = readCase(file);
const services = new Services();
afterAll(() => services.stop());

async function differencesAfter(from: string, to: string): Promise<string[]> {
  const recorded = readRecording(file, spec);
  const changed = JSON.parse(JSON.stringify(spec).replace(from, to));
  const { seen } = await observe(changed, { command: [findProgram('apache2') ?? 'apache2'] }, services, recorded);
  return recorded.filter((answer, index) => !isDeepStrictEqual(answer, seen[index])).map(({ title }) => title);
}

describeWith(['apache2'], 'replaying against Apache', () => {
  test.concurrent.for([
    ['nothing when nothing changed', '', '', []],
    ['a wrong body', 'first', 'wrong', ['GET /a.txt -> 200']],
    ['a wrong header', '/elsewhere', '/wrong', ['GET /old -> 302']],
    ['a wrong listing', 'list/b.txt', 'list/c.txt', ['GET /list/ -> 200']],
    ['a wrong log line', '%m %U', '%U %m', ['log logs/access.log']],
    ['a missing log code', 'LogLevel warn', 'LogLevel crit', ['ErrorLog codes']],
    ['a wrong status', 'Redirect /old', 'Redirect 301 /old', ['GET /old -> 302']],
    ['an accepted mistake', 'KeepAlive a b', 'KeepAlive On', ['refused: two arguments']],
    ['a wrong line number', 'KeepAlive a b', '\\nKeepAlive a b', ['refused: two arguments']],
  ] as const)('finds %s', async ([, from, to, titles], { expect }) => {
    expect(await differencesAfter(from, to)).toEqual(titles);
  });
});

test.each(['GET', 'raw'])('a %s step waits through silences for the whole of an answer that is due', async (verb) => {
  const slow = http.createServer(async ({ method }, response) => {
    for (const word of method === 'GET' ? ['one ', 'two'] : []) response.write(await sleep(200, word));
    response.end();
  });
  await once(slow.listen(0, '127.0.0.1'), 'listening');
  const stage = await Stage.create(spec, {}, '');
  onTestFinished(() => {
    slow.close();
    stage.close();
  });
  const options = { '.port': String(portOf(slow)), '.wait': '10', '.send': 'GET / HTTP/1.1\r\nHost: a\r\n\r\n' };
  const answer = await play({ title: '', verb, target: '/', fields: Object.entries(options) }, stage, { responses: 1 });
  expect(answer?.responses).toMatchObject([{ body: 'one two', truncated: false }]);
});

test('a connection that stays silent and then closes is not taken for an open one', async () => {
  const answers = 'HTTP/1.1 204 No Content\r\n\r\n';
  const closing = net.createServer((socket) =>
    socket.once('data', () => socket.once('data', () => socket.end()).write(answers)),
  );
  await once(closing.listen(0, '127.0.0.1'), 'listening');
  const stage = await Stage.create(spec, {}, '');
  onTestFinished(() => {
    closing.close();
    stage.close();
  });
  const options = { '.port': String(portOf(closing)), '.wait': '10', '.send': 'GET / HTTP/1.1\r\nHost: a\r\n\r\n' };
  const step = { title: '', verb: 'raw', target: '/', fields: Object.entries(options) };
  expect(await play(step, stage, { responses: 1 })).toMatchObject({ responses: [{ status: 204 }], closed: true });
});

test('a recording of an earlier version of the case is refused', () => {
  expect(() => readRecording(file, { ...spec, config: '' })).toThrow('changed since it was recorded');
});

test('a case with no recording is refused', () => {
  expect(() => readRecording(path.join(casesFolder, 'unrecorded.case'), spec)).toThrow('has no recording');
});
