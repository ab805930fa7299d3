// What the three kinds of PHP have in common: a process that listens for FastCGI.
import { once } from 'node:events';
import type { SocketConnectOpts } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Child, Children } from '../platform/children.ts';
import { essentialVariables, type Command } from '../platform/processes.ts';
import { Link } from '../gateway/backend/link.ts';
import { createSocket } from '../gateway/backend/socket.ts';
import { FastCgiCall } from '../gateway/fastcgi/call.ts';
import type { DatabaseAccess } from '../request/local-services.ts';
import type { Bytes } from '../text/bytes.ts';
import type { Ini } from './ini.ts';

const START_TIMEOUT_MS = 60_000;
const POLL_MS = 10;

/** A connection to a process that serves it alone, for as long as it is open. */
export interface Seat {
  readonly link: Link;
  /**
   * For when the link has broken. PHP then takes the client to have left, and its script may stop or go on. This waits
   * until it has ended, and gives a seat in place of this one unless PHP has died.
   */
  recover(): Promise<Seat | undefined>;
  /** Lets an idle process go. */
  end(): void;
}

export interface Engine {
  /** How many scripts run at once before others queue, and at the very most. */
  readonly usual: number;
  readonly most: number;
  /** How long the queue may stand still before it gets one more process. */
  readonly patienceMs: number;
  /** Set where scripts must take turns: whether those that run are all waiting for something, so that one more may. */
  readonly allWaiting?: () => Promise<boolean>;
  /** One is opened at a time. */
  open(): Promise<Seat>;
  stop(): Promise<void>;
}

export interface EngineSetup {
  readonly program: string;
  readonly version: string;
  readonly ini: Ini;
  readonly iniFolder: string | undefined;
  /** The file that runs ahead of each script. */
  readonly prelude: string;
  readonly localAuthority: string | undefined;
  readonly database: DatabaseAccess | undefined;
  readonly children: Children;
  /** A new name in a folder that only this user can enter. */
  readonly newFile: (extension: string) => string;
  /** For what PHP prints outside of any request. */
  readonly log: (line: string) => void;
}

/** Makes a request that runs no script, and keeps the link. Gives the answer, or nothing if none came. */
export async function ask(link: Link, variables: Record<Bytes, Bytes>, timeoutMs: number): Promise<Bytes | undefined> {
  link.lend(() => undefined);
  const params = Object.entries({ REQUEST_METHOD: 'GET', ...variables }).map(([name, value]) => ({ name, value }));
  const call = new FastCgiCall(link, {
    params,
    upload: undefined,
    keepAlive: true,
    timeoutMs,
    onErrors: () => undefined,
  });
  let answer = '';
  try {
    for await (const chunk of call.output) answer += chunk.toString('latin1');
  } catch {
    call.close();
  }
  return link.isOpen ? answer : undefined;
}

const PASSED_ON = ['PATH', 'TMPDIR', 'TEMP', 'TMP', 'PHPRC', 'PHP_INI_SCAN_DIR', 'XDEBUG_MODE', 'XDEBUG_CONFIG'];

/** A PHP process, from its start until it takes connections. */
export class PhpProcess {
  readonly child: Child;
  private readonly address: SocketConnectOpts;
  private lastWords = '';
  private ended = false;

  constructor(setup: EngineSetup, command: Command, address: SocketConnectOpts, variables: NodeJS.ProcessEnv = {}) {
    const passed = Object.fromEntries(PASSED_ON.map((name) => [name, process.env[name]]));
    this.address = address;
    this.child = setup.children.start(command, {
      env: { ...essentialVariables(process.env), ...passed, ...variables },
    });
    this.child.once('exit', () => (this.ended = true));
    this.child.once('error', (error) => {
      this.ended = true;
      this.lastWords = error.message;
    });
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream.setEncoding('utf8').on('data', (text: string) => {
        this.lastWords = (this.lastWords + text).slice(-1000);
        for (const line of text.split(/\r?\n/)) if (line) setup.log(line);
      });
    }
  }

  get isRunning(): boolean {
    return !this.ended;
  }

  /** Whether it hangs up on an empty connection at once, as the embedded PHP does unless it is computing. */
  async responds(timeoutMs: number): Promise<boolean> {
    const socket = createSocket().connect(this.address).end().resume();
    const closed = await once(socket, 'close', { signal: AbortSignal.timeout(timeoutMs) }).catch(() => false);
    socket.destroy();
    return closed !== false;
  }

  async connect(): Promise<Link> {
    for (const deadline = Date.now() + START_TIMEOUT_MS; Date.now() < deadline;) {
      if (this.ended) throw new Error(`it ended at once. ${this.lastWords.trim()}`);
      const socket = createSocket().connect(this.address);
      if (await once(socket, 'connect').catch(() => false)) return new Link(socket);
      await sleep(POLL_MS);
    }
    throw new Error(`it took no connection within ${String(START_TIMEOUT_MS / 1000)} s`);
  }
}
