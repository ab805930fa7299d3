// The intl extension, which comes beside PHP, and its locale data, which the build packs.
import fs from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import type { Files } from './files.ts';

/** For the variable ICU_DATA. */
export const INTL_FOLDER = '/internal/shared';

/** The name that this version of ICU looks for. */
const DATA_FILE = `${INTL_FOLDER}/icudt74l.dat`;

/** Gives the file for PHP to load. The data takes 30 MB and most scripts need none, so it is unpacked on first use. */
export function installIntl(files: Files, extension: string): string {
  let data: Buffer | undefined;
  const read = (): Buffer =>
    (data ??= gunzipSync(fs.readFileSync(path.join(import.meta.dirname, '../icu/icu.dat.gz'))));
  files.writeFile(DATA_FILE, '');
  Object.defineProperties(files.lookupPath(DATA_FILE).node, {
    contents: { get: read },
    usedBytes: { get: () => read().length },
  });
  files.writeFile(`${INTL_FOLDER}/intl.so`, fs.readFileSync(extension));
  return `${INTL_FOLDER}/intl.so`;
}
