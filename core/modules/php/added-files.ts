// auto_prepend_file and auto_append_file. When one is missing, PHP names neither the setting nor where it was made.
import { isAbsoluteAnywhere } from '../../config/moved-paths.ts';
import type { ConfigWarning } from '../../config/problems.ts';
import type { Reading } from '../../config/reading.ts';
import type { Ini } from '../../php/ini.ts';
import { readingFor } from '../../request/files/htaccess.ts';
import type { Request } from '../../request/request.ts';
import { serverSettings } from '../../request/settings/core-settings.ts';
import type { Bytes } from '../../text/bytes.ts';

const SETTINGS = ['auto_prepend_file', 'auto_append_file'];

export function describeUnreadable(name: string, file: Bytes, { movedPaths }: Reading): Bytes {
  const text = `${name} names ${file}, which PHP can't open, so every script here fails.`;
  if (!isAbsoluteAnywhere(file)) return `${text} It looks in the script's folder and along include_path.`;
  return movedPaths
    ? `${text} Copy the file from the host, or check that RoostLiveFolder is the document root's path there.`
    : `${text} If that is a path on the site's host, give the document root's path there as RoostLiveFolder.`;
}

/** Only PHP can tell where a relative path leads. */
export const missingFiles = (ini: Ini, reading: Reading, exists: (file: Bytes) => boolean): ConfigWarning[] =>
  SETTINGS.flatMap((name) => {
    const { value = '', origin } = ini.get(name) ?? {};
    const isMissing = isAbsoluteAnywhere(value) && !exists(value);
    return isMissing ? { message: describeUnreadable(name, value, reading), origin } : [];
  });

/** A script's own 500 is a blank page, which is all that Apache has to offer. */
export const showsCauses = ({ config }: Request): boolean => config.get(serverSettings).showCauses;

/** Says which of the files around a script are missing. Gives a status if that is best shown in place of the script. */
export function checkAddedFiles(request: Request, ini: Ini): number | undefined {
  const { configuration, host, disk } = request;
  const missing = missingFiles(ini, readingFor(configuration, host), (file) => disk.stat(file) !== undefined);
  for (const { message, origin } of missing) request.log('php', 'error', undefined, message, origin);
  return missing.length > 0 && showsCauses(request) ? 500 : undefined;
}
