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
import type { Disk } from './disk.ts';

class Listings {
  private readonly disk: Disk;
  private readonly loose = new LRUCache<Bytes, boolean>({ max: 4096 });

  constructor(disk: Disk) {
    this.disk = disk;
  }

  /** Found by asking for one of the folder's entries in another letter case. */
  isLoose(folder: Bytes): boolean {
    const known = this.loose.get(folder);
    if (known !== undefined) return known;
    const names = this.disk.namesIn(folder) ?? new Set();
    for (const name of names) {
      const other = [lowerCase(name), upperCase(name)].find((spelling) => !names.has(spelling));
      if (other === undefined) continue;
      const loose = this.disk.stat(withSlash(folder) + other) !== undefined;
      this.loose.set(folder, loose);
      return loose;
    }
    return usuallyIgnoresCase();
  }
}

const listings: State<Listings, Runtime> = { create: ({ disk }) => new Listings(disk) };

/** The part of a file name that the configuration supplied, and so may be spelt in any way. */
export const baseOf = (request: Request): Bytes => request.mapped.context?.root ?? request.documentRoot;

export const hasLooseNames = (request: Request): boolean =>
  request.runtime.services.get(listings).isLoose(baseOf(request));

/** Whether the last name in a path reaches a file that is really called something else. */
export function isMisspelt(request: Request, path: Bytes): boolean {
  if (!hasLooseNames(request) || withSlash(baseOf(request)).startsWith(`${path}/`) || !request.disk.stat(path))
    return false;
  if (request.disk.namesIn(folderOf(path))?.has(baseName(path))) return false;
  request.because(`${path} is spelt differently on disk. This machine would find it, but a Linux host won't.`);
  return true;
}
