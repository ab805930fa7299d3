// What is sent when a request ends with a status and no body: its ErrorDocument, or a page of the server's own.
import { bytesBody, EMPTY_BODY, type Body } from '../../http/body.ts';
import { isRedirect } from '../../http/status.ts';
import type { Bytes } from '../../text/bytes.ts';
import { Table } from '../../text/table.ts';
import { allowHeader } from '../methods.ts';
import { andThen, type MaybePromise } from '../module.ts';
import { answer, type Answer } from '../pipeline/handling.ts';
import { redirectInternally } from '../pipeline/subrequest.ts';
import type { Request } from '../request.ts';
import { errorDocumentSettings } from '../settings/core-settings.ts';
import { isUrl } from '../url.ts';
import { runFilters } from './filters.ts';
import { statusPage } from './pages.ts';

function pageBody(request: Request, location: Bytes | undefined, message: Bytes | undefined): Body {
  const { status } = request.response;
  if (status === 204 || status === 304) return EMPTY_BODY;
  request.response.headersOut = new Table();
  if (location !== undefined) request.response.headersOut.set('Location', location);
  if (status === 405 || status === 501) request.response.headersOut.set('Allow', allowHeader(request));
  request.typed.contentEncoding = request.typed.contentLanguages = undefined;
  if (message === undefined) {
    request.typed.contentType = 'text/html; charset=utf-8';
    return bytesBody(statusPage(request, status, location));
  }
  const plain = request.env.has('suppress-error-charset') && isRedirect(status);
  request.typed.contentType = plain ? 'text/html' : 'text/html; charset=iso-8859-1';
  return bytesBody(message);
}

function ownPage(request: Request, message?: Bytes): MaybePromise<Answer> {
  const { response } = request;
  const redirects = isRedirect(response.status) || response.status === 201;
  const location = redirects
    ? (response.headersOut.get('location') ?? response.alwaysHeaders.get('location'))
    : undefined;
  if (location !== undefined) response.alwaysHeaders.unset('location');
  const body = pageBody(request, location, message);
  response.reason = undefined;
  response.outputFilters = [];
  // From here on, the headers that are always sent are the ordinary ones, as `Header always` and `Header unset` see it.
  response.headersOut.addAll(response.alwaysHeaders);
  response.alwaysHeaders = new Table();
  for (const hook of request.configuration.hooks.insertErrorFilters) hook(request);
  return andThen(runFilters(request, body), (result) => ({
    request,
    result: typeof result === 'number' ? body : result,
  }));
}

/** After an error upon an error, the first one stands. It keeps the headers that `last` has gathered since. */
function firstErrorPage(request: Request, last = request): MaybePromise<Answer> {
  if (request.previous && request.previous.response.status !== 200) return firstErrorPage(request.previous, last);
  request.response.alwaysHeaders = last.response.alwaysHeaders;
  return ownPage(request);
}

function localDocument(request: Request, target: Bytes): MaybePromise<Answer> {
  request.response.ignoresConditions = true;
  request.env.set('REQUEST_METHOD', request.method);
  const notes = request.notes.get('error-notes');
  if (notes !== undefined) request.env.set('ERROR_NOTES', notes);
  const { method } = request;
  request.method = 'GET';
  const prepared = request.settle((request) => redirectInternally(request, target));
  return andThen(andThen(prepared, answer), (served) => {
    request.method = method;
    if (typeof served.result !== 'number') return served;
    // A rewrite rule that redirects or forbids starts afresh, by taking the status back to 200.
    if (served.request !== request && served.request.response.status === 200)
      return errorResponse(served.request, served.result);
    // Otherwise an error document that fails has none of its own: the first error gets the plain page.
    request.trace?.add('fail', `The ErrorDocument ${target} itself gave ${String(served.result)}`);
    return firstErrorPage(request, served.request);
  });
}

/** The answer's result is never a status. */
export function errorResponse(request: Request, status: number): MaybePromise<Answer> {
  if (request.trace) request.trace.phase = 'respond';
  // A redirect that an earlier pass decided on and never sent counts as the first error.
  const isSecondError = isRedirect(request.response.status);
  request.response.status = status;
  if (isSecondError) return firstErrorPage(request);
  for (const hook of request.configuration.hooks.findCause) hook(request);
  const document = request.config.get(errorDocumentSettings)[status];
  if (!document) return ownPage(request);
  const expanded = request.settle((request) => document.value.expand(request));
  return andThen(expanded, (value) => {
    request.trace?.add('change', `ErrorDocument ${String(status)} ${value}`, document.origin);
    if (document.kind === 'message') return ownPage(request, value);
    if (value.startsWith('/')) return localDocument(request, value);
    if (isUrl(value)) {
      request.response.headersOut.set('Location', value);
      const text = `ErrorDocument ${String(status)} is a full URL, so it redirects to ${value}.`;
      request.cause = { text, origin: document.origin };
      if (request.config.get(errorDocumentSettings)[302]?.kind === 'message') return errorResponse(request, 302);
      request.response.status = 302;
      return ownPage(request);
    }
    const text = `The ErrorDocument "${value}" is neither a path nor a URL.`;
    request.log('http', 'error', 'AH01580', text, document.origin);
    return ownPage(request);
  });
}
