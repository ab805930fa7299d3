// A site that lives in a folder of its host: the document root is served under that path, and nothing outside it.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { liveSettings } from '../../live/settings.ts';
import { folderOf, resolvePath, withSlash } from '../../platform/disk-paths.ts';
import type { Configuration } from '../../request/configuration.ts';
import { selfUrl } from '../../request/hosts/self-url.ts';
import type { Outcome } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { serverSettings } from '../../request/settings/core-settings.ts';
import type { State } from '../../request/store.ts';
import { diskPath, type Bytes } from '../../text/bytes.ts';
import { messageOf } from '../../text/errors.ts';
import { standInOf } from './stand-in.ts';

/** Runs when no alias or rule has placed the URL. */
export function refuseOutside(request: Request): Outcome {
  const { uri, query, host } = request;
  const path = standInOf(request)?.path;
  if (path === undefined || !uri.startsWith('/') || uri.startsWith(path)) return undefined;
  const { url, origin } = host.config.get(liveSettings);
  if (!path.startsWith(withSlash(uri))) {
    request.because(`This site lives under ${path}, and ${uri} lies outside it.`, origin);
    return 404;
  }
  request.because(`This site lives under ${path}.`, origin);
  const rest = query === undefined ? '' : `?${query}`;
  request.response.headersOut.set('Location', selfUrl(request, `${url?.path ?? path}${rest}`));
  // Not 301, which a browser would remember when the path has changed.
  return 302;
}

/** A folder that holds nothing but a link to `root`, at `path`. */
function linkedParent(serverRoot: Bytes, root: Bytes, path: Bytes): Bytes {
  const name = createHash('sha1')
    .update(root + path)
    .digest('hex');
  const parent = resolvePath(serverRoot, `run/live-roots/${name.slice(0, 12)}`);
  const link = parent + path.slice(0, -1);
  if (!fs.lstatSync(diskPath(link), { throwIfNoEntry: false })) {
    fs.mkdirSync(diskPath(folderOf(link)), { recursive: true });
    // On Windows, a junction needs no rights.
    fs.symlinkSync(diskPath(root), diskPath(link), 'junction');
  }
  return parent;
}

const parents: State<Map<Bytes, Bytes>, Configuration> = { create: () => new Map() };

function findParent(request: Request, root: Bytes, path: Bytes): Bytes {
  if (root.endsWith(path) && root.length > path.length) return root.slice(0, -path.length);
  try {
    return linkedParent(request.configuration.reading.serverRoot, root, path);
  } catch (error) {
    request.log('live_url', 'warn', undefined, `DOCUMENT_ROOT can't be made to hold ${path}: ${messageOf(error)}`);
    return root;
  }
}

/** On the host, DOCUMENT_ROOT is the folder above, and rules and scripts append the path to it. */
export function raiseDocumentRoot(request: Request): undefined {
  const path = standInOf(request)?.path ?? '/';
  if (path === '/') return;
  const { mapped, configuration } = request;
  const root = withSlash(request.config.get(serverSettings).documentRoot);
  const known = configuration.state.get(parents);
  const parent = known.get(root + path) ?? findParent(request, root, path);
  known.set(root + path, parent);
  mapped.documentRootOverride ??= parent;
  if (root !== parent + path && mapped.filename.startsWith(root))
    mapped.context ??= { prefix: path.slice(0, -1), root: root.slice(0, -1) };
}
