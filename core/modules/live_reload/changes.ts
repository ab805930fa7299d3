// What a page is told of the files that have changed.
import path from 'node:path';
import { CLOCK_LAG_MS } from './change-time.ts';
import type { Notice } from './client.ts';

const MOST_NAMES = 40;

export interface Change {
  readonly file: string;
  readonly at: number;
  readonly mayBeScripts: boolean;
  /** Found by the watch's first scan, so most likely older than the page. */
  readonly isScanned: boolean;
}

export const isSince = ({ at }: Change, time: number): boolean => at >= time - CLOCK_LAG_MS;

export function noticeOf(changes: readonly Change[], hold: boolean): Notice {
  const names = [...new Set(changes.map(({ file }) => path.basename(file)))];
  // Stylesheets go last, so that a list that is cut short never passes for stylesheets alone.
  names.sort((a, b) => Number(a.endsWith('.css')) - Number(b.endsWith('.css')));
  return {
    changed: names.slice(0, MOST_NAMES),
    hold: hold || changes.some(({ mayBeScripts }) => mayBeScripts),
    at: Date.now(),
  };
}
