// The programs that Roost starts: found, restarted, limited, and never left behind.
import { expect, onTestFinished, test } from 'vitest';
import { request } from '../../support/client.ts';
import { runProcess } from '../../support/processes.ts';
import { findProgram } from '../../support/programs.ts';
import { startHttpd, type HttpdSetup } from '../../support/roost.ts';
import { describeWith } from '../../support/suites.ts';

const PHP = '<Files *.php>\nSetHandler application/x-httpd-php\n</Files>\n';
const PIDS = { 'www/pids.php': `<?php echo getmypid(), ' ', trim(shell_exec('/bin/ps -o ppid= -p ' . getmypid()));` };

async function start(setup: HttpdSetup) {
  const httpd = await startHttpd(setup);
  onTestFinished(httpd.stop);
  const pids = async (target: string) => (await request(httpd.port, target)).body.trim().split(' ').map(Number);
  return { ...httpd, pids };
}

/** A process that has ended stays listed until its parent, or init, asks after it. */
async function alive(pids: number[]): Promise<string[]> {
  const { stdout } = await runProcess(['ps', '-o', 'stat=', '-p', pids.join()]);
  return stdout.split('\n').filter((state) => /^\s*[^Z\s]/.test(state));
}

const startScript = (script: string, config = '') =>
  start({
    config: `ScriptAlias /run "@ROOT@/script"\n${config}`,
    modules: ['alias', 'cgi'],
    files: { script: `#!/bin/sh\n${script}\n` },
    executable: ['script'],
  });

describeWith(['ps'], 'CGI scripts', () => {
  const STUCK = `sleep 600 & printf 'Content-Type: text/plain\\n\\n%s %s' $$ $!; wait`;

  async function firstWords(url: string, signal?: AbortSignal): Promise<number[]> {
    const { value } = (await (await fetch(url, { signal })).body?.getReader().read()) ?? {};
    return Buffer.from(value).toString().split(' ').map(Number);
  }

  test.each(['SIGTERM', 'SIGKILL'])('a script and its children end when Roost gets %s', async (signal) => {
    const httpd = await startScript(STUCK);
    const pids = await firstWords(`${httpd.url}/run`);
    expect(await alive(pids)).toHaveLength(2);
    process.kill(Number(httpd.process.pid), signal);
    await expect.poll(() => alive(pids)).toEqual([]);
  });

  test('a script ends when its client goes away', async () => {
    const httpd = await startScript(STUCK.replace('wait', 'while sleep 1; do echo; done'));
    const client = new AbortController();
    const pids = await firstWords(`${httpd.url}/run`, client.signal);
    client.abort();
    await expect.poll(() => alive(pids)).toEqual([]);
  });

  test('RLimitCPU ends a script that spins', async () => {
    const httpd = await startScript('while :; do :; done', 'RLimitCPU 1');
    expect((await request(httpd.port, '/run')).status).toBe(500);
  });

  test('the ScriptLog records what a failing script read and wrote', async () => {
    const httpd = await startScript(
      'cat > /dev/null; echo oops >&2; echo no header; echo rest',
      'ScriptLog logs/script.log\nScriptLogBuffer 4',
    );
    await request(httpd.port, '/run?q', { method: 'POST', body: 'abcdefgh' });
    expect(httpd.root.read('logs/script.log')).toMatch(
      /^%% \[.*\] POST \/run\?q HTTP\/1\.1\n%% 500 .*script\n%request\nHost: [^]*\nabcd\n%response\n[^]*%stderr\noops\n/,
    );
  });
});

describeWith(['ps'], 'piped logs', () => {
  async function startLog(script: string) {
    const httpd = await start({
      config: 'CustomLog "|@ROOT@/reader" %q',
      files: { reader: `#!/bin/sh\ncd @ROOT@\n${script}\n`, pids: '', lines: '' },
      executable: ['reader'],
    });
    const signal = (name: string) => process.kill(Number(httpd.process.pid), name);
    await expect.poll(() => httpd.root.read('pids')).toMatch(/\n/);
    return { ...httpd, signal, readers: httpd.root.read('pids').trim().split(' ').map(Number) };
  }

  test.each(['SIGTERM', 'SIGKILL', 'SIGHUP'])('a program that heeds nothing ends when Roost gets %s', async (name) => {
    const { signal, readers } = await startLog(`trap '' TERM; sleep 600 & echo $$ $! >pids; wait`);
    expect(await alive(readers)).toHaveLength(2);
    signal(name);
    await expect.poll(() => alive(readers)).toEqual([]);
  });

  test('a program that is far behind gets every line at a stop', async () => {
    const untilStopped = 'until grep -q AH00491 logs/error.log; do sleep 0.1; done';
    const httpd = await startLog(`echo $$ >pids; ${untilStopped}; sort >lines`);
    const queries = Array.from({ length: 100 }, (_, index) => `?${100 + index}${'x'.repeat(7000)}`);
    for (const query of queries) await request(httpd.port, `/${query}`);
    await httpd.process.stop();
    expect(httpd.root.read('lines').split('\n').filter(Boolean)).toEqual(queries);
  });

  test('a program may finish its work after Roost is killed', async () => {
    const httpd = await startLog('echo $$ >pids; cat; sleep 0.2; echo finished >lines');
    httpd.signal('SIGKILL');
    await expect.poll(() => httpd.root.read('lines')).toBe('finished\n');
  });

  test('a program that has ended is started again', async () => {
    const httpd = await startLog('echo $$ >pids; head -n 1 >>lines');
    await request(httpd.port, '/?first');
    await expect.poll(async () => (await runProcess(['ps', '-o', 'pid=', '-p', httpd.readers.join()])).stdout).toBe('');
    await request(httpd.port, '/?second');
    await expect.poll(() => httpd.root.read('lines')).toBe('?first\n?second\n');
  });
});

describeWith(['ps', 'php-cgi'], 'the other kinds of PHP', () => {
  test.each(['php-cgi', 'embedded'])('%s ends when Roost gets SIGKILL', async (kind) => {
    const config = `${PHP}RoostPhp ${findProgram(kind) ?? kind}`;
    const httpd = await start({ config, modules: ['php'], files: { 'www/a.php': '<?php echo 1 + 1;' } });
    expect((await request(httpd.port, '/a.php')).body).toBe('2');
    const { stdout } = await runProcess(['ps', '-A', '-o', 'pid=,ppid=']);
    const pairs = stdout.split('\n').map((line) => line.trim().split(/ +/).map(Number));
    const family = [Number(httpd.process.pid)];
    for (const member of family) family.push(...pairs.filter(([, parent]) => parent === member).map(([pid]) => pid));
    expect(family.length).toBeGreaterThan(1);
    process.kill(family[0], 'SIGKILL');
    await expect.poll(() => alive(family)).toEqual([]);
  });
});

describeWith(['ps', 'php-fpm'], 'the PHP pool', () => {
  test.each(['SIGTERM', 'SIGKILL'])('it is found with a bare PATH, and ends when Roost gets %s', async (signal) => {
    const httpd = await start({ config: PHP, modules: ['php'], files: PIDS, env: { PATH: '' } });
    const pids = await httpd.pids('/pids.php');
    expect(await alive(pids)).toHaveLength(2);
    process.kill(Number(httpd.process.pid), signal);
    await expect.poll(() => alive(pids)).toEqual([]);
  });

  test('it is started again after it has died', async () => {
    const httpd = await start({ config: `${PHP}RoostPhp php`, modules: ['php'], files: PIDS });
    const before = await httpd.pids('/pids.php');
    expect(before[1]).not.toBe(httpd.process.pid);
    process.kill(before[1], 'SIGKILL');
    await expect.poll(() => alive(before)).toEqual([]);
    expect(await alive(await httpd.pids('/pids.php'))).toHaveLength(2);
  });
});

test('a PHP that does not exist gives 503 and a log line that names it, never the source', async () => {
  const httpd = await start({ config: `${PHP}RoostPhp @ROOT@/no-php`, modules: ['php'], files: PIDS });
  const { status, body } = await request(httpd.port, '/pids.php');
  expect([status, body.includes('getmypid')]).toEqual([503, false]);
  await expect.poll(httpd.errorLog).toMatch(/\[php:error\].*no-php is not a php-fpm.*line \d+/);
});

test('without mod_php a script is sent as a file, as Apache does, unless RoostHidePhpSource is on', async () => {
  const config = '<Location /hidden>\nRoostHidePhpSource On\n</Location>';
  const httpd = await start({ config, files: { 'www/a.php': '<?php 1;', 'www/hidden/a.php': '<?php 1;' } });
  expect((await request(httpd.port, '/a.php')).body).toBe('<?php 1;');
  expect((await request(httpd.port, '/hidden/a.php')).status).toBe(500);
});
