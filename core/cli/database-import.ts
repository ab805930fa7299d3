// An import, with its progress on standard error.
import path from 'node:path';
import type { Controller } from '../control/api.ts';
import { harmless, print, printProblem } from './output.ts';

export interface ImportFlags {
  readonly from?: string;
  readonly replace?: boolean;
  readonly keepAddress?: boolean;
}

/** A terminal gets one line that changes, and anything else a line for each tenth. Ctrl-C cancels the work. */
export async function withProgress<T>(
  { api, subscribe }: Controller,
  site: string,
  work: () => Promise<T>,
): Promise<T> {
  const { stderr } = process;
  const clear = stderr.isTTY ? '\r\x1b[K' : '';
  let shown = 0;
  const unsubscribe = subscribe('databaseProgress', (progress) => {
    if (progress.site !== site) return;
    const percent = Math.floor((100 * progress.bytes) / Math.max(progress.totalBytes, 1));
    if (stderr.isTTY) stderr.write(`${clear}${percent}% ${harmless(progress.table ?? '')}`);
    else if (Math.floor(percent / 10) !== Math.floor(shown / 10)) stderr.write(`${percent}%\n`);
    shown = percent;
  });
  // Without a listener, a second signal ends the process at once.
  const cancel = (): void => void api.cancelImport({ site }).catch(() => undefined);
  process.once('SIGINT', cancel).once('SIGTERM', cancel);
  try {
    return await work();
  } finally {
    process.off('SIGINT', cancel).off('SIGTERM', cancel);
    unsubscribe();
    stderr.write(clear);
  }
}

export async function importWithProgress(
  control: Controller,
  site: string,
  given: string,
  { from, replace, keepAddress }: ImportFlags = {},
): Promise<void> {
  const file = path.resolve(given);
  const { name, tables, notes } = await withProgress(control, site, () =>
    control.api.importDatabase({ site, file, from, replace, keepAddress }),
  );
  print(`Imported ${tables.length} ${tables.length === 1 ? 'table' : 'tables'} into the database ${name}.`);
  for (const note of notes) print(`  ${harmless(note)}`);
  (await control.api.checkDatabase({ site })).forEach(printProblem);
}
