// `roost` with no command.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { hasDisplay } from '../platform/home.ts';
import { run, startAttached } from '../platform/run.ts';
import { printError } from './output.ts';
import { packageRoot, untilInterrupted } from './process.ts';

/** An app that fails this soon never opened. */
const LAUNCH_MS = 10_000;

const DOWNLOAD_MS = 300_000;

function programIn(folder: string): string | undefined {
  const note = path.join(folder, 'path.txt');
  const name = existsSync(note) ? readFileSync(note, 'utf8').trim() : 'electron';
  const program = path.join(process.env.ELECTRON_OVERRIDE_DIST_PATH ?? path.join(folder, 'dist'), name);
  return existsSync(program) ? program : undefined;
}

/** Electron's package fetches its program on first use. Its own entry point does so with no time limit, and throws. */
async function findElectron(): Promise<string | undefined> {
  let folder: string;
  try {
    folder = path.dirname(createRequire(path.join(packageRoot, 'package.json')).resolve('electron/package.json'));
  } catch {
    return undefined;
  }
  if (programIn(folder) === undefined && process.env.ELECTRON_OVERRIDE_DIST_PATH === undefined) {
    printError('Downloading Electron. This happens once.');
    await run({ program: process.execPath, args: [path.join(folder, 'install.js')] }, { timeoutMs: DOWNLOAD_MS });
  }
  return programIn(folder);
}

/** Gives the reason, if the app couldn't open. */
async function runApp(): Promise<string | undefined> {
  if (!hasDisplay(process.platform, process.env)) return 'There is no display';
  const electron = await findElectron();
  if (!electron) return "Electron's program isn't installed";
  // Chromium refuses to start as root with its sandbox on.
  const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const app = startAttached({ program: electron, args: [packageRoot, ...flags] }, { stdio: 'inherit', env });
  const started = Date.now();
  void untilInterrupted().then(() => app.kill());
  return new Promise((resolve) => {
    app.once('error', (error) => resolve(`The app couldn't start (${error.message})`));
    app.once('exit', (code) => {
      if (code !== 0 && !app.killed && Date.now() - started < LAUNCH_MS) {
        resolve("The app couldn't start");
        return;
      }
      process.exitCode = code ?? 0;
      resolve(undefined);
    });
  });
}

export async function openApp(): Promise<void> {
  const obstacle = await runApp();
  if (obstacle === undefined) return;
  printError(`${obstacle}, so Roost runs headless. The same interface is at the dashboard's address.`);
  await (await import('./hosting.ts')).start();
}
