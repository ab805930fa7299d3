import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { connectToHost } from '../../core/control/remote.ts';
import { freePort } from '../support/ports.ts';
import { runProcess, startProcess } from '../support/processes.ts';
import { roostCommand, runRoost } from '../support/roost.ts';
import { describeWith } from '../support/suites.ts';
import { failureOf, makeWorkspace } from '../support/workspace.ts';

const SHOP = { 'shop/index.html': 'shop' };

/** The content of each configuration file, by its name. */
const configurationIn = (home: string): Record<string, string> =>
  Object.fromEntries(
    fs
      .readdirSync(home, { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith('.conf'))
      .map((name) => [name, fs.readFileSync(path.join(home, name), 'utf8')]),
  );

// Looks at the workspace before each call to the file system, and sends SIGKILL once it has changed often enough.
const KILLER = `
  const fs = require('node:fs');
  const home = process.env.ROOST_HOME;
  const look = () => ['', '/run', '/sites']
    .flatMap((folder) => fs.readdirSync(home + folder).map((name) => home + folder + '/' + name))
    .map((file) => file + fs.statSync(file, { throwIfNoEntry: false })?.size).join();
  let seen = look();
  let left = Number(process.env.KILL_AFTER);
  require('node:async_hooks').createHook({
    init(_, type) {
      if (!type.startsWith('FSREQ') || seen === (seen = look())) return;
      if (--left === 0) process.kill(process.pid, 'SIGKILL');
    },
  }).enable();`;

test('killed at any step of a change to two files, the configuration is the old one or the new one', async () => {
  const w = await makeWorkspace({ 'killer.cjs': KILLER });
  w.edit('home/sites/welcome.conf', '${HTTP_PORT}', String(w.port));
  const port = String(await freePort());
  const before = configurationIn(w.home);
  const env = { ROOST_HOME: w.home, NODE_OPTIONS: `--require "${w.at('killer.cjs')}"` };
  const after = Object.fromEntries(
    Object.entries(before).map(([name, text]) => [name, text.replaceAll(String(w.port), port)]),
  );
  let halfDone = 0;
  for (let step = 1; ; step++) {
    const { status } = await runRoost(['port', port], { env: { ...env, KILL_AFTER: String(step) } });
    if (status !== null) break;
    const left = configurationIn(w.home);
    for (const [name, text] of Object.entries(left)) expect([before[name], after[name]]).toContain(text);
    if (left['httpd.conf'] !== before['httpd.conf'] && left['sites/welcome.conf'] === before['sites/welcome.conf'])
      halfDone++;
    await w.succeed('port');
    expect([before, after], `after step ${step}`).toContainEqual(configurationIn(w.home));
    for (const [name, text] of Object.entries(before)) w.folder.write({ [`home/${name}`]: text });
    // Clearing a dead process's lock would count as a step of the next round.
    for (const name of fs.readdirSync(w.at('home/run')))
      if (name.endsWith('.lock')) fs.rmSync(w.at(`home/run/${name}`));
  }
  expect(halfDone).toBeGreaterThan(0);
  expect(configurationIn(w.home)).toEqual(after);
}, 180_000);

/** A mount that only the command sees, and that ends with it. */
const onSmallDisk = (folder: string, command: string[]): string[] => [
  ...['unshare', '--map-root-user', '--mount', 'sh', '-c'],
  'cd "$0" && mount -t tmpfs -o size=512k tmpfs "$0" && cp -a . "$0" && cd / && exec "$@"',
  folder,
  ...command,
];

const mayMount =
  spawnSync('unshare', ['--map-root-user', '--mount', 'mount', '-t', 'tmpfs', 'tmpfs', '/tmp']).status === 0;

// .ci/run knows this title: a container may forbid mounting, so these alone may be skipped there.
describe.runIf(mayMount)('on a disk that is full (needs the right to mount)', () => {
  test('a change is refused by its cause, the sites stay up, and all goes on once there is room', async () => {
    const w = await makeWorkspace(SHOP);
    await w.succeed('add', 'shop');
    const roost = startProcess(onSmallDisk(w.home, roostCommand('start')), { env: { ROOST_HOME: w.home } });
    onTestFinished(async () => void (await roost.stop()));
    await expect.poll(() => roost.output()).toContain('Dashboard: ');
    const home = `/proc/${roost.pid}/root${w.home}`;
    const api = (await connectToHost(home))?.api ?? expect.unreachable();
    const before = configurationIn(home);
    expect(() => fs.writeFileSync(`${home}/filler`, Buffer.alloc(1 << 20))).toThrow('ENOSPC');

    for (const change of [
      () => api.changeSite({ name: 'shop', changes: { listings: true } }),
      () => api.changeSettings({ logLevel: 'info', parkedFolders: [w.at('shop')] }),
      () => api.addSite({ folder: w.at('shop'), name: 'second' }),
      () => api.removeSite({ name: 'shop' }),
    ]) {
      expect((await failureOf(change())).message).toContain('The disk is full');
      expect(configurationIn(home)).toEqual(before);
      // Neither the access log nor the error log has room for these.
      expect([(await w.get('shop')).body, (await w.get('shop', '/.env')).status]).toEqual(['shop', 403]);
    }

    fs.rmSync(`${home}/filler`);
    await api.addSite({ folder: w.at('shop'), name: 'second' });
    expect((await w.get('second')).body).toBe('shop');
    await w.get('shop', '/later');
    await expect.poll(() => fs.readFileSync(`${home}/logs/shop-access.log`, 'utf8')).toContain('/later');
  });
});

describeWith(['prlimit'], 'with room for only a part of a file', () => {
  test('the configuration stays the old one', async () => {
    const w = await makeWorkspace();
    const before = configurationIn(w.home);
    const command = ['prlimit', '--fsize=500', ...roostCommand('port', String(await freePort()))];
    expect((await runProcess(command, { env: { ROOST_HOME: w.home } })).status).not.toBe(0);
    expect(configurationIn(w.home)).toEqual(before);
    expect(await w.succeed('port')).toBe(`${w.port}\n`);
  });
});
