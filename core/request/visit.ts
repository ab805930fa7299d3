import { randomBytes } from 'node:crypto';
import type { Exchange, RequestHead } from '../http/exchange.ts';
import type { Bytes } from '../text/bytes.ts';
import type { Configuration } from './configuration.ts';
import type { Names, VirtualHost } from './hosts/virtual-host.ts';
import type { MaybePromise } from './module.ts';
import type { Immediate, Request, Waitable } from './request.ts';
import type { Runtime } from './runtime.ts';
import type { Trace } from './trace.ts';

/** Unwinds the synchronous phases when one of them has to wait. Only `Visit.settle` may catch it. */
class Waiting extends Error {
  readonly ready: Promise<void>;

  constructor(ready: Promise<void>) {
    super('a phase is waiting outside of Visit.settle');
    this.ready = ready;
  }
}

/** A key that differs on each pass, such as the time, would otherwise never be answered. */
const MAX_WAITS = 200;
/** A script can write to the log for as long as it runs. */
const MAX_KEPT_LINES = 10_000;

/** One exchange with a client, shared by its request and all the internal redirects and subrequests that follow. */
export class Visit {
  readonly exchange: Exchange;
  readonly configuration: Configuration;
  readonly runtime: Runtime;
  /** Set when the answer is only being explained: nothing is logged, no script runs and no backend is contacted. */
  readonly trace: Trace | undefined;
  /** The exchange's `receivedAt`, with microseconds if the configuration shows them. */
  readonly startedAt: number;
  /** Once it has been picked, and the name that the client gave for it. */
  host: VirtualHost | undefined = undefined;
  hostname: Bytes | undefined = undefined;
  /** A module may have the host pass for another. Its scheme then counts, and not the connection's. */
  identity: Names | undefined = undefined;
  /** The request line as rules and scripts see it. */
  asked: Pick<RequestHead, 'line' | 'target'>;
  bodyTaken = false;
  /** Set by a handler whose script may run on after the response is over. Resolves when it has ended. */
  outlasting: Promise<void> | undefined = undefined;
  private answers: Map<string, Bytes | undefined> | undefined;
  /** The log lines made so far, and those of passes of `settle` that were unwound. */
  private logLines: Bytes[] | undefined;
  private unwoundLines: Bytes[] | undefined;
  private logged = false;
  private id: string | undefined;

  constructor(exchange: Exchange, configuration: Configuration, runtime: Runtime, trace?: Trace) {
    this.exchange = exchange;
    this.configuration = configuration;
    this.runtime = runtime;
    this.trace = trace;
    this.asked = exchange.head;
    this.startedAt = configuration.reading.clock.refine(exchange.receivedAt);
  }

  get elapsedMs(): number {
    return Math.max(0, this.configuration.reading.clock.now() - this.startedAt);
  }

  get logId(): string {
    return (this.id ??= randomBytes(8).toString('base64url'));
  }

  set logId(id: string) {
    this.id = id;
  }

  /** Whether something has been logged under `logId`. */
  get hasLogged(): boolean {
    return this.logged;
  }

  /** The answer to a question that `waitFor` has asked already. */
  known(key: string): Bytes | undefined {
    return this.answers?.get(key);
  }

  /**
   * The answer to a question that takes time. The first call for a key starts the asking and unwinds the work, which
   * then runs again. So don't catch what it throws, and let `ask` resolve on failure too.
   */
  waitFor(_request: Waitable, key: string, ask: () => Promise<Bytes | undefined>): Bytes | undefined {
    const answers = (this.answers ??= new Map<string, Bytes | undefined>());
    if (answers.has(key) || answers.size >= MAX_WAITS) return answers.get(key);
    throw new Waiting(ask().then((answer) => void answers.set(key, answer)));
  }

  /**
   * Runs synchronous work that may call `waitFor`. Waiting is rare (DNS, a rewrite map's program), so instead of every
   * hook and expression being asynchronous, the work is run again from its start once the answer is there. It must
   * therefore make its own request, and change nothing else.
   */
  settle<T>(subject: () => Request, work: (request: Waitable) => Immediate<T>): MaybePromise<T> {
    const { trace } = this;
    const earlierLines = this.logLines?.length ?? 0;
    const steps = trace?.steps.length ?? 0;
    try {
      return work(subject() as Waitable);
    } catch (error) {
      if (!(error instanceof Waiting)) throw error;
      this.unwoundLines = this.logLines?.splice(earlierLines).concat(this.unwoundLines ?? []);
      return error.ready.then(() => {
        trace?.steps.splice(steps);
        return this.settle(subject, work);
      });
    }
  }

  /** False for a log line that an earlier pass of `settle` has written already. */
  isNewLogLine(text: Bytes): boolean {
    this.logged = true;
    const lines = (this.logLines ??= []);
    if (lines.length < MAX_KEPT_LINES) lines.push(text);
    const written = this.unwoundLines?.indexOf(text) ?? -1;
    if (written >= 0) this.unwoundLines?.splice(written, 1);
    return written < 0;
  }
}
