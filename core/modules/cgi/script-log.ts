// ScriptLog: what went into and came out of a script that failed.
import fs from 'node:fs';
import type { Request } from '../../request/request.ts';
import { diskPath, type Bytes } from '../../text/bytes.ts';
import { messageOf } from '../../text/errors.ts';
import { strftime } from '../../text/strftime.ts';
import type { Table } from '../../text/table.ts';
import { cgiSettings } from './settings.ts';

export interface Transcript {
  readonly input: Bytes;
  readonly fields: Table;
  readonly output: Bytes;
  readonly errors: Bytes;
}

const lines = ({ entries }: Table): Bytes => entries.map(({ name, value }) => `${name}: ${value}\n`).join('');

function details(request: Request, { input, fields, output, errors }: Transcript): Bytes {
  return [
    `%request\n${lines(request.headersIn)}`,
    input && `\n${input}\n`,
    `%response\n${lines(fields)}`,
    output && `%stdout\n${output}\n`,
    errors && `%stderr\n${errors}\n`,
  ].join('');
}

/** `what` is the reason why the script was not run, or else what it did. */
export function logFailure(request: Request, module: string, status: number, what: Bytes | Transcript): void {
  const { logFile, logLength } = request.config.get(cgiSettings);
  if (logFile === undefined || request.trace) return;
  const entry = [
    `%% [${strftime('%a %b %d %H:%M:%S %Y', Date.now())}] ${request.method} ${request.uri}`,
    `${request.query === undefined ? '' : `?${request.query}`} ${request.exchange.head.protocol}\n`,
    `%% ${String(status)} ${request.mapped.filename}\n`,
    typeof what === 'string' ? `%error\n${what}\n` : details(request, what),
  ];
  try {
    const size = fs.statSync(diskPath(logFile), { throwIfNoEntry: false })?.size ?? 0;
    if (size <= logLength) fs.appendFileSync(diskPath(logFile), entry.join(''), 'latin1');
  } catch (error) {
    request.log(module, 'warn', undefined, `The ScriptLog can't be written: ${messageOf(error)}`, undefined, error);
  }
}
