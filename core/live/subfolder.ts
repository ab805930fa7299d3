// Recognises a project that was written for a subfolder of its host, and is served at the top.
import type { Origin } from '../config/problems.ts';
import { withSlash } from '../platform/disk-paths.ts';
import type { Request } from '../request/request.ts';
import { serverSettings } from '../request/settings/core-settings.ts';
import type { Bytes } from '../text/bytes.ts';
import { liveSettings } from './settings.ts';

const rootOf = ({ config }: Request): Bytes => withSlash(config.get(serverSettings).documentRoot);

/** Whether the document root lacks the first folder of a URL path. */
export const lacksFolder = (request: Request, path: Bytes): boolean =>
  !request.disk.stat(rootOf(request) + (path.split('/')[1] ?? ''));

/** What follows the file's name is path info. */
function leadsToFile({ disk }: Request, root: Bytes, names: readonly Bytes[]): boolean {
  const isFile = (count: number): boolean => disk.stat(root + names.slice(0, count).join('/'))?.kind === 'file';
  return names.some((_, index) => isFile(index + 1));
}

/** The start of a URL path that the project lacks, and without which the path names one of its files. */
export function surplusOf(request: Request, path: Bytes): Bytes | undefined {
  const root = rootOf(request);
  const isPlaced = (request.host.config.get(liveSettings).url?.path ?? '/') !== '/';
  const isMappedElsewhere = request.mapped.context !== undefined;
  if (isPlaced || isMappedElsewhere || !path.startsWith('/') || !lacksFolder(request, path)) return undefined;
  const names = path.split('/').slice(1, 12);
  const count = names.findIndex((_, index) => index > 0 && leadsToFile(request, root, names.slice(index)));
  return count < 0 ? undefined : `/${names.slice(0, count).join('/')}/`;
}

/** The URL path that the project would be served under, if a path on some server names one of its files. */
export const placeOf = (request: Request, path: Bytes): Bytes | undefined =>
  leadsToFile(request, rootOf(request), path.split('/').slice(1, 12)) ? '/' : surplusOf(request, path);

/** `what` starts the sentence. The log has Apache's words for a loop already, and they name no line. */
export function blameSubfolder(request: Request, module: string, what: Bytes, livePath: Bytes, origin?: Origin): void {
  const text = `${what} expects the site to live under ${livePath}, but it is served at /. It needs a live address with that path.`;
  request.cause = { text, origin, livePath };
  if (request.response.status === 500 && !request.trace) request.log(module, 'error', undefined, text, origin);
  else request.because(text, origin);
}
