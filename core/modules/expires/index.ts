import { underIndexes } from '../../config/directive.ts';
import { setsFlag } from '../../config/keywords.ts';
import { defineSettings } from '../../config/settings.ts';
import { formatHttpDate } from '../../http/date.ts';
import { defineModule } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { addOutputFilter, RANK, type OutputFilter } from '../../request/response/filters.ts';
import { parseInterval, type Interval } from './interval.ts';

interface ExpiresSettings {
  active: boolean;
  fallback: Interval | undefined;
  /** By media type, in lower case. */
  byType: Map<string, Interval>;
  /** Apache looks for a family such as image/* only if the latest section with any of these directives names one. */
  hasFamilies: boolean;
}

const settings = defineSettings<ExpiresSettings>(
  { active: false, fallback: undefined, byType: new Map(), hasFamilies: false },
  (inherited, own) => ({
    ...inherited,
    hasFamilies: false,
    ...own,
    byType: new Map([...inherited.byType, ...(own.byType ?? [])]),
  }),
);

function intervalFor({ config, typed }: Request): Interval | undefined {
  const { byType, hasFamilies, fallback } = config.get(settings);
  const type = (typed.contentType ?? '').replace(/\s*;.*/s, '').toLowerCase();
  const family = hasFamilies ? byType.get(`${type.slice(0, type.indexOf('/'))}/*`) : undefined;
  return byType.get(type) ?? family ?? fallback;
}

function addExpiry(request: Request): void {
  const { headersOut, alwaysHeaders } = request.response;
  const { trace } = request;
  const interval = intervalFor(request);
  if (!interval) return;
  const now = request.exchange.receivedAt;
  const start = interval.since === 'access' ? now : request.mapped.file?.mtimeMs;
  if (start === undefined || headersOut.has('expires') || alwaysHeaders.has('expires')) {
    const reason = start === undefined ? 'there is no file to count from' : 'the response has one already';
    trace?.add('skip', `No Expires header is added: ${reason}`, interval.origin);
    return;
  }
  const expires = Math.max(now, start + interval.seconds * 1000);
  const maxAge = `max-age=${String(Math.floor((expires - now) / 1000))}`;
  headersOut.merge('Cache-Control', maxAge);
  headersOut.set('Expires', formatHttpDate(expires));
  trace?.add('change', `Expires, and Cache-Control: ${maxAge}`, interval.origin);
}

const filter: OutputFilter = {
  name: 'expires',
  // Ahead of Header, which can then change what this has set.
  rank: RANK.contentSet - 2,
  run: (request, body) => {
    if (request.response.status < 400) addExpiry(request);
    return body;
  },
};

function insertFilter(request: Request): void {
  if (!request.parent && request.config.get(settings).active) addOutputFilter(request, filter);
}

const INTERVAL = '<code>seconds|"base [plus] num type [num type] ..."';

export const expiresModule = defineModule({
  name: 'expires',
  summary: 'Tells browsers how long they may cache each type of file.',
  directives: {
    ExpiresActive: {
      ...setsFlag(settings, 'active'),
      ...underIndexes,
      help: 'Switches the Expires header and the max-age of Cache-Control on or off.',
    },
    ExpiresByType: {
      syntax: `MIME-type ${INTERVAL}`,
      ...underIndexes,
      help: 'How long responses of a type, or of a family such as image/*, stay fresh.',
      takes: 2,
      apply: (line) => {
        if (!line.arg().includes('/')) line.fail(`ExpiresByType takes a type such as text/css, not "${line.arg()}".`);
        const own = line.settings(settings);
        if (line.arg().endsWith('/*')) own.hasFamilies = true;
        (own.byType ??= new Map()).set(line.arg().toLowerCase(), parseInterval(line, line.arg(1)));
      },
    },
    ExpiresDefault: {
      syntax: INTERVAL,
      ...underIndexes,
      help: 'How long responses stay fresh when no ExpiresByType covers them.',
      takes: 1,
      apply: (line) => {
        line.settings(settings).fallback = parseInterval(line, line.arg());
      },
    },
  },
  hooks: { insertFilters: insertFilter, insertErrorFilters: insertFilter },
});
