import { once } from 'node:events';
import type { Body } from '../../http/body.ts';
import { ProtocolError } from '../../http/exchange.ts';
import type { Child } from '../../platform/children.ts';
import { folderOf } from '../../platform/disk-paths.ts';
import { essentialVariables, limitedCommand, type Command } from '../../platform/processes.ts';
import { Inflow, TimedOut } from '../../gateway/inflow.ts';
import { pump, sentOrAnswered } from '../../gateway/outflow.ts';
import { environmentName } from '../../gateway/variables.ts';
import type { Request } from '../../request/request.ts';
import { connectionSettings } from '../../request/settings/connection-settings.ts';
import { scriptSettings } from '../../request/settings/core-settings.ts';
import { beforeNul, toText, type Bytes } from '../../text/bytes.ts';
import { messageOf } from '../../text/errors.ts';
import type { Flavour } from './flavour.ts';
import { cgiSettings } from './settings.ts';

const MAX_ERROR_LINE = 8192;
const KEPT_ERRORS = 64 * 1024;
/** How long a script that has closed its output may go on, to write its last errors and leave. */
const LINGER_MS = 1000;

function environmentOf({ env }: Request): NodeJS.ProcessEnv {
  const pairs = env.entries.map(({ name, value }) => [environmentName(name), toText(beforeNul(value))] as const);
  return { ...essentialVariables(process.env), ...Object.fromEntries(pairs) };
}

/** One run of a script or command for a request. */
export class Run {
  readonly output: Inflow;
  /** The start of what it read, and of what it wrote to standard error, for the ScriptLog. */
  input: Bytes = '';
  errors: Bytes = '';
  private readonly request: Request;
  private readonly flavour: Flavour;
  private readonly child: Child;
  private readonly timeoutMs: number;

  /** Rejects if the program can't be started. */
  static async start(request: Request, flavour: Flavour, command: Command, onEnd?: () => void): Promise<Run> {
    const child = request.runtime.children.start(limitedCommand(command, request.config.get(scriptSettings)), {
      cwd: toText(folderOf(request.mapped.filename)),
      env: environmentOf(request),
    });
    if (child.pid === undefined) await once(child, 'spawn');
    if (onEnd) child.once('close', onEnd);
    return new Run(request, flavour, child);
  }

  private constructor(request: Request, flavour: Flavour, child: Child) {
    this.request = request;
    this.flavour = flavour;
    this.child = child;
    this.timeoutMs = request.config.get(cgiSettings).timeoutMs || request.config.get(connectionSettings).timeoutMs;
    const output = (this.output = new Inflow(child.stdout, this.timeoutMs));
    child.stdout.on('data', output.push.bind(output));
    child.stdout.on('close', output.end.bind(output)).on('error', output.fail.bind(output));
    this.logErrors();
  }

  /** Rejects with the `ProtocolError` of a body that can't be read. */
  async feed(body: AsyncIterable<Buffer> | undefined): Promise<void> {
    const { request, child } = this;
    if (!body) return void child.stdin.end();
    const { logFile, logBuffer } = request.config.get(cgiSettings);
    const sending = pump(body, child.stdin, this.timeoutMs, (chunk) => {
      if (logFile !== undefined) this.input += chunk.toString('latin1', 0, Math.max(0, logBuffer - this.input.length));
      child.stdin.write(chunk);
    });
    try {
      await sentOrAnswered(
        sending.then(() => void child.stdin.end()),
        this.output,
      );
    } catch (error) {
      if (!(error instanceof ProtocolError)) {
        this.log('AH02651', `${request.mapped.filename} doesn't read the request's body: ${messageOf(error)}`, error);
        return;
      }
      this.log(this.flavour.codes.body, `The request's body can't be read: ${error.message}`);
      this.log('AH02651', `The request's body didn't reach ${request.mapped.filename}.`);
      throw error;
    }
  }

  body(length?: number): Body {
    return this.output.toBody(this.request, length, this.close.bind(this), (error) => {
      if (error instanceof TimedOut) this.logTimeout();
    });
  }

  logTimeout(): void {
    const text = `${this.request.mapped.filename} printed nothing for ${String(this.timeoutMs / 1000)} s, and is ended.`;
    this.request.log(this.flavour.name, 'warn', 'AH01220', text);
  }

  /** Waits a moment for the last of its errors. */
  async settle(): Promise<void> {
    const { stderr } = this.child;
    if (!stderr.closed) await once(stderr, 'close', { signal: AbortSignal.timeout(LINGER_MS) }).catch(() => 0);
  }

  close(): void {
    const { child, request } = this;
    const { children } = request.runtime;
    if (!this.output.ended) void children.end(child).then(() => child.stdout.destroy());
    else if (child.exitCode === null) setTimeout(() => void children.end(child), LINGER_MS).unref();
  }

  private log(code: string, text: Bytes, error?: unknown): void {
    this.request.log(this.flavour.name, 'error', code, text, undefined, error);
  }

  private logErrors(): void {
    let rest = '';
    const write = (line: Bytes): void => {
      if (line) this.log('AH01215', `stderr from ${this.request.mapped.filename}: ${line}`);
    };
    const stream = this.child.stderr.setEncoding('latin1');
    stream.on('data', (text: Bytes) => {
      if (this.errors.length < KEPT_ERRORS) this.errors += text;
      const lines = (rest + text).split(/\r?\n/);
      rest = (lines.at(-1)?.length ?? 0) > MAX_ERROR_LINE ? '' : (lines.pop() ?? '');
      lines.forEach(write);
    });
    stream.on('end', () => {
      write(rest);
    });
  }
}
