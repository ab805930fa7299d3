// The status page, for people and, under the names that Apache gives its figures, for programs.
import { loadAverages } from '../../platform/system.ts';
import type { Request } from '../../request/request.ts';
import { page, signature } from '../../request/response/pages.ts';
import { serverSoftware } from '../../request/software.ts';
import type { Bytes } from '../../text/bytes.ts';
import { escapeHtml, escapeLogMessage } from '../../text/escape.ts';
import { strftime } from '../../text/strftime.ts';
import { statusSettings } from '../status-settings.ts';
import { activity, isExtended, newestFirst, summaryOf, type Activity, type Summary } from './activity.ts';

type Figure = readonly [key: string, label: string, value: string | number];

const LINE_WIDTH = 63;

const STYLE =
  '<style>body{max-width:60rem;margin-top:6vh}h2{font-size:16px;margin:28px 0 4px}table{width:100%;border-collapse:collapse}' +
  'td,th{padding:4px 16px 4px 0;text-align:left;border-bottom:1px solid #8883}th{font-weight:400;opacity:.7}</style>';

const clock = (time: number): string => strftime('%A, %d-%b-%Y %H:%M:%S %Z', time);
const ratio = (amount: number, per: number): number => (per > 0 ? Number((amount / per).toPrecision(6)) : 0);

function trafficFigures({ accesses, bytes, durationMs }: Activity, uptime: number): Figure[] {
  const { user, system } = process.cpuUsage();
  return [
    ['Total Accesses', 'Requests', accesses],
    ['Total kBytes', 'Kilobytes sent', Math.floor(bytes / 1024)],
    ['Total Duration', 'Milliseconds spent on requests', durationMs],
    ['CPUUser', 'CPU seconds of the process', ratio(user, 1e6)],
    ['CPUSystem', 'CPU seconds of the system for it', ratio(system, 1e6)],
    ['CPULoad', 'Percent of a CPU', ratio(user + system, process.uptime() * 1e4)],
    ['Uptime', '', uptime],
    ['ReqPerSec', 'Requests a second', ratio(accesses, uptime)],
    ['BytesPerSec', 'Bytes a second', ratio(bytes, uptime)],
    ['BytesPerReq', 'Bytes a request', ratio(bytes, accesses)],
    ['DurationPerReq', 'Milliseconds a request', ratio(durationMs, accesses)],
  ];
}

/** One without a label is for programs only. */
function figuresOf(request: Request): Figure[] {
  const { startedAt, services } = request.runtime;
  const counts = services.get(activity);
  const uptime = Math.floor((Date.now() - startedAt) / 1000);
  const loads = loadAverages();
  return [
    ['ServerVersion', 'Server', serverSoftware('full')],
    ['CurrentTime', 'Time', clock(Date.now())],
    ['RestartTime', 'Started', clock(startedAt)],
    ['ServerUptimeSeconds', 'Seconds since the start', uptime],
    ...loads.map((load, index): Figure => [`Load${String([1, 5, 15][index])}`, '', load.toFixed(2)]),
    ...(isExtended(request) ? trafficFigures(counts, uptime) : []),
    ['BusyWorkers', 'Requests under way', counts.active.size],
    ['Scoreboard', '', 'W'.repeat(counts.active.size)],
  ];
}

export const textReport = (request: Request): Bytes =>
  [request.serverName, ...figuresOf(request).map(([key, , value]) => `${key}: ${String(value)}`), ''].join('\n');

function requestList(request: Request, title: string, summaries: readonly Summary[], asTable: boolean): Bytes {
  const { seeRequestTail } = request.configuration.main.config.get(statusSettings);
  const rows = summaries.map(({ client, host, line, durationMs, status = '', bytes = '' }) =>
    [client, host, seeRequestTail ? line.slice(-LINE_WIDTH) : line.slice(0, LINE_WIDTH), status, bytes, durationMs].map(
      (cell) => escapeHtml(escapeLogMessage(String(cell))),
    ),
  );
  if (!asTable) return `<h2>${title}</h2>\n<pre>${rows.map((cells) => cells.join(' ')).join('\n')}</pre>\n`;
  const body = rows.map((cells) => `<tr><td>${cells.join('<td>')}\n`).join('');
  return `<h2>${title}</h2>\n<table><tr><th>Client<th>Host<th>Request<th>Status<th>Bytes<th>ms\n${body}</table>\n`;
}

export function htmlReport(request: Request, asTable: boolean): Bytes {
  const counts = request.runtime.services.get(activity);
  const figures = figuresOf(request).map(([, label, value]) => label && `<tr><th>${label}<td>${String(value)}\n`);
  const active = Array.from(counts.active.values(), (one) => summaryOf(one));
  const details = isExtended(request)
    ? requestList(request, 'Under way', active, asTable) + requestList(request, 'Latest', newestFirst(counts), asTable)
    : '<p>With <code>ExtendedStatus On</code>, this page also shows traffic and single requests.</p>\n';
  return page(
    `Status of ${request.serverName}`,
    `${STYLE}<table>${figures.join('')}</table>\n${details}${signature(request)}`,
  );
}
