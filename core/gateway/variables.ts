// The variables of RFC 3875, and Apache's own, that tell a script about its request.
import { bracketed } from '../text/address.ts';
import type { Bytes } from '../text/bytes.ts';
import { escapeHtml, escapePath } from '../text/escape.ts';
import { Table } from '../text/table.ts';
import { clientName } from '../request/hosts/host-names.ts';
import { selfUrl } from '../request/hosts/self-url.ts';
import { lookUpUri } from '../request/pipeline/subrequest.ts';
import type { Request, Waitable } from '../request/request.ts';
import { signature } from '../request/response/pages.ts';
import { scriptSettings, serverSettings } from '../request/settings/core-settings.ts';
import { isUrl, parseTarget, scriptNameOf } from '../request/url.ts';

// `X_Name` would pass for `X-Name`, which a proxy in front may have vouched for.
const PLAIN_NAME = /^[a-z0-9-]+$/;

function addHeaders(request: Request, variables: Table, passAuthorization: boolean): void {
  for (const { key, value } of request.headersIn.entries) {
    if (key === 'content-type') variables.set('CONTENT_TYPE', value);
    else if (key === 'content-length') variables.set('CONTENT_LENGTH', value);
    // HTTP_PROXY would send a script's own requests wherever the client likes.
    else if (key === 'proxy' || !PLAIN_NAME.test(key)) continue;
    else if (passAuthorization || (key !== 'authorization' && key !== 'proxy-authorization'))
      variables.set(`HTTP_${key.toUpperCase().replaceAll('-', '_')}`, value);
  }
}

function addServer(request: Waitable, variables: Table): void {
  const { software, admin } = request.config.get(serverSettings);
  const { environment } = request.configuration.reading;
  variables.add('PATH', request.env.get('path') ?? environment.PATH ?? '/bin:/usr/bin:/usr/local/bin');
  variables.add('SERVER_SIGNATURE', signature(request));
  variables.add('SERVER_SOFTWARE', software);
  variables.add('SERVER_NAME', escapeHtml(bracketed(request.serverName)));
  variables.add('SERVER_ADDR', request.connection.localAddress);
  variables.add('SERVER_PORT', String(request.serverPort));
  const client = clientName(request);
  if (client !== undefined) variables.add('REMOTE_HOST', client);
  variables.add('REMOTE_ADDR', request.clientAddress);
  variables.add('DOCUMENT_ROOT', request.documentRoot);
  variables.add('REQUEST_SCHEME', request.scheme);
  variables.add('CONTEXT_PREFIX', request.mapped.context?.prefix ?? '');
  variables.add('CONTEXT_DOCUMENT_ROOT', request.mapped.context?.root ?? request.documentRoot);
  variables.add('SERVER_ADMIN', admin);
  variables.add('SCRIPT_FILENAME', request.mapped.filename);
  variables.add('REMOTE_PORT', String(request.clientPort));
}

function addUser(request: Request, variables: Table): void {
  let known: Request | undefined = request;
  while (known && known.access.user === undefined) known = known.previous;
  if (known?.access.user !== undefined)
    variables.add(known === request ? 'REMOTE_USER' : 'REDIRECT_REMOTE_USER', known.access.user);
  if (request.access.authType !== undefined) variables.add('AUTH_TYPE', request.access.authType);
}

function addRedirect({ config, previous }: Request, variables: Table): void {
  if (!previous) return;
  const { query: asked } = parseTarget(previous.target);
  const query = asked === undefined ? '' : `?${asked}`;
  const qualify = config.get(scriptSettings).qualifyRedirectUrl && !isUrl(previous.uri);
  variables.add('REDIRECT_URL', qualify ? selfUrl(previous, escapePath(previous.uri) + query) : previous.uri);
  if (previous.query !== undefined) variables.add('REDIRECT_QUERY_STRING', previous.query);
}

function addRequest(request: Waitable, variables: Table): void {
  const { uri, parent, exchange } = request;
  const { pathInfo } = request.mapped;
  const current = request.config.get(scriptSettings).requestUri === 'current';
  variables.add('GATEWAY_INTERFACE', 'CGI/1.1');
  variables.add('SERVER_PROTOCOL', parent ? 'INCLUDED' : exchange.head.protocol);
  variables.add('REQUEST_METHOD', request.method);
  variables.add('QUERY_STRING', request.query ?? '');
  variables.add('REQUEST_URI', current ? uri : request.visit.asked.target);
  variables.add('SCRIPT_NAME', parent || !pathInfo ? uri : scriptNameOf(uri, pathInfo));
  if (!pathInfo) return;
  variables.add('PATH_INFO', pathInfo);
  const translated = lookUpUri(request, escapePath(pathInfo));
  if (translated.mapped.filename)
    variables.add('PATH_TRANSLATED', translated.mapped.filename + translated.mapped.pathInfo);
}

/** Adds them to `request.env`, where they outrank what the configuration has set. */
export function addScriptVariables(
  request: Waitable,
  passAuthorization = request.config.get(scriptSettings).passAuthorization,
): void {
  const variables = new Table();
  addHeaders(request, variables, passAuthorization);
  addServer(request, variables);
  addUser(request, variables);
  addRedirect(request, variables);
  addRequest(request, variables);
  const { env } = request;
  // Of a variable that is set twice, only the last value is left from here on.
  for (const { name, value } of [...env.entries]) env.set(name, value);
  if (env.entries.length > 0) for (const { key } of variables.entries) env.unset(key);
  env.addAll(variables);
}

const NOT_A_NAME = /^[^A-Za-z_]|\W/g;

/** A variable's name as a process's environment can hold it. */
export const environmentName = (name: Bytes): string => name.replace(NOT_A_NAME, '_');
