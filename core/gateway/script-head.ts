// Reads the header lines with which a script starts its answer, and acts on them.
import { parseHttpDate } from '../http/date.ts';
import { baseName } from '../platform/disk-paths.ts';
import type { Bytes } from '../text/bytes.ts';
import { escapeHtml } from '../text/escape.ts';
import { Table } from '../text/table.ts';
import type { InternalRedirect } from '../request/module.ts';
import type { Request } from '../request/request.ts';
import { checkConditions, setLastModified } from '../request/response/conditions.ts';
import type { Inflow } from './inflow.ts';

const MAX_LINE = 8191;
const MAX_LINES = 2000;

export interface ScriptHead {
  readonly fields: Table;
  /** The status to fail with. The cause has been logged. */
  readonly failure?: 500;
}

/** Nothing for a line that is no header. */
export function splitHeaderLine(line: Bytes): [name: Bytes, value: Bytes] | undefined {
  const colon = line.indexOf(':');
  return colon < 0 ? undefined : [line.slice(0, colon), line.slice(colon + 1).replace(/^[ \t]+/, '')];
}

/** `module` is the name to log under. Rejects if the output fails, or stays silent. */
export async function readScriptHead(request: Request, output: Inflow, module: string): Promise<ScriptHead> {
  const fields = new Table();
  const fail = (text: Bytes): ScriptHead => {
    const message = `${text}: ${baseName(request.mapped.filename)}`;
    request.log(module, 'error', undefined, message);
    request.notes.set('error-notes', escapeHtml(message));
    return { fields, failure: 500 };
  };
  for (let line = output.takeLine(MAX_LINE); line !== ''; line = output.takeLine(MAX_LINE)) {
    if (line !== undefined) {
      const field = splitHeaderLine(line);
      if (!field) return fail(`A script printed "${line.slice(0, 30)}" where a header should be`);
      if (fields.entries.length >= MAX_LINES) return fail("A script's headers never come to an end");
      fields.add(...field);
    } else if (output.ended) {
      return fail('A script ended before it had printed its headers and the blank line after them');
    } else await output.more();
  }
  return { fields };
}

/** Takes a status line without its protocol, such as `404 Not Found`. */
export function setStatus(request: Request, text: Bytes): void {
  const status = parseInt(text, 10);
  const valid = status >= 100 && status <= 999;
  request.response.status = valid ? status : 500;
  request.response.reason = valid ? /^\d{3} ([\t -~\x80-\xff]+)$/.exec(text)?.[1] : undefined;
}

function lowerMediaType(type: Bytes): Bytes {
  const end = type.includes(';') ? type.indexOf(';') : type.length;
  return (type.slice(0, end).toLowerCase() + type.slice(end)).trimEnd();
}

/** Gives 304 or 412 if the script left the status to the server, and the request's conditions call for one. */
export function applyScriptHead(request: Request, fields: Table): 304 | 412 | undefined {
  const { headersOut, alwaysHeaders } = request.response;
  for (const { key, name, value } of fields.entries) {
    if (key === 'content-type') request.typed.contentType = lowerMediaType(value);
    else if (key === 'status') setStatus(request, value);
    else if (key === 'location' || key === 'content-range' || key === 'etag') headersOut.set(name, value);
    else if (key === 'set-cookie') alwaysHeaders.add(name, value);
    else if (key === 'last-modified') {
      const time = parseHttpDate(value);
      if (time !== undefined) setLastModified(request, Math.max(time, request.response.modifiedAt ?? 0));
    } else if (key === 'content-length') {
      // A wrong length would spoil the next response on the connection.
      if (request.env.has('ap_trust_cgilike_cl')) headersOut.set(name, value);
    } else if (key !== 'transfer-encoding') alwaysHeaders.merge(name, value);
  }
  return request.isGet && !fields.has('status') ? checkConditions(request) : undefined;
}

/** The length that the script gave, if it has been let into the headers. */
export function trustedLength(request: Request): number | undefined {
  const length = request.response.headersOut.get('content-length');
  return length !== undefined && /^\d{1,15}$/.test(length) ? Number(length) : undefined;
}

/** What a Location without a Status asks for: another URL of this host to be served, or a redirect. */
export function followLocation(request: Request): InternalRedirect | 302 | undefined {
  const target = request.response.status === 200 ? request.response.headersOut.get('location') : undefined;
  if (target === undefined) return undefined;
  if (!target.startsWith('/')) return 302;
  if (request.method !== 'HEAD') request.method = 'GET';
  request.headersIn.unset('content-length');
  return { kind: 'redirect', target };
}
