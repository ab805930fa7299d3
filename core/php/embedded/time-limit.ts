// max_execution_time. PHP asks the system for a signal, which Emscripten delivers only between a script's steps.
import { LONGEST_TIMER_MS } from '../../text/numbers.ts';
import { ALARM_FUNCTION, type Tell, type ToAttendant } from './channel.ts';

/** Keeps a script that sleeps just short of its limit from being looked at all the time. */
const SHORTEST_ALARM_MS = 50;

/**
 * As on a Linux host, time that is spent waiting doesn't count. There is no clock for one thread's work, but these two
 * each run at least as fast: how long this thread has been busy, and the processor time of all threads.
 */
function readClocks(): { busyMs: number; processorMs: number } {
  const { user, system } = process.cpuUsage();
  return { busyMs: performance.eventLoopUtilization().active, processorMs: (user + system) / 1000 };
}

export class TimeLimit {
  private readonly tell: Tell<ToAttendant>;
  private due: { busyMs: number; processorMs: number; signal: () => void } | undefined;

  constructor(tell: Tell<ToAttendant>) {
    this.tell = tell;
    Object.assign(globalThis, { [ALARM_FUNCTION]: () => this.check() });
  }

  /** Replaces the last limit. 0 sets none. `signal` may be called in the midst of any other code. */
  set(limitMs: number, signal: () => void): void {
    if (limitMs === 0 && !this.due) return;
    const { busyMs, processorMs } = readClocks();
    this.due = limitMs > 0 ? { busyMs: busyMs + limitMs, processorMs: processorMs + limitMs, signal } : undefined;
    this.wakeAfter(limitMs);
  }

  private wakeAfter(afterMs: number): void {
    this.tell({ kind: 'alarm', afterMs: Math.min(afterMs, LONGEST_TIMER_MS) });
  }

  private check(): void {
    const { due } = this;
    if (!due) return;
    const { busyMs, processorMs } = readClocks();
    const leftMs = Math.max(due.busyMs - busyMs, due.processorMs - processorMs);
    if (leftMs > 0) {
      this.wakeAfter(Math.max(leftMs, SHORTEST_ALARM_MS));
      return;
    }
    this.due = undefined;
    due.signal();
  }
}
