// A site as `roost add` makes it, open in Chromium, for the tests of live reload.
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { chromium, type Page } from '@playwright/test';
import { startServer } from '../../support/processes.ts';
import { findChromium, missingPrograms } from '../../support/programs.ts';
import { roostCommand } from '../../support/roost.ts';
import { expect, test as base } from './fixtures.ts';

export const STRICT_POLICY = `Header set Content-Security-Policy "default-src 'self'; require-trusted-types-for 'script'"`;

export const note = (page: Page) => page.getByText('Files changed');

interface LiveSite {
  save(name: string, text: string): void;
  read(name: string): string;
  urlOf(target: string): string;
  open(target?: string, waitUntil?: 'load' | 'commit'): Promise<Page>;
  /** Saves a file, and waits for the note. No locator answers while a navigation is pending, so the page says it aloud. */
  saveAndAwaitNote(page: Page): Promise<void>;
}

/** A server of which Roost knows nothing, and which answers only when told to. */
interface SlowServer {
  url: string;
  requests: string[];
  answer(): void;
}

function reportNote() {
  new MutationObserver((records) => {
    if (records.some(({ addedNodes }) => addedNodes[0]?.nodeName === 'ROOST-NOTE')) console.log('noted');
  }).observe(document, { childList: true, subtree: true });
}

export const test = base.extend<{ serve: (files: Record<string, string>) => Promise<LiveSite>; slow: SlowServer }>({
  serve: async ({ workspace }, use) => {
    const why = missingPrograms('chromium', 'php-fpm');
    base.skip(why !== '', why);
    const args = ['--host-resolver-rules=MAP *.test 127.0.0.1', '--no-proxy-server'];
    const browser = await chromium.launch({ executablePath: findChromium(), args });
    const context = await browser.newContext();
    await context.addInitScript(reportNote);
    const pageErrors: string[] = [];
    context.on('weberror', (error) => pageErrors.push(String(error.error().stack)));
    const env = { ...workspace.env, ROOST_SHARE_ADDRESS: '127.0.0.2' };
    const roost = await startServer(roostCommand('start'), workspace.port, { env });
    await use(async (files) => {
      const folder = await workspace.site('shop', files);
      // The older a file, the longer a browser keeps it without asking.
      for (const name of Object.keys(files)) fs.utimesSync(`${folder}/${name}`, 1e9, 1e9);
      const save = (name: string, text: string) => void workspace.project('shop', { [name]: text });
      const urlOf = (target: string) => new URL(target, workspace.urlOf('shop')).href;
      return {
        save,
        urlOf,
        read: (name) => fs.readFileSync(`${folder}/${name}`, 'utf8'),
        async open(target = '/', waitUntil = 'load') {
          const page = await context.newPage();
          await page.goto(urlOf(target), { waitUntil });
          return page;
        },
        async saveAndAwaitNote(page) {
          const noted = page.waitForEvent('console', { predicate: (line) => line.text() === 'noted', timeout: 20_000 });
          save('saved.js', String(Date.now()));
          await noted;
        },
      };
    });
    await browser.close();
    await roost.stop();
    expect(pageErrors).toEqual([]);
  },

  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  slow: async ({}, use) => {
    const requests: string[] = [];
    let answer = () => {};
    const told = new Promise<void>((resolve) => (answer = resolve));
    const server = http.createServer(async ({ method, url }, response) => {
      if (url !== '/favicon.ico') requests.push(String(method));
      await told;
      response.writeHead(200, { 'Content-Type': 'text/html', 'Access-Control-Allow-Origin': '*' }).end('Answered');
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    await use({ url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`, requests, answer });
    server.close().closeAllConnections();
  },
});

/** Saves a file, and waits for the page to load again. */
export async function expectReload(site: LiveSite, page: Page): Promise<void> {
  const loaded = page.waitForEvent('load', { timeout: 20_000 });
  site.save('saved.js', String(Date.now()));
  await loaded;
}

export { expect };
