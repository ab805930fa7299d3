// Reads PHP-FPM's status page, which is the only way to learn what its processes are doing.
import { randomUUID } from 'node:crypto';
import type { Link } from '../gateway/backend/link.ts';
import { ask } from './engine.ts';

export const STATUS_PATH = '/roost-status';

export interface FpmProcess {
  readonly pid: string;
  /** From a script's start until its last shutdown function has run. */
  readonly isBusy: boolean;
  /** Whether it is the one at the other end of the link. */
  readonly isAnswering: boolean;
}

/** Nothing if no answer came. */
export async function askProcesses(link: Link, timeoutMs: number): Promise<FpmProcess[] | undefined> {
  const query = `full&${randomUUID()}`;
  const page = await ask(
    link,
    { SCRIPT_NAME: STATUS_PATH, SCRIPT_FILENAME: STATUS_PATH, QUERY_STRING: query },
    timeoutMs,
  );
  return page?.split(/^\*+$/m).flatMap((entry) => {
    const [, pid, state] = /^pid: +(\d+)\nstate: +(.*)/m.exec(entry) ?? [];
    const isBusy = state !== 'Idle' && state !== 'Reading headers';
    return pid === undefined ? [] : { pid, isBusy, isAnswering: entry.includes(query) };
  });
}
