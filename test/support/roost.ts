// Runs the built command line, as a user would.
import fs from 'node:fs';
import path from 'node:path';
import { projectRoot, tempFolder, type TempFolder } from './folders.ts';
import { freePort } from './ports.ts';
import { APACHE_MODULES, findModPhp } from './programs.ts';
import { runProcess, startServer, type Outcome, type ProcessOptions, type RunningProcess } from './processes.ts';

export function roostCommand(...args: string[]): string[] {
  const cli = path.join(projectRoot, 'dist/core/cli.cjs');
  if (!fs.existsSync(cli)) throw new Error('Roost is not built. Run `npm run build:core` first.');
  return [process.execPath, cli, ...args];
}

export function runRoost(args: string[], options?: ProcessOptions): Promise<Outcome> {
  return runProcess(roostCommand(...args), options);
}

export interface HttpdSetup extends ProcessOptions {
  /** Follows a prelude that sets ServerRoot, Listen, ServerName, DocumentRoot (www/) and ErrorLog. */
  config?: string;
  /** Loaded besides authz_core. */
  modules?: string[];
  /** Keyed by their paths under the server root. @ROOT@ and @PORT@ are filled in, here and in `config`. */
  files?: Record<string, string | Buffer>;
  /** Files to make executable. */
  executable?: string[];
  /** Another server to run in place of `roost httpd`. */
  command?: string[];
}

export interface Httpd {
  port: number;
  /** Has no trailing slash. */
  url: string;
  root: TempFolder;
  process: RunningProcess;
  errorLog(): string;
  /** Stops the server and removes its folder. */
  stop(): Promise<void>;
}

export function loadModuleLines(modules: string[]): string[] {
  const fileOf = (name: string) => (name === 'php' && findModPhp()) || `${APACHE_MODULES}/mod_${name}.so`;
  return [...new Set(modules)].map((name) => `LoadModule ${name}_module ${fileOf(name)}`);
}

export async function startHttpd(setup: HttpdSetup = {}): Promise<Httpd> {
  const { config = '', modules = [], files = {}, executable = [], command = roostCommand('httpd'), ...options } = setup;
  const port = await freePort();
  const root = tempFolder({ 'www/': '', 'logs/': '' });
  const fill = (text: string) => text.replaceAll('@ROOT@', root.path).replaceAll('@PORT@', String(port));
  const conf = [
    'ServerRoot "@ROOT@"',
    ...loadModuleLines(['authz_core', ...modules]),
    'Listen 127.0.0.1:@PORT@',
    'ServerName localhost',
    'DocumentRoot "@ROOT@/www"',
    'PidFile logs/httpd.pid',
    'ErrorLog logs/error.log',
    `${config}\n`,
  ].join('\n');
  try {
    for (const [name, content] of Object.entries({ ...files, 'httpd.conf': conf })) {
      root.write({ [name]: typeof content === 'string' ? fill(content) : content });
    }
    for (const name of executable) fs.chmodSync(path.join(root.path, name), 0o755);
    const flags = ['-f', path.join(root.path, 'httpd.conf'), '-D', 'FOREGROUND'];
    const running = await startServer([...command, ...flags], port, options);
    const stop = async () => {
      await running.stop();
      root.remove();
    };
    const errorLog = () => root.read('logs/error.log');
    return { port, url: `http://127.0.0.1:${port}`, root, process: running, errorLog, stop };
  } catch (error) {
    root.remove();
    throw error;
  }
}
