import type { Link } from './link.ts';
import type { WorkerOptions } from './target.ts';

const DEFAULT_RETRY_MS = 60_000;
const MAX_IDLE = 256;

/** The name and settings that a connection's certificate was checked for. */
export interface TlsKey {
  readonly name: string;
  readonly context: unknown;
}

const isSame = (a: TlsKey | undefined, b: TlsKey | undefined): boolean =>
  a?.name === b?.name && a?.context === b?.context;

/** The connections of one worker, and whether its backend has failed lately. */
export class Pool {
  private readonly options: Readonly<WorkerOptions>;
  private readonly idle: { readonly link: Link; readonly key: TlsKey | undefined }[] = [];
  private readonly waiting = new Set<() => void>();
  private busy = 0;
  private failedAt: number | undefined;
  private closed = false;

  constructor(options: Readonly<WorkerOptions>) {
    this.options = options;
  }

  get retryMs(): number {
    return this.options.retryMs ?? DEFAULT_RETRY_MS;
  }

  get isDisabled(): boolean {
    if (this.failedAt !== undefined && Date.now() - this.failedAt >= this.retryMs) this.failedAt = undefined;
    return this.options.disabled === true || this.failedAt !== undefined;
  }

  /** False if the worker is told to ignore errors. */
  noteFailure(): boolean {
    if (!this.options.ignoresErrors) this.failedAt = Date.now();
    return !this.options.ignoresErrors;
  }

  /** Claims one of the `max` places, to be given back with `leave`. False if none came free within `timeoutMs`. */
  enter(timeoutMs: number): boolean | Promise<boolean> {
    if (this.busy < (this.options.max ?? Infinity)) return ++this.busy > 0;
    return new Promise((resolve) => {
      const admit = (): void => {
        clearTimeout(timer);
        resolve(true);
      };
      const timer = setTimeout(() => {
        resolve(!this.waiting.delete(admit));
      }, this.options.acquireMs ?? timeoutMs);
      this.waiting.add(admit);
    });
  }

  leave(): void {
    const [next] = this.waiting;
    if (next && this.waiting.delete(next)) next();
    else this.busy--;
  }

  take(key: TlsKey | undefined): Link | undefined {
    const { ttlMs } = this.options;
    for (let entry = this.idle.pop(); entry; entry = this.idle.pop()) {
      const { link } = entry;
      if (link.isOpen && isSame(entry.key, key) && !(ttlMs && Date.now() - link.idleSince > ttlMs)) return link;
      link.socket.destroy();
    }
    return undefined;
  }

  keep(link: Link, key: TlsKey | undefined): void {
    if (this.options.ttlMs) link.idleSince = Date.now();
    if (this.closed || this.idle.length >= MAX_IDLE) link.socket.destroy();
    else this.idle.push({ link, key });
  }

  close(): void {
    this.closed = true;
    for (const { link } of this.idle.splice(0)) link.socket.destroy();
  }
}
