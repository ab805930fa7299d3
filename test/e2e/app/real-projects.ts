// Real projects, each added as a folder and used in Chromium. Every program runs on loopback.
import os from 'node:os';
import path from 'node:path';
import type { SiteSettings } from '../../../core/control/api.ts';
import { connectToHost } from '../../../core/control/remote.ts';
import { freePort } from '../../support/ports.ts';
import { runProcess, startProcess, startServer } from '../../support/processes.ts';
import { findProgram, missingPrograms } from '../../support/programs.ts';
import { roostCommand } from '../../support/roost.ts';
import { test as base, expect } from './fixtures.ts';

interface Fixtures {
  /** Adds a folder as a site of a running Roost, and gives its URL. The page may reach nothing else. */
  serve: (name: string, folder: string, changes?: Partial<SiteSettings>) => Promise<string>;
  /** Starts MariaDB with an empty database "site", and gives its address. */
  database: string;
}

export const test = base.extend<Fixtures>({
  serve: async ({ workspace, page }, use) => {
    const roost = await startServer(roostCommand('start'), workspace.port, { env: workspace.env });
    await expect.poll(() => roost.output()).toContain('Dashboard: ');
    await use(async (name, folder, changes) => {
      const added = await runProcess(roostCommand('add', folder, '--name', name), { env: workspace.env });
      expect(added.status, added.stderr).toBe(0);
      if (changes) await (await connectToHost(workspace.env.ROOST_HOME ?? ''))?.api.changeSite({ name, changes });
      const site = workspace.urlOf(name);
      await page.route(
        ({ origin }) => origin !== site,
        (route) => route.abort(),
      );
      return site;
    });
    await roost.stop();
  },

  database: async ({ workspace }, use) => {
    const [data, socket] = ['data', 'db.sock'].map((name) => path.join(workspace.user.path, name));
    const options = [
      '--no-defaults',
      `--datadir=${data}`,
      `--tmpdir=${workspace.user.path}`,
      `--user=${os.userInfo().username}`,
      '--innodb-log-file-size=4M',
    ];
    const installed = await startProcess(['mariadb-install-db', ...options, '--auth-root-authentication-method=normal'])
      .finished;
    expect(installed.status, installed.stderr).toBe(0);
    const port = await freePort();
    const addresses = ['--bind-address=127.0.0.1', `--port=${port}`, `--socket=${socket}`];
    const server = startProcess([findProgram('mariadbd') ?? '', ...options, ...addresses]);
    await expect.poll(() => server.output(), { timeout: 60_000 }).toContain('ready for connections');
    await runProcess(['mariadb', '--no-defaults', `--socket=${socket}`, '-uroot', '-e', 'create database site']);
    await use(`127.0.0.1:${port}`);
    await server.stop();
  },
});

export function needs(...programs: string[]): void {
  const why = missingPrograms('chromium', ...programs);
  test.skip(why !== '', why);
  test.setTimeout(400_000);
}
