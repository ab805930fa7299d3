// What differs for a site whose host has PHP-FPM behind mod_proxy_fcgi: the variables, and the response's head.
import { applyFixups } from '../../gateway/fastcgi/fixups.ts';
import type { Inflow } from '../../gateway/inflow.ts';
import { applyScriptHead, readScriptHead } from '../../gateway/script-head.ts';
import { addScriptVariables } from '../../gateway/variables.ts';
import { bytesBody, EMPTY_BODY, type Body } from '../../http/body.ts';
import { reasonPhrase } from '../../http/status.ts';
import { STATUS_ALIAS } from '../../php/prelude.ts';
import type { Handled } from '../../request/module.ts';
import type { Request, Waitable } from '../../request/request.ts';
import { liveHostSettings } from '../../request/settings/live-host-settings.ts';
import type { Bytes } from '../../text/bytes.ts';
import { Table } from '../../text/table.ts';

export const actsAsFpm = ({ config }: Request): boolean => config.get(liveHostSettings).php?.kind === 'fpm';

export function addFpmVariables(request: Waitable): void {
  request.env.set('proxy-nokeepalive', '1');
  request.env.set('FCGI_ROLE', 'RESPONDER');
  addScriptVariables(request);
  applyFixups(request);
}

const capitalized = (name: Bytes): Bytes =>
  name
    .toLowerCase()
    .replaceAll('_', '-')
    .replace(/(?<=^|-)[a-z]/g, (letter) => letter.toUpperCase());

/** PHP-FPM sees no headers, and works them out from the variables. */
export function headersFrom(env: Table): Table {
  const headers = new Table();
  for (const { name, value } of [...env.entries].reverse()) {
    const header = /^HTTP_(.+)|^(CONTENT_(?:TYPE|LENGTH))$/.exec(name);
    if (header) headers.set(capitalized(header[1] ?? header[2] ?? ''), value);
  }
  return headers;
}

/**
 * Every PHP here sends a status, and the script's own Status header under another name. PHP-FPM sends that header
 * unless there is a status line, and nothing for 200, so that an error document keeps its status.
 */
function asFpmSends(fields: Table): Table {
  const status = fields.get('status') ?? '200';
  const own = fields.get(STATUS_ALIAS);
  const sent = status.startsWith('200') ? own : /^\d+ ./.test(status) ? status : (own ?? status.trim());
  fields.unset(STATUS_ALIAS);
  if (sent === undefined) fields.unset('status');
  else fields.set('Status', sent);
  return fields;
}

/** Gives what to send in place of the script's output, if anything. Rejects if the output fails. */
export async function adoptFpmHead(request: Request, output: Inflow): Promise<Handled> {
  const { response } = request;
  const { fields, failure } = await readScriptHead(request, output, 'proxy_fcgi');
  if (failure) {
    request.log('proxy_fcgi', 'error', 'AH01070', "The script's headers can't be used.");
    request.log('proxy_fcgi', 'error', 'AH01075', 'The FastCGI request to PHP failed.');
    return failure;
  }
  const condition = applyScriptHead(request, asFpmSends(fields));
  if (reasonPhrase(response.status) === undefined) response.reason ??= '';
  if (condition === undefined) return undefined;
  response.status = condition;
  return EMPTY_BODY;
}

/** PHP-FPM answers for itself, so no ErrorDocument does. */
export function fileNotFound(request: Request): Body {
  request.response.status = 404;
  request.typed.contentType = 'text/html; charset=UTF-8';
  return bytesBody('File not found.\n');
}
