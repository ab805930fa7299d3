import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { signalTree } from '../platform/processes.ts';
import type { Link } from '../gateway/backend/link.ts';
import { toBytes } from '../text/bytes.ts';
import { PhpProcess, type Engine, type EngineSetup, type Seat } from './engine.ts';
import { askProcesses, STATUS_PATH } from './fpm-status.ts';
import { foreignFunctions, quoted, startingIni } from './ini.ts';

const MOST = 128;
const PATIENCE_MS = 20_000;
const WATCH_MS = 100;

function configuration({ ini, prelude, version }: EngineSetup, socket: string): string {
  const since73 = version.localeCompare('7.3', 'en', { numeric: true }) >= 0 ? '' : ';';
  // PHP-FPM reads this file line by line, whatever the quotes.
  const values = Array.from(
    startingIni(ini, prelude),
    ([name, { value, admin }]) =>
      `php_${admin ? 'admin_' : ''}value[${name}] = ${quoted(value.replace(/[\r\n]+/g, ' '))}`,
  );
  return `[global]
error_log = /dev/null
log_level = warning
${since73}log_limit = 65536
[roost]
listen = ${quoted(toBytes(socket))}
listen.mode = 0600
pm = ondemand
pm.max_children = ${String(MOST)}
pm.status_path = ${STATUS_PATH}
clear_env = no
catch_workers_output = yes
${since73}decorate_workers_output = no
security.limit_extensions =
php_admin_value[disable_functions] = ${foreignFunctions(version)}
${values.join('\n')}
`;
}

async function runsScript(link: Link, pid: string): Promise<boolean> {
  const found = (await askProcesses(link, PATIENCE_MS))?.find((process) => process.pid === pid);
  return found !== undefined && found.isBusy && !found.isAnswering;
}

/** PHP-FPM prints each message that it sends over FastCGI too, where it is logged with its request and level. */
function withoutEchoes(log: EngineSetup['log']): EngineSetup['log'] {
  let echoing = false;
  return (line) => {
    echoing = line.startsWith('PHP message: ') || (echoing && /^(?:Stack trace:|#\d|Next |[\s()[\]{}])/.test(line));
    if (!echoing) log(line);
  };
}

/** One php-fpm, which forks a process for each connection. It is started again if it has died. */
export class FpmEngine implements Engine {
  readonly usual = 8;
  readonly most = MOST;
  readonly patienceMs = 50;
  private readonly setup: EngineSetup;
  private master: PhpProcess | undefined;

  constructor(setup: EngineSetup) {
    this.setup = { ...setup, log: withoutEchoes(setup.log) };
  }

  async open(): Promise<Seat> {
    const known = this.master;
    try {
      if (known?.isRunning) return await this.seatAt(known);
    } catch (error) {
      // It may have died a moment ago.
      if (known?.isRunning) throw error;
    }
    return this.seatAt((this.master = this.start()));
  }

  async stop(): Promise<void> {
    if (this.master) await this.setup.children.end(this.master.child);
  }

  /** PHP-FPM may overlook a connection that comes while another process is ending, so each is tried out. */
  private async seatAt(master: PhpProcess): Promise<Seat> {
    for (const timeoutMs of [500, 2000, PATIENCE_MS]) {
      const link = await master.connect();
      const own = (await askProcesses(link, timeoutMs))?.find(({ isAnswering }) => isAnswering);
      if (own) return { link, recover: () => this.outwait(master, own.pid), end: () => link.socket.destroy() };
      link.socket.destroy();
    }
    throw new Error('it takes connections, and answers none');
  }

  private async outwait(master: PhpProcess, pid: string): Promise<Seat | undefined> {
    const seat = await this.seatAt(master).catch(() => undefined);
    while (seat && (await runsScript(seat.link, pid))) await sleep(WATCH_MS);
    return seat;
  }

  private start(): PhpProcess {
    const { program, iniFolder, newFile } = this.setup;
    const [file, socket] = [newFile('conf'), newFile('sock')];
    fs.writeFileSync(file, configuration(this.setup, socket));
    const args = [
      '--nodaemonize',
      '--force-stderr',
      '--allow-to-run-as-root',
      // A pool can't empty this setting.
      '-d',
      'doc_root=',
      '-y',
      file,
      ...(iniFolder ? ['-c', iniFolder] : []),
    ];
    const master = new PhpProcess(this.setup, { program, args }, { path: socket });
    const { pid } = master.child;
    master.child.once('exit', () => {
      // A master that was killed leaves its processes behind.
      if (pid !== undefined) signalTree(pid, 'SIGKILL');
      for (const left of [file, socket]) fs.rmSync(left, { force: true });
    });
    return master;
  }
}
