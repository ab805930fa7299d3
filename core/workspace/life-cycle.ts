// Starts, reloads and stops the server, and knows which of those it last did. Its caller takes turns.
import { appendFile } from 'node:fs/promises';
import path from 'node:path';
import type { Layout } from './layout.ts';
import { ownLogLine } from './logs/own-line.ts';
import { toFailure, withPlace } from './failure-error.ts';
import { readDocument } from './files/document.ts';
import { readMainSettings } from './main-file.ts';
import type { Failure } from './model/failure.ts';
import type { ServerState } from './model/state.ts';
import { portFailure } from './ports.ts';
import type { ServerThread } from './server-thread.ts';
import type { ConfigSource, LoadReport } from './thread/protocol.ts';

export const failedReport = (failure: Failure): LoadReport => ({
  failure,
  broken: new Map(),
  warnings: [],
  files: new Map(),
  uses: [],
});

export class LifeCycle {
  status: ServerState['status'] = 'stopped';
  /** On the files as they were last read. */
  report: LoadReport | undefined;
  private readonly layout: Layout;
  private readonly thread: ServerThread;

  constructor(layout: Layout, thread: ServerThread) {
    this.layout = layout;
    this.thread = thread;
  }

  /** Reads the files again. Unless the server was stopped on purpose, it then serves them. */
  async load(source: () => Promise<ConfigSource>): Promise<LoadReport> {
    const previous = this.report;
    const report = await this.attempt(source).catch((error: unknown) => failedReport(toFailure(error)));
    this.report = report;
    if (this.status === 'stopped') return report;
    if (this.status !== 'running') this.status = report.failure ? 'failed' : 'running';
    await this.logRefusals(report, previous);
    return report;
  }

  async stop(): Promise<void> {
    const wasRunning = this.status === 'running';
    this.status = 'stopped';
    if (wasRunning) await this.thread.calls.stop();
    if (this.report?.refusedPort) this.report = { ...this.report, refusedPort: undefined, failure: undefined };
  }

  /** Writes to the main log what the server itself can't, because it isn't running or never saw it. */
  async log(level: 'crit' | 'error' | 'warn', message: string): Promise<void> {
    // A full disk must not stop the server.
    await appendFile(path.join(this.layout.logs, 'error.log'), ownLogLine(level, message)).catch(() => undefined);
  }

  private async attempt(source: () => Promise<ConfigSource>): Promise<LoadReport> {
    if (this.status === 'stopped') return this.thread.calls.check(await source());
    const report = await this.thread.calls.apply(await source());
    if (!report.refusedPort) return report;
    const { port, code } = report.refusedPort;
    const { httpPort, httpsPort } = readMainSettings((await readDocument(this.layout.mainFile)).source);
    return { ...report, failure: await portFailure(port, code, { httpPort, httpsPort }) };
  }

  private async logRefusals(report: LoadReport, previous: LoadReport | undefined): Promise<void> {
    const refusals = (one: LoadReport | undefined): string[] =>
      [...(one?.failure ? [one.failure] : []), ...(one?.broken.values() ?? [])].map(withPlace);
    const known = refusals(previous);
    for (const refusal of refusals(report)) {
      if (!known.includes(refusal)) await this.log('error', `Not applied: ${refusal}`);
    }
  }
}
