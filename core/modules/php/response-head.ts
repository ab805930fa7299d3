// Takes a script's status and headers as mod_php does: they are the response's ordinary ones, and the server acts on none.
import { reasonPhrase } from '../../http/status.ts';
import type { Inflow } from '../../gateway/inflow.ts';
import { setStatus, splitHeaderLine } from '../../gateway/script-head.ts';
import type { Request } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';
import { Table } from '../../text/table.ts';
import { STATUS_ALIAS } from '../../php/prelude.ts';

/** Rejects if the output fails, or ends too soon. A line that is no header is passed over. */
export async function readFields(output: Inflow): Promise<Table> {
  const fields = new Table();
  for (let line = output.takeLine(Infinity); line !== ''; line = output.takeLine(Infinity)) {
    if (line !== undefined) {
      const field = splitHeaderLine(line);
      if (field) fields.add(...field);
    } else if (output.ended) throw new Error('it sent no headers');
    else await output.more();
  }
  return fields;
}

function adoptStatus(request: Request, text: Bytes): void {
  setStatus(request, text);
  if (request.response.reason !== undefined || reasonPhrase(request.response.status) !== undefined) return;
  const advice = `It takes any status with a phrase, as in header('HTTP/1.1 ${String(request.response.status)} Some Words').`;
  request.log('php', 'error', undefined, `Apache doesn't know the script's status, and so sends 500. ${advice}`);
  request.response.status = 500;
}

function addStatusField(request: Request, value: Bytes): void {
  request.response.headersOut.add('Status', value);
  if (parseInt(value, 10) === request.response.status) return;
  const text = `header('Status: ${value}') doesn't set the status under mod_php. http_response_code() does.`;
  request.log('php', 'warn', undefined, text);
}

export function adoptFields(request: Request, fields: Table): void {
  const { headersOut } = request.response;
  const status = fields.get('status');
  if (status !== undefined) adoptStatus(request, status);
  fields.unset('status');
  for (const { key } of fields.entries) if (key !== 'set-cookie') headersOut.unset(key);
  for (const { key, name, value } of fields.entries) {
    if (name === STATUS_ALIAS) addStatusField(request, value);
    else if (key === 'content-type') request.typed.contentType = value;
    else if (key !== 'transfer-encoding') headersOut.add(name, value);
  }
  request.response.ignoresConditions = true;
}
