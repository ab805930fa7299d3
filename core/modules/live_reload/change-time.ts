// When a file changed. Its event comes later than that, often after the script that caused it has ended.
import { statSync, type Stats } from 'node:fs';
import path from 'node:path';

/** A file's times come from a clock that may lag by a tick. */
export const CLOCK_LAG_MS = 10;
/** A file that is older than this when its event comes may have been moved along with a folder. */
const RECENT_MS = 1000;

export const timeOf = ({ ctimeMs }: Stats): number => Math.floor(Math.min(ctimeMs, Date.now()));

function folderTime(folder: string): number {
  try {
    return timeOf(statSync(folder));
  } catch {
    return 0;
  }
}

/** Deleting a file, or moving a folder that it is in, leaves its mark only on the folders above it. */
export function changeTime(root: string, file: string, stats: Stats | undefined): number {
  let latest = stats ? timeOf(stats) : 0;
  if (latest > Date.now() - RECENT_MS) return latest;
  for (let folder = path.dirname(file); ; folder = path.dirname(folder)) {
    latest = Math.max(latest, folderTime(folder));
    if (folder.length <= root.length) return latest || Date.now();
  }
}
