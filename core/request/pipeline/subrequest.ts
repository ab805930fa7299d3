// Requests that the server makes of itself: subrequests, and internal redirects.
import { isRedirect } from '../../http/status.ts';
import { baseName, folderOf, resolvePath } from '../../platform/disk-paths.ts';
import { RunawayError } from '../../regex/budget.ts';
import type { Bytes } from '../../text/bytes.ts';
import { escapePath } from '../../text/escape.ts';
import { KEEP_VARY_NOTE, VARIANT_LIST_NOTE } from '../conventions.ts';
import type { Outcome } from '../module.ts';
import { alongWith, Request, type Waitable } from '../request.ts';
import { serverSettings } from '../settings/core-settings.ts';
import type { State } from '../store.ts';
import { parseTarget, scriptNameOf } from '../url.ts';
import { MAX_PATH, prepare, runEach } from './phases.ts';

/** At the third level and below. Those above grow only with the files of a listing or the elements of a page. */
const MAX_DEEP_SUBREQUESTS = 10_000;

const deepSubrequests: State<{ count: number }, Request> = { create: () => ({ count: 0 }) };

function derive(from: Waitable, target: Bytes): Waitable {
  const request = alongWith(from, new Request(from.visit, from.host, from.headersIn.clone()));
  const { path, query } = parseTarget(target);
  request.target = target;
  request.uri = path;
  request.query = query;
  request.hostname = from.hostname;
  request.clientAddress = from.clientAddress;
  request.clientPort = from.clientPort;
  return request;
}

/** Gives 500 when `from` may not lead to one more request. */
function checkRecursion(from: Request): Outcome {
  const { maxRedirects, maxSubrequestDepth } = from.config.get(serverSettings);
  let redirects = 0;
  let depth = 0;
  for (let request: Request | undefined = from; request; request = request.previous ?? request.parent) {
    if (request.previous) redirects++;
    else if (request.parent) depth++;
  }
  if (redirects >= maxRedirects) {
    const text = `The request was redirected internally ${String(maxRedirects)} times, so the rules probably loop. The last URL was ${from.uri}. LimitInternalRecursion sets the limit.`;
    return from.refuse(500, 'core', 'AH00124', text);
  }
  if (depth < maxSubrequestDepth) return undefined;
  const text = `Subrequests nest ${String(maxSubrequestDepth)} deep, so they probably loop. The last URL was ${from.uri}. LimitInternalRecursion sets the limit.`;
  return from.refuse(500, 'core', 'AH00125', text);
}

/** Rules that make several subrequests at each level multiply them, on the one thread that serves every site. */
function countDeepSubrequest(parent: Request): void {
  if (!parent.parent?.parent || ++parent.initial.state.get(deepSubrequests).count <= MAX_DEEP_SUBREQUESTS) return;
  throw new RunawayError(
    `Subrequests have led to more than ${String(MAX_DEEP_SUBREQUESTS)} further ones, so the rules probably loop. The last URL was ${parent.uri}. The flag NS keeps a RewriteRule out of subrequests.`,
  );
}

function lookUp(parent: Request, request: Waitable, method: Bytes): Request {
  countDeepSubrequest(parent);
  request.parent = parent;
  request.method = method;
  request.env = parent.env.clone();
  request.response.ignoresConditions = true;
  if (parent.exchange.hasBody)
    for (const name of ['content-length', 'transfer-encoding', 'content-encoding', 'expect'])
      request.headersIn.unset(name);
  const { trace } = parent;
  const { phase, depth } = trace ?? { phase: undefined, depth: 0 };
  trace?.add('note', `Subrequest for ${request.mapped.filename || request.target}`);
  if (trace) trace.depth = depth + 1;
  try {
    request.response.status = checkRecursion(parent) ?? prepare(request) ?? request.response.status;
  } finally {
    if (trace && phase) Object.assign(trace, { phase, depth });
  }
  return request;
}

/**
 * Takes a subrequest for an encoded URL path as far as its handler; its `status` is 200 if it got there. A relative
 * path starts at the request's folder.
 */
export function lookUpUri(parent: Waitable, target: Bytes, method: Bytes = 'GET'): Request {
  const absolute = target.startsWith('/') ? target : escapePath(folderOf(parent.uri)) + target;
  return lookUp(parent, derive(parent, absolute), method);
}

function refused(request: Request, status: number, why: Bytes): Request {
  request.because(why);
  request.response.status = status;
  return request;
}

/** The same for a file. Only one in the request's own folder has a URL, and that is decoded a second time. */
export function lookUpFile(parent: Waitable, file: Bytes): Request {
  const folder = folderOf(parent.mapped.filename);
  const filename = resolvePath(folder, file);
  const hasUrl = parent.uri !== '' && filename !== folder && folderOf(filename) === folder;
  const request = derive(parent, hasUrl ? folderOf(parent.uri) + baseName(filename) : '');
  request.mapped.filename = filename;
  // Apache adds up the two lengths even if the file's path is absolute.
  if (folder.length + file.length >= MAX_PATH) return refused(request, 403, `${file} is too long for a file name.`);
  if (!hasUrl && /%(?![\da-f]{2})/i.test(file))
    return refused(request, 400, `Apache decodes ${file} like a URL, and fails at its percent sign.`);
  return lookUp(parent, request, 'GET');
}

/** The same for a name that the request's folder lists. With `keepRest`, it gets the path info and query too. */
export function lookUpEntry(parent: Waitable, name: Bytes, keepRest = false): Request {
  const { uri, query } = parent;
  const { pathInfo } = parent.mapped;
  const folder = folderOf(pathInfo ? scriptNameOf(uri, pathInfo) : uri) || '/';
  const request = derive(parent, escapePath(folder + name + (keepRest ? pathInfo : '')));
  request.mapped.filename = folderOf(parent.mapped.filename) + name;
  if (keepRest) [request.mapped.pathInfo, request.query] = [pathInfo, query];
  return lookUp(parent, request, 'GET');
}

/** Makes a request go on as one of its subrequests, without passing the phases again. */
export function adopt(request: Request, subrequest: Request): void {
  const { target, uri, query, config, inputFilters, typed, notes } = subrequest;
  const { filename, pathInfo, file, isProxied } = subrequest.mapped;
  const { modifiedAt, outputFilters, headersOut, alwaysHeaders } = subrequest.response;
  notes.addAll(request.notes);
  headersOut.addAll(request.response.headersOut);
  alwaysHeaders.addAll(request.response.alwaysHeaders);
  Object.assign(request, { target, uri, query, config, inputFilters, typed, notes });
  Object.assign(request.mapped, { filename, pathInfo, file, isProxied });
  Object.assign(request.response, { modifiedAt, outputFilters, headersOut, alwaysHeaders });
  // Where both have set a variable, modules then see the subrequest's value, and scripts the request's.
  for (const { name, value } of request.env.entries)
    if (subrequest.env.get(name) !== value) subrequest.env.add(name, value);
  request.env = subrequest.env;
}

/** The request that follows an internal redirect, prepared, and the status that ends it early, if any. */
export function redirectInternally(previous: Waitable, target: Bytes): [Request, Outcome] {
  const looping = checkRecursion(previous);
  if (looping) return [previous, looping];
  previous.trace?.add('change', `Internal redirect to ${target}`);
  const request = derive(previous, target);
  request.previous = previous;
  // A subrequest doesn't get it, so its redirects name the port from the configuration.
  request.port = previous.port;
  request.parent = previous.parent;
  request.method = previous.method;
  request.response.status = previous.response.status;
  request.response.ignoresConditions = previous.response.ignoresConditions;
  request.response.alwaysHeaders = previous.response.alwaysHeaders.clone();
  const location = isRedirect(previous.response.status) ? previous.response.headersOut.get('location') : undefined;
  if (location !== undefined) request.response.headersOut.set('Location', location);
  const variants = previous.notes.get(VARIANT_LIST_NOTE);
  if (variants !== undefined) request.notes.set(VARIANT_LIST_NOTE, variants);
  const vary = previous.notes.has(KEEP_VARY_NOTE) ? previous.response.headersOut.get('vary') : undefined;
  if (vary !== undefined) request.response.headersOut.set('Vary', vary);
  for (const { name, value } of previous.env.entries) request.env.set(`REDIRECT_${name}`, value);
  request.env.set('REDIRECT_STATUS', String(previous.response.status));
  return [request, runEach(request, 'readRequest') ?? prepare(request)];
}
