import { setTimeout as sleep } from 'node:timers/promises';
import type { Link } from '../gateway/backend/link.ts';
import type { Engine, Seat } from './engine.ts';
import type { PhpInstallation } from './installations.ts';

/** After this long, a script that never pauses no longer keeps the others from their turn. */
const LONGEST_TURN_MS = 30_000;

/** One script's use of a process. */
export interface Lease {
  /** It must be released. */
  readonly link: Link;
  /** Called when the script has ended, which may be long after its link has broken. */
  onEnd?: () => void;
}

interface Waiter {
  readonly resolve: (lease: Lease) => void;
  readonly reject: (error: unknown) => void;
}

/**
 * The processes of one PHP with one set of settings. A few serve a queue. When that stands still, as it does when
 * scripts call their own site, more are added until it moves.
 */
export class PhpPool {
  lastUsed = Date.now();
  readonly php: PhpInstallation;
  private readonly engine: Engine;
  private readonly waiting: Waiter[] = [];
  private idle: Seat[] = [];
  private busy = 0;
  private opening = false;
  /** Counts the scripts that have ended, to tell whether the queue moves. */
  private finished = 0;
  /** That count when the queue was last found to stand still. */
  private stalledAt = -1;
  private watching = false;

  constructor(engine: Engine, php: PhpInstallation) {
    this.engine = engine;
    this.php = php;
  }

  get isInUse(): boolean {
    return this.busy > 0 || this.opening;
  }

  /** Rejects if PHP can't be started. */
  acquire(now: number): Lease | Promise<Lease> {
    this.lastUsed = now;
    const seat = this.hasRoom ? this.takeIdle() : undefined;
    if (seat) return this.lend(seat);
    return new Promise((resolve, reject) => {
      this.waiting.push({ resolve, reject });
      this.advance();
    });
  }

  /** Lets the processes go that have not been used since `time`, but for one. */
  shrink(time: number): void {
    const spare = this.idle.slice(0, -1).filter(({ link }) => link.idleSince < time);
    this.idle = this.idle.filter((seat) => !spare.includes(seat));
    for (const seat of spare) seat.end();
  }

  stop(): Promise<void> {
    for (const waiter of this.waiting.splice(0)) waiter.reject(new Error('the server is stopping'));
    for (const seat of this.idle.splice(0)) seat.end();
    return this.engine.stop();
  }

  /** Whether a script may start on a process that is free. */
  private get hasRoom(): boolean {
    return !this.engine.allWaiting || this.busy < this.engine.usual;
  }

  private takeIdle(): Seat | undefined {
    for (let seat = this.idle.pop(); seat; seat = this.idle.pop()) {
      if (seat.link.isOpen) return seat;
      seat.end();
    }
    return undefined;
  }

  private keep(seat: Seat): void {
    seat.link.idleSince = this.lastUsed;
    this.idle.push(seat);
  }

  private lend(seat: Seat): Lease {
    const lease: Lease = { link: seat.link };
    const finish = (freed: Seat | undefined): void => {
      this.busy--;
      this.finished++;
      if (freed) this.keep(freed);
      lease.onEnd?.();
      this.advance();
    };
    this.busy++;
    seat.link.lend((reusable) => {
      if (reusable) finish(seat);
      else void seat.recover().then(finish);
    });
    return lease;
  }

  /** Starts the next script, or a process for it. */
  private admit(): void {
    const seat = this.takeIdle();
    if (seat) this.waiting.shift()?.resolve(this.lend(seat));
    else if (!this.opening && this.busy < this.engine.most) void this.open();
  }

  private advance(): void {
    if (this.waiting.length === 0) return;
    const wantsMore = this.busy < this.engine.usual || this.stalledAt === this.finished;
    if (this.hasRoom && (this.idle.length > 0 || wantsMore)) this.admit();
    if (this.waiting.length > 0 && !this.watching) void this.watchQueue();
  }

  private async watchQueue(): Promise<void> {
    this.watching = true;
    for (let movedAt = Date.now(); this.waiting.length > 0;) {
      const { finished } = this;
      await sleep(this.engine.patienceMs, undefined, { ref: false });
      const mayOverlap = Date.now() - movedAt > LONGEST_TURN_MS || ((await this.engine.allWaiting?.()) ?? true);
      if (this.finished !== finished || this.opening) movedAt = Date.now();
      else if (mayOverlap && this.waiting.length > 0) {
        this.stalledAt = finished;
        this.admit();
      }
    }
    this.watching = false;
  }

  private async open(): Promise<void> {
    this.opening = true;
    try {
      this.keep(await this.engine.open());
    } catch (error) {
      for (const waiter of this.waiting.splice(0, this.busy === 0 ? Infinity : 1)) waiter.reject(error);
    }
    this.opening = false;
    this.advance();
  }
}
