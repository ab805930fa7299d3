// Finds what stands in for a folder, or for a file that is missing.
import { isRedirect } from '../../http/status.ts';
import { blameSubfolder, surplusOf } from '../../live/subfolder.ts';
import { DIRECTORY_TYPE, PROXY_HANDLER, REWRITE_HANDLER } from '../../request/conventions.ts';
import { selfUrl } from '../../request/hosts/self-url.ts';
import { OK, type Outcome } from '../../request/module.ts';
import { adopt, lookUpUri } from '../../request/pipeline/subrequest.ts';
import type { Request, Waitable } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';
import { escapePath } from '../../text/escape.ts';
import { dirSettings, type Resource } from './settings.ts';

const withQuery = (url: Bytes, { query }: Request): Bytes => (query === undefined ? url : `${url}?${query}`);

const isServable = ({ response, mapped, typed }: Request): boolean =>
  response.status === 200 && (mapped.file?.kind === 'file' || typed.handler === PROXY_HANDLER);

function failAs(request: Request, subrequest: Request): number {
  request.cause ??= subrequest.cause;
  return subrequest.response.status;
}

/** For a status that comes with headers, such as a Location or a challenge. */
function answerAs(request: Request, subrequest: Request): number {
  request.notes.addAll(subrequest.notes);
  request.response.headersOut.addAll(subrequest.response.headersOut);
  request.response.alwaysHeaders.addAll(subrequest.response.alwaysHeaders);
  return failAs(request, subrequest);
}

function addSlash(request: Request): Outcome {
  if (!request.config.get(dirSettings).addSlash) return undefined;
  if (!request.isGet && request.env.has('redirect-carefully')) return undefined;
  request.response.headersOut.set('Location', selfUrl(request, withQuery(`${escapePath(request.uri)}/`, request)));
  request.because(`${request.uri} is a folder, so DirectorySlash adds a slash to its URL.`);
  return 301;
}

function useIndex(request: Request, subrequest: Request, { url, origin }: Resource): Outcome {
  const { indexRedirect } = request.config.get(dirSettings);
  request.trace?.add('change', `DirectoryIndex picks ${url}`, origin);
  if (indexRedirect !== undefined) {
    request.response.headersOut.set('Location', selfUrl(request, subrequest.uri));
    request.cause ??= { text: `DirectoryIndexRedirect sends ${request.uri} to ${subrequest.uri}.`, origin };
    return indexRedirect;
  }
  adopt(request, subrequest);
  return OK;
}

function findIndex(request: Waitable): Outcome {
  const { indexes } = request.config.get(dirSettings);
  let failed: Request | undefined;
  for (const index of indexes) {
    const subrequest = lookUpUri(request, withQuery(index.url, request));
    if (isServable(subrequest)) return useIndex(request, subrequest, index);
    const { status } = subrequest.response;
    if (isRedirect(status) || ((status === 401 || status === 406) && index === indexes.at(-1)))
      return answerAs(request, subrequest);
    if (status !== 200 && status !== 404) failed = subrequest;
    request.trace?.add('skip', `DirectoryIndex can't use ${index.url}`, index.origin);
  }
  return failed && failAs(request, failed);
}

function serveFolder(request: Waitable): Outcome {
  request.typed.handler ??= DIRECTORY_TYPE;
  if (request.mapped.pathInfo) return undefined;
  if (!request.uri.endsWith('/')) return addSlash(request);
  if (request.typed.handler === REWRITE_HANDLER) return undefined;
  if (request.typed.handler !== DIRECTORY_TYPE && request.config.get(dirSettings).checkHandler) return undefined;
  return findIndex(request);
}

function fallBack(request: Waitable): Outcome {
  const { fallback } = request.config.get(dirSettings);
  if (!fallback) return undefined;
  const subrequest = lookUpUri(request, withQuery(fallback.url, request));
  if (isServable(subrequest)) {
    request.trace?.add('change', `${request.mapped.filename} is missing, so ${fallback.url} answers`, fallback.origin);
    adopt(request, subrequest);
    return OK;
  }
  const { status } = subrequest.response;
  if (isRedirect(status)) return answerAs(request, subrequest);
  return status === 200 || status === 404 ? undefined : failAs(request, subrequest);
}

export function findStandIn(request: Waitable): Outcome {
  if (request.mapped.file) return request.mapped.file.kind === 'directory' ? serveFolder(request) : undefined;
  return request.typed.handler === undefined ? fallBack(request) : undefined;
}

export function blameFallback(request: Request): void {
  const { status } = request.response;
  const { fallback } = request.config.get(dirSettings);
  if (!fallback || request.mapped.file || (status !== 404 && status !== 500)) return;
  const path = surplusOf(request, fallback.url);
  if (path !== undefined) blameSubfolder(request, 'dir', `FallbackResource ${fallback.url}`, path, fallback.origin);
}
