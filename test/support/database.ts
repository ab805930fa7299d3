// For tests of the workspace's database, which runs on whichever MariaDB or MySQL comes first on the PATH.
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { isAlive } from '../../core/platform/processes.ts';
import type { TestWorkspace } from './workspace.ts';

export const rowsOf = async (w: TestWorkspace, site: string, sql: string) =>
  JSON.parse(await w.succeed('db', 'query', site, sql, '--json'));

/** Of the server that runs, or last ran. */
export const serverPid = (w: Pick<TestWorkspace, 'home'>) =>
  Number(fs.readFileSync(path.join(w.home, 'database/data/server.pid'), 'utf8'));

export const untilEnded = (pid: number) => expect.poll(() => isAlive(pid)).toBe(false);

/** Writes the directive by hand, which unlike `roost db create` starts nothing. */
export const giveDatabase = (w: TestWorkspace, site: string, name: string) =>
  w.edit(`home/sites/${site}.conf`, '</VirtualHost>', `RoostDatabase ${name}\n</VirtualHost>`);

/** For a client whose connection is the one that initialises the server. */
export const PATIENT = { connectTimeout: 120_000 };
