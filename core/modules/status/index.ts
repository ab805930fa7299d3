import { bytesBody } from '../../http/body.ts';
import { defineModule, type Handled } from '../../request/module.ts';
import { handlerOf } from '../../request/pipeline/handling.ts';
import type { Request } from '../../request/request.ts';
import { noteEnd, noteStart } from './activity.ts';
import { htmlReport, textReport } from './report.ts';

const DEFAULT_REFRESH_SECONDS = 10;

function serveStatus(request: Request): Handled {
  const handler = handlerOf(request);
  if ((handler !== 'server-status' && handler !== 'application/x-httpd-status') || !request.isGet) return undefined;
  // Apache looks for these words anywhere in the query.
  const { query = '' } = request;
  const refresh = /refresh(?:=(\d+))?/.exec(query);
  if (refresh) request.response.headersOut.set('Refresh', String(Number(refresh[1]) || DEFAULT_REFRESH_SECONDS));
  request.trace?.add('pass', 'Send the status page');
  const isForProgram = query.includes('auto');
  request.typed.contentType = `text/${isForProgram ? 'plain' : 'html'}; charset=ISO-8859-1`;
  return bytesBody(isForProgram ? textReport(request) : htmlReport(request, !query.includes('notable')));
}

export const statusModule = defineModule({
  name: 'status',
  summary: "Shows the server's activity at an address that has SetHandler server-status.",
  // Not on readRequest: a request that is then intercepted is never logged, and would stay under way for ever.
  hooks: { parseHeaders: noteStart, handle: serveStatus, log: noteEnd },
});
