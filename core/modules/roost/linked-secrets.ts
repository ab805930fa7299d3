// RoostHideLinkedSecrets. Sections match the path of a symbolic link, so no rule of a site can see where one leads.
import fs from 'node:fs';
import type { Origin } from '../../config/problems.ts';
import { defineSettings } from '../../config/settings.ts';
import { folderOf, resolvePath, rootOf, withSlash } from '../../platform/disk-paths.ts';
import type { Disk } from '../../request/files/disk.ts';
import type { Request } from '../../request/request.ts';
import { serverSettings } from '../../request/settings/core-settings.ts';
import { diskPath, type Bytes } from '../../text/bytes.ts';
import { sourceSettings } from './php-source.ts';

export const linkSettings = defineSettings<{ hides: boolean | undefined; origin: Origin | undefined }>({
  hides: undefined,
  origin: undefined,
});

/** What a new site's rules refuse: by its URL under the document root, and by its place on disk anywhere. */
const SECRET_URL = /\/\.(?:ht|git|env)/i;
const SECRET_FILE = /\/\.(?:git\/|(?:ht|git|env)[^/]*\/?$)/i;

const MOST_LINKS = 40;

/** The first part of the path that is a link, and longer than `from`. */
function firstLink(disk: Disk, path: Bytes, from: number): Bytes | undefined {
  for (let end = from; end < path.length;) {
    end = path.indexOf('/', end + 1);
    if (end < 0) end = path.length;
    const found = disk.lookAtLink(path.slice(0, end));
    if (typeof found === 'object' && found.kind === 'link') return path.slice(0, end);
  }
  return undefined;
}

/** The file's other paths, as one link after another is followed. The last has none in it. */
function pathsBehind(disk: Disk, file: Bytes): Bytes[] {
  const paths: Bytes[] = [];
  for (let path = file; paths.length < MOST_LINKS; paths.push(path)) {
    const link = firstLink(disk, path, rootOf(path).length);
    if (link === undefined) break;
    const target = resolvePath(folderOf(link), fs.readlinkSync(diskPath(link), 'latin1'));
    path = target.replace(/\/$/, '') + path.slice(link.length);
  }
  return paths;
}

export function refuseLinkedSecret(request: Request): number | undefined {
  const { config, disk } = request;
  const { file, filename } = request.mapped;
  const { hides = config.get(sourceSettings).hidesPhp, origin } = config.get(linkSettings);
  if (!hides || !file) return undefined;
  // Under a live path, the request's document root is a folder above the site's own.
  const root = withSlash(request.visit.identity ? config.get(serverSettings).documentRoot : request.documentRoot);
  if (firstLink(disk, filename, (filename.startsWith(root) ? root : rootOf(filename)).length) === undefined)
    return undefined;
  const roots = [root, ...pathsBehind(disk, root)];
  const isSecret = (path: Bytes): boolean => {
    const around = roots.find((folder) => withSlash(path).startsWith(folder));
    return around === undefined ? SECRET_FILE.test(path) : SECRET_URL.test(path.slice(around.length - 1));
  };
  // The site's own rules have seen a name that was asked for, and have let it through.
  const secret = isSecret(filename) ? undefined : pathsBehind(disk, filename).find(isSecret);
  if (secret === undefined) return undefined;
  const text = `A symbolic link leads from ${filename} to ${secret}. Apache would send it. RoostHideLinkedSecrets doesn't.`;
  request.log('roost', 'error', undefined, text, origin);
  return 403;
}
