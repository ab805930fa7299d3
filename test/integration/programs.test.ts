// The supervisor and `run`, with no server around them.
import { once } from 'node:events';
import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { Children } from '../../core/platform/children.ts';
import { isAlive } from '../../core/platform/processes.ts';
import { run } from '../../core/platform/run.ts';
import { describeWith } from '../support/suites.ts';

const node = (code: string) => ({ program: process.execPath, args: ['-e', code] });
const ECHO = node('process.stdin.pipe(process.stdout)');
const IDLE = 'setInterval(() => {}, 1000);';
const timeoutMs = 60_000;

test.each([
  ['text', () => 'añb'],
  ['a stream', () => Readable.from(['añ', 'b'])],
])('a command gets %s as its input', async (_, input) => {
  expect(await run(ECHO, { timeoutMs, input: input() })).toEqual({ stdout: 'añb', stderr: '' });
});

test('a command that fails gives its status and what it printed', async () => {
  const outcome = await run(node('console.error("no"); process.exitCode = 3'), { timeoutMs, input: 'x'.repeat(1e6) });
  expect(outcome).toMatchObject({ failure: { message: 'ended with status 3' }, stderr: 'no\n' });
});

test('a command is killed at its time limit', async () => {
  expect((await run(node(IDLE), { timeoutMs: 100 })).failure?.message).toBe("didn't end within 0.1 s");
});

test('input that breaks off is a failure, and not an early end', async () => {
  const input = new Readable({ read: () => input.destroy(new Error('the disk is gone')) });
  expect((await run(ECHO, { timeoutMs, input })).failure?.message).toContain('the disk is gone');
});

test.each([
  ['/no/such/program', 'ENOENT'],
  ['a\0b', 'ERR_INVALID_ARG_VALUE'],
])("%j can't be run", async (program, code) => {
  expect((await run({ program, args: [] }, { timeoutMs })).failure?.cause).toMatchObject({ code });
});

describeWith(['sh'], 'a supervised child', () => {
  test.each([
    ['uses its grace to end well', 'setTimeout(process.exit, 200, 7)', timeoutMs, 7],
    ['is killed when its grace is over', '0', 100, 'SIGKILL'],
  ])('%s', async (_, onRequest, graceMs, ending) => {
    const children = new Children();
    const child = children.start(node(`process.on('SIGTERM', () => ${onRequest}); console.log(); ${IDLE}`), {
      graceMs,
    });
    await once(child.stdout, 'data');
    await children.close();
    expect(child.exitCode ?? child.signalCode).toBe(ending);
  });

  test('takes along what it has started, even if that is deaf to the request', async () => {
    const children = new Children();
    const script = `sh -c 'trap "" TERM; echo $$; exec sleep 600' & wait`;
    const child = children.start({ program: 'sh', args: ['-c', script] }, { graceMs: 100 });
    const pid = Number(await once(child.stdout, 'data'));
    await children.end(child);
    await expect.poll(() => isAlive(pid)).toBe(false);
    await children.close();
  });
});
