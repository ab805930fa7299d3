// Measures the desktop app's speed. Usage: npm run build && npx tsx test/bench/app.ts [launch] [switch] [idle] [log]
// `log` writes 1 GB to a temporary folder. `idle` reads /proc, so it needs Linux.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ElectronApplication, Locator, Page } from '@playwright/test';
import { needsXvfb, startXvfb } from '../e2e/app/display.ts';
import { launchElectron } from '../e2e/app/launch.ts';
import { RoostWindow } from '../e2e/app/window.ts';
import { createWorkspace, type TestWorkspace } from '../e2e/app/workspace.ts';
import { median, printTable } from './measure.ts';

const RUNS = 5;
const SIZES = [2, 200];
const FOLLOW_SECONDS = 15;
const IDLE_SECONDS = 60;

interface Setup {
  readonly workspace: TestWorkspace;
  readonly sites: number;
  readonly env: Record<string, string>;
  readonly report: (measure: string, result: string) => void;
}

const logFileOf = ({ workspace }: Setup) => path.join(workspace.user.path, 'roost/logs/error.log');

async function medianOf(measure: (run: number) => Promise<number>): Promise<string> {
  const times = [];
  for (let run = 0; run < RUNS; run++) times.push(await measure(run));
  return `${Math.round(median(times))} ms (${Math.round(Math.min(...times))}-${Math.round(Math.max(...times))})`;
}

/** The window is usable once it has painted a frame that says Running and lists every site. */
async function withApp<T>(
  { env, sites }: Setup,
  use: (app: RoostWindow, electron: ElectronApplication) => Promise<T>,
): Promise<T> {
  const electron = await launchElectron(env);
  try {
    const app = new RoostWindow(await electron.firstWindow());
    // Watched from inside the page, because a locator looks only twice a second after its first tries.
    await app.page.evaluate(async (count) => {
      do await new Promise(requestAnimationFrame);
      while (
        document.querySelector('[role=status][aria-label=Server]')?.textContent !== 'Running' ||
        document.querySelectorAll('[aria-label=Sites] button').length < count
      );
      await new Promise((painted) => setTimeout(painted));
    }, sites);
    return await use(app, electron);
  } finally {
    await electron.close();
  }
}

/** From a click, or from typing `text`, until `done` holds and a frame is painted. Timed inside the page. */
const reaction = (target: Locator, done: string, text?: string): Promise<number> =>
  target.evaluate(
    async (element: HTMLInputElement, { done, text }) => {
      const start = performance.now();
      if (text === undefined) element.click();
      else Object.assign(element, { value: text }).dispatchEvent(new Event('input', { bubbles: true }));
      do {
        await new Promise(requestAnimationFrame);
        if (performance.now() - start > 20_000) throw new Error(`The window never showed "${done}".`);
      } while (!document.querySelector('main')?.textContent?.includes(done));
      await new Promise((painted) => setTimeout(painted));
      return performance.now() - start;
    },
    { done, text },
  );

async function measureLaunch(setup: Setup): Promise<void> {
  const launch = () => {
    const start = performance.now();
    return withApp(setup, async () => performance.now() - start);
  };
  setup.report('From launch to a usable window', await medianOf(launch));
}

const measureSwitch = (setup: Setup): Promise<void> =>
  withApp(setup, async (app) => {
    fs.appendFileSync(logFileOf(setup), logLines(100, 'recent'));
    await app.openPage('Modules');
    const change = (run: number) => reaction(app.siteButton(run % 2 ? 'welcome' : 'site-0'), 'Proxied paths');
    setup.report('Showing another site', await medianOf(change));
    const open = async (page: string, done: string) => {
      await app.openPage('Settings');
      return reaction(app.button(page), done);
    };
    setup.report('Opening Modules', await medianOf(() => open('Modules', 'Always on')));
    setup.report('Opening the error log', await medianOf(() => open('Error log', '/srv/recent/')));
  });

const measureIdle = (setup: Setup): Promise<void> =>
  withApp(setup, async (_, electron) =>
    setup.report('Idle, all processes together', `${await idlePercent(electron)}% of a core`),
  );

async function idlePercent(electron: ElectronApplication): Promise<string> {
  await sleep(10_000);
  const pids = await electron.evaluate(({ app }) => app.getAppMetrics().map(({ pid }) => pid));
  const ticksOf = (pid: number) =>
    fs.readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1]?.split(' ').slice(11, 13) ?? [];
  const ticks = () => pids.flatMap(ticksOf).reduce((sum, value) => sum + Number(value), 0);
  const before = ticks();
  await sleep(IDLE_SECONDS * 1000);
  // A tick is a hundredth of a second, so ticks a second are percent.
  return ((ticks() - before) / IDLE_SECONDS).toFixed(2);
}

const logLines = (count: number, mark: string): string =>
  Array.from(
    { length: count },
    (_, n) =>
      `[Mon Jan 05 10:00:00.000000 2026] [authz_core:error] [pid 1:tid 1] [client 127.0.0.1:5000] AH01630: denied: /srv/${mark}/page-${n}.html\n`,
  ).join('');

async function measureFollowing(page: Page, logFile: string, report: Setup['report']): Promise<void> {
  const gaps = await page.evaluateHandle<number[]>(`(() => {
    const gaps = [];
    const frame = (last) => requestAnimationFrame((now) => (gaps.push(now - last), frame(now)));
    frame(performance.now());
    return gaps;
  })()`);
  const start = performance.now();
  for (let batch = 1; batch <= FOLLOW_SECONDS * 10; batch++) {
    fs.appendFileSync(logFile, logLines(500, `batch-${batch}`));
    await sleep(start + batch * 100 - performance.now());
  }
  await page.getByText(`batch-${FOLLOW_SECONDS * 10}/page-499.`).waitFor();
  const behind = Math.round(performance.now() - start - FOLLOW_SECONDS * 1000);
  const frames = await gaps.jsonValue();
  const { usedSize } = await (await page.context().newCDPSession(page)).send('Runtime.getHeapUsage');
  report('Following 5,000 lines a second: behind at the end', `${behind} ms`);
  report('Following 5,000 lines a second: median frame', `${Math.round(median(frames))} ms`);
  report('Following 5,000 lines a second: longest frame', `${Math.round(Math.max(...frames))} ms`);
  report("Following 5,000 lines a second: the page's heap", `${Math.round(usedSize / 1e6)} MB`);
}

async function measureLog(app: RoostWindow, logFile: string, report: Setup['report']): Promise<void> {
  const { page } = app;
  const block = logLines(100_000, 'old');
  while (fs.statSync(logFile).size < 1e9) fs.appendFileSync(logFile, block);
  fs.appendFileSync(logFile, logLines(1, 'last'));
  report('Opening a 1 GB log at its end', `${Math.round(await reaction(app.button('Error log'), '/srv/last/'))} ms`);
  report('Loading 100,000 lines', `${Math.round(await reaction(app.button('Load older'), '100,000 lines'))} ms`);
  const filter = (run: number) => reaction(page.getByRole('searchbox'), `page-${run + 1}9999.`, `page-${run + 1}`);
  report('Filtering 100,000 lines', await medianOf(filter));
  await page.getByRole('searchbox').fill('');
  await measureFollowing(page, logFile, report);
}

const MEASUREMENTS: Record<string, { sizes: number[]; run: (setup: Setup) => Promise<void> }> = {
  launch: { sizes: SIZES, run: measureLaunch },
  switch: { sizes: SIZES, run: measureSwitch },
  idle: { sizes: SIZES, run: measureIdle },
  log: {
    sizes: [200],
    run: (setup) => withApp(setup, (app) => measureLog(app, logFileOf(setup), setup.report)),
  },
};

/** The sample site counts as one. */
async function workspaceOf(sites: number): Promise<TestWorkspace> {
  const workspace = await createWorkspace();
  await workspace.site('site-0', { 'index.html': '' });
  const template = workspace.user.read('roost/sites/site-0.conf');
  for (let n = 1; n < sites - 1; n++) {
    workspace.project(`site-${n}`, { 'index.html': '' });
    workspace.user.write({ [`roost/sites/site-${n}.conf`]: template.replaceAll('site-0', `site-${n}`) });
  }
  return workspace;
}

const known = Object.keys(MEASUREMENTS);
const names = process.argv.length > 2 ? process.argv.slice(2) : known;
const unknown = names.find((name) => !known.includes(name));
if (unknown) {
  console.error(`There is no measurement "${unknown}". There are: ${known.join(', ')}.`);
  process.exit(1);
}

const xvfb = needsXvfb() ? await startXvfb() : undefined;
const results = new Map<string, Record<number, string>>();
try {
  console.log(`${os.availableParallelism()} cores, load ${os.loadavg()[0]?.toFixed(1)}`);
  for (const { sizes, run } of names.map((name) => MEASUREMENTS[name])) {
    for (const sites of sizes) {
      const workspace = await workspaceOf(sites);
      const report = (measure: string, result: string) =>
        results.set(measure, { ...results.get(measure), [sites]: result });
      await run({ workspace, sites, report, env: { ...workspace.env, ...xvfb?.env } }).finally(() =>
        workspace.user.remove(),
      );
    }
  }
  printTable([
    ['Measure', ...SIZES.map((sites) => `${sites} sites`)],
    ...Array.from(results, ([measure, row]) => [measure, ...SIZES.map((sites) => row[sites] ?? '')]),
  ]);
} finally {
  await xvfb?.stop();
}
