// On macOS and Windows a file opens under other spellings of its name: another letter case, another Unicode form, a
// trailing dot, a short name. A deny rule names only one of them, and a Linux host knows only one. So on such a disk,
// a name in a URL must be spelt as its folder lists it.
import { LRUCache } from 'lru-cache';
import { baseName, folderOf, withSlash } from '../../platform/disk-paths.ts';
import { usuallyIgnoresCase } from '../../platform/system.ts';
import { lowerCase, upperCase, type Bytes } from '../../text/bytes.ts';
import type { Request } from '../request.ts';
import type { Runtime } from '../runtime.ts';
import type { State } from '../store.ts';

const looseFolders: State<LRUCache<Bytes, boolean>, Runtime> = { create: () => new LRUCache({ max: 4096 }) };

/** The part of a file name that the configuration supplied, and so may be spelt in any way. */
export const baseOf = (request: Request): Bytes => request.mapped.context?.root ?? request.documentRoot;

/** Found by asking for one of the base folder's entries in another letter case. */
export function hasLooseNames(request: Request): boolean {
  const { disk, runtime } = request;
  const folder = baseOf(request);
  const known = runtime.services.get(looseFolders).get(folder);
  if (known !== undefined) return known;
  const names = disk.namesIn(folder) ?? new Set();
  for (const name of names) {
    const other = [lowerCase(name), upperCase(name)].find((spelling) => !names.has(spelling));
    if (other === undefined) continue;
    const loose = disk.stat(withSlash(folder) + other) !== undefined;
    runtime.services.get(looseFolders).set(folder, loose);
    return loose;
  }
  return usuallyIgnoresCase();
}

/** Whether the last name in a path reaches a file that is really called something else. */
export function isMisspelt(request: Request, path: Bytes): boolean {
  if (!hasLooseNames(request) || withSlash(baseOf(request)).startsWith(`${path}/`) || !request.disk.stat(path))
    return false;
  if (request.disk.namesIn(folderOf(path))?.has(baseName(path))) return false;
  request.because(`${path} is spelt differently on disk. This machine would find it, but a Linux host won't.`);
  return true;
}
