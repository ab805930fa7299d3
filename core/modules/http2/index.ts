import type { Http2Stream } from '../../http/exchange.ts';
import { defineModule } from '../../request/module.ts';
import { protocolAmendments } from '../../request/protocols.ts';
import type { Request } from '../../request/request.ts';
import { addOutputFilter, RANK, type OutputFilter } from '../../request/response/filters.ts';
import type { Bytes } from '../../text/bytes.ts';
import { Table } from '../../text/table.ts';
import { http2Directives } from './directives.ts';
import { hintSettings, sessionSettings } from './settings.ts';
import { tuningDirectives } from './tuning.ts';

const LINK = /<([^>]*)>((?:[^,"]|"[^"]*")*)/g;

const mayPush = ({ exchange, config }: Request): boolean =>
  exchange.http2?.acceptsPush === true && config.get(hintSettings).push;

/** The path of a link that stays on this host. */
function ownPath(request: Request, link: Bytes): Bytes | undefined {
  const origin = `${request.scheme}://${request.headersIn.get('host') ?? ''}`;
  const path = link.startsWith(`${origin}/`) ? link.slice(origin.length) : link;
  return /^\/(?!\/)[!-~]*$/.test(path) ? path : undefined;
}

function pushLinks(request: Request, headers: Table): void {
  for (const [, link = '', parameters = ''] of headers.getAll('link').join().matchAll(LINK)) {
    const wanted =
      /;\s*rel\s*=\s*(?:preload\b|"[^"]*\bpreload\b)/i.test(parameters) && !/;\s*nopush\b/i.test(parameters);
    const path = wanted ? ownPath(request, link) : undefined;
    if (path !== undefined) request.exchange.http2?.push(path);
  }
}

const pushFilter: OutputFilter = {
  name: 'H2_PUSH',
  rank: RANK.protocol,
  run: (request, body) => {
    const { status, alwaysHeaders, headersOut } = request.response;
    if (status < 400 && status !== 304) for (const headers of [alwaysHeaders, headersOut]) pushLinks(request, headers);
    return body;
  },
};

function sendHints(request: Request): void {
  const { hints, earlyHints } = request.config.get(hintSettings);
  if (hints.length === 0) return;
  const headers = new Table();
  for (const [name, value] of hints) headers.add(name, value);
  if (mayPush(request)) pushLinks(request, headers);
  if (earlyHints) request.exchange.respondEarly(103, headers);
}

function exportVariables(request: Request, { streamId, pushedOn, acceptsPush }: Http2Stream): void {
  const { env } = request;
  const push = acceptsPush && request.host.config.get(hintSettings).push ? 'on' : 'off';
  env.set('HTTP2', 'on');
  env.set('H2PUSH', push);
  env.set('H2_PUSH', push);
  env.set('H2_PUSHED', pushedOn === undefined ? '' : 'PUSHED');
  env.set('H2_PUSHED_ON', String(pushedOn ?? ''));
  env.set('H2_STREAM_ID', String(streamId));
  env.set('H2_STREAM_TAG', `${String(process.pid)}-${String(request.connection.id)}-${String(streamId)}`);
}

export const http2Module = defineModule({
  name: 'http2',
  summary: 'Speaks HTTP/2 where Protocols lists h2 or h2c.',
  directives: { ...http2Directives, ...tuningDirectives },
  provides: [protocolAmendments.offer('http2', (config) => ({ http2: config.get(sessionSettings) }))],
  hooks: {
    fixups: (request) => {
      if (request.exchange.http2) exportVariables(request, request.exchange.http2);
      return undefined;
    },
    // Not among the fixups, which may run twice.
    insertFilters: (request) => {
      if (!request.exchange.http2 || request.parent) return;
      if (!request.previous) sendHints(request);
      if (mayPush(request)) addOutputFilter(request, pushFilter);
    },
  },
});
