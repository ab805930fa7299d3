// Measures the time from saving a file to Chromium showing it. Usage: npm run build:core && npx tsx test/bench/live-reload.ts
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from '@playwright/test';
import { createWorkspace } from '../e2e/app/workspace.ts';
import { startServer } from '../support/processes.ts';
import { findChromium } from '../support/programs.ts';
import { roostCommand } from '../support/roost.ts';
import { median, printTable } from './measure.ts';

const RUNS = 15;
const OTHER_FILES = 3000;
const PAUSE_MS = 400;

// The page reports its own clock, so that the time it takes to hear of it isn't counted.
const html = (run: number) =>
  `<link rel=stylesheet href=app.css><h1>${run}</h1><script>console.log(Date.now());
   document.addEventListener('load', () => console.log(Date.now()), true)</script>`;

const others = Array.from({ length: OTHER_FILES }, (_, at): [string, string] => [`src/${at % 100}/${at}.php`, '']);
const workspace = await createWorkspace();
await workspace.site('shop', { 'index.html': html(0), 'app.css': '', ...Object.fromEntries(others) });
const roost = await startServer(roostCommand('start'), workspace.port, { env: workspace.env });
const browser = await chromium.launch({ executablePath: findChromium() });
try {
  const page = await browser.newPage();
  await page.goto(workspace.urlOf('shop'));
  await sleep(3000);
  const rows = [['From saving to seeing it in Chromium', 'Median', 'Slowest']];
  const saves = { 'index.html': html, 'app.css': (run: number) => `h1 { margin: ${run}px }` };
  for (const [file, text] of Object.entries(saves)) {
    const times = [];
    for (let run = 1; run <= RUNS; run++) {
      const shown = page.waitForEvent('console', (message) => /^\d+$/.test(message.text()));
      const savedAt = Date.now();
      workspace.project('shop', { [file]: text(run) });
      times.push(Number((await shown).text()) - savedAt);
      await sleep(PAUSE_MS);
    }
    rows.push([file.endsWith('.css') ? 'A stylesheet' : 'HTML', `${median(times)} ms`, `${Math.max(...times)} ms`]);
  }
  printTable(rows);
} finally {
  await browser.close();
  await roost.stop();
  workspace.user.remove();
}
