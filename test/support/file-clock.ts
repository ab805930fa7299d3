import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { tempFolder } from './folders.ts';

/** The clock that stamps files lags. A file that is saved after this is newer than all that came before it. */
export async function letFileClockCatchUp(): Promise<void> {
  const now = Date.now();
  const folder = tempFolder();
  do {
    await sleep(1);
    folder.write({ probe: 'x' });
  } while (Math.floor(fs.statSync(`${folder.path}/probe`).ctimeMs) <= now);
  folder.remove();
}
