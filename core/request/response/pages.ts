// The pages that the server writes itself.
import { describeOrigin } from '../../config/problems.ts';
import { reasonPhrase } from '../../http/status.ts';
import type { Bytes } from '../../text/bytes.ts';
import { escapeHtml } from '../../text/escape.ts';
import type { Request } from '../request.ts';
import { directorySettings, serverSettings } from '../settings/core-settings.ts';
import type { State } from '../store.ts';
import type { Cause } from '../trace.ts';
import { isUrl } from '../url.ts';

const STYLE = [
  ':root{color-scheme:light dark;background:Canvas}',
  'body{font:15px/1.5 system-ui,sans-serif;max-width:44rem;margin:12vh auto;padding:0 24px}',
  'h1{font-size:22px;margin:0 0 8px}code{font:13px ui-monospace,monospace;overflow-wrap:anywhere}',
  'aside{margin:24px 0;padding:12px 16px;border-left:3px solid #c2410c;background:#8881;overflow-wrap:anywhere}',
  'aside p{margin:4px 0}address,small{opacity:.7;font-style:normal}',
  'a{overflow-wrap:anywhere}.button{display:inline-block;margin:8px 0 4px;padding:4px 12px;border-radius:6px;background:#c2410c;color:#fff;text-decoration:none}',
].join('');

const MEANINGS: Record<number, string> = {
  300: 'Several pages fit this address.',
  400: 'The server could not make sense of the request.',
  401: 'This page needs a valid user name and password.',
  403: 'The server does not give access to this address.',
  404: 'There is nothing at this address.',
  405: 'This address does not take that method.',
  406: 'This page exists, but not in a form that the request accepts.',
  410: 'What was at this address has been removed.',
  413: 'The request is larger than this address accepts.',
  500: 'The server could not answer. Its error log says why.',
  502: 'The server behind this one gave an answer that makes no sense.',
  503: 'The server behind this one is not available.',
  504: 'The server behind this one did not answer in time.',
};

/** The footer that ServerSignature asks for, or nothing. */
export function signature(request: Request): Bytes {
  const { signature: mode } = request.config.get(directorySettings);
  if (mode === 'off') return '';
  const { admin, software } = request.config.get(serverSettings);
  const name = escapeHtml(request.serverName);
  const link = mode === 'email' ? `<a href="${isUrl(admin) ? '' : 'mailto:'}${escapeHtml(admin)}">${name}</a>` : name;
  return `<address>${software} Server at ${link} Port ${String(request.serverPort)}</address>\n`;
}

/** A page that another site's script can reach by pointing its own name here must not give paths away. */
export function maySeeCause({ config, configuration, connection, visit, host }: Request): boolean {
  const { hostname } = visit;
  const isLocal = connection.remoteAddress === '::1' || connection.remoteAddress.startsWith('127.');
  if (!config.get(serverSettings).showCauses || !isLocal || hostname === undefined) return false;
  const group = configuration.hostTable.at(connection);
  return group.hosts.includes(host) && group.byName(hostname) === host;
}

/** `remedy` is HTML. */
export function causeBox({ text, origin }: Cause, remedy = ''): Bytes {
  const place = origin ? `<p><code>${escapeHtml(describeOrigin(origin))}</code></p>` : '';
  return `<aside><p>${escapeHtml(text)}</p>${place}${remedy}<p><small>Roost shows this to your own machine only.</small></p></aside>\n`;
}

const remedies: State<{ html?: Bytes }, Request> = { create: () => ({}) };

/** Puts HTML beneath the cause, on the page of an error. */
export function offerRemedy(request: Request, html: Bytes): void {
  request.state.get(remedies).html = html;
}

/** `title` is text, and `content` is HTML. */
export const page = (title: Bytes, content: Bytes): Bytes =>
  `<!doctype html>\n<html lang="en"><head><meta name="viewport" content="width=device-width">` +
  `<title>${escapeHtml(title)}</title><style>${STYLE}</style></head>\n<body><main><h1>${escapeHtml(title)}</h1>\n${content}</main></body></html>\n`;

const CHOICES_NOTE = 'variant-list';

/** Puts links on the page of a 300 or 406. Each URL is encoded already. */
export function offerChoices(request: Request, choices: readonly { url: Bytes; remark: Bytes }[]): void {
  const items = choices.map(
    ({ url, remark }) =>
      `<li><a href="${escapeHtml(isUrl(url) ? `./${url}` : url)}">${escapeHtml(url)}</a> (${escapeHtml(remark)})</li>\n`,
  );
  request.notes.set(CHOICES_NOTE, `<ul>\n${items.join('')}</ul>\n`);
}

export function statusPage(request: Request, status: number, location: Bytes | undefined): Bytes {
  const { cause } = request;
  const why = cause && maySeeCause(request) ? causeBox(cause, request.state.peek(remedies)?.html) : '';
  const link = location === undefined ? '' : escapeHtml(location);
  const meaning =
    location === undefined ? (MEANINGS[status] ?? '') : `This page is now at <a href="${link}">${link}</a>.`;
  return page(
    `${String(status)} ${reasonPhrase(status) ?? ''}`,
    `<p>${meaning}</p>\n${request.notes.get(CHOICES_NOTE) ?? ''}${why}${signature(request)}`,
  );
}
