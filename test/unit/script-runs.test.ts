import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { ScriptRuns } from '../../core/modules/live_reload/script-runs.ts';
import type { Visit } from '../../core/request/visit.ts';

const visitOf = (outlasting?: Promise<void>) => ({ outlasting }) as Visit;

beforeEach(() => void vi.useFakeTimers({ now: 1000 }));
afterEach(() => void vi.useRealTimers());

test('a script counts for as long as it runs, and no longer', () => {
  const runs = new ScriptRuns(0);
  const visit = visitOf();
  runs.begin(visit);
  vi.setSystemTime(3_600_000);
  runs.end(visit);
  expect([500, 1000, 3_600_000, 3_600_001].map((time) => runs.mayCover(time))).toEqual([false, true, true, false]);
});

test('a script that outlasts its response counts until it has ended', async () => {
  const runs = new ScriptRuns(0);
  let finish = () => {};
  const visit = visitOf(new Promise((resolve) => (finish = resolve)));
  runs.begin(visit);
  runs.end(visit);
  vi.setSystemTime(5000);
  finish();
  await visit.outlasting;
  expect([5000, 5001].map((time) => runs.mayCover(time))).toEqual([true, false]);
});

test('a script that starts after the response is over does not count for ever', () => {
  const runs = new ScriptRuns(0);
  const visit = visitOf();
  runs.end(visit);
  runs.begin(visit);
  expect(runs.isRunning).toBe(false);
});

test('a run that has been forgotten still leaves its time in doubt', () => {
  const runs = new ScriptRuns(0);
  for (const time of [1000, 3_600_000]) {
    const visit = visitOf();
    vi.setSystemTime(time);
    runs.begin(visit);
    runs.end(visit);
  }
  expect([1000, 2000].map((time) => runs.mayCover(time))).toEqual([true, false]);
});
