// What stands around a listing: the start and end of the page, and the files of HeaderName and ReadmeName.
import { buffer } from 'node:stream/consumers';
import { chunksOf, closeBody, type Body } from '../../http/body.ts';
import { runSubrequest } from '../../request/pipeline/handling.ts';
import { lookUpUri } from '../../request/pipeline/subrequest.ts';
import type { Request, Waitable } from '../../request/request.ts';
import { signature } from '../../request/response/pages.ts';
import type { Bytes } from '../../text/bytes.ts';
import { escapeHtml } from '../../text/escape.ts';
import { endOfTag } from './cells.ts';
import type { View } from './view.ts';

const STYLE = [
  ':root{color-scheme:light dark;--accent:#c2410c}@media(prefers-color-scheme:dark){:root{--accent:#fb923c}}',
  'body{font:15px/1.5 system-ui,sans-serif;max-width:56rem;margin:8vh auto;padding:0 24px}',
  'h1{font-size:22px;margin:0 0 16px;overflow-wrap:anywhere}address{margin-top:24px;opacity:.7;font-style:normal}',
  'a{color:inherit;text-decoration:none}a:hover{text-decoration:underline}a[href$="/"],p a{color:var(--accent)}',
  'body>ul{list-style:none;padding:0;border-top:1px solid #8884}body>ul>li{border-bottom:1px solid #8883}',
  'li>a:only-child{display:block;padding:7px 8px;overflow-wrap:anywhere}li:hover,tr:has(td):hover{background:#8881}',
  'table{width:100%;border-collapse:collapse;font-variant-numeric:tabular-nums}td,th{padding:5px 8px;text-align:left}',
  'th{font-size:13px;opacity:.7}th[colspan]{padding:0}[valign]{width:1px;padding-right:0}img{vertical-align:middle}',
  'td[align]{white-space:nowrap;opacity:.7}hr{border:0;border-top:1px solid #8884}',
  'pre{font:13px/1.9 ui-monospace,monospace;overflow-x:auto}',
].join('');

export interface Frame {
  readonly top: Bytes;
  readonly bottom: Bytes;
  /** Whether the site's own header starts the page. */
  readonly isSitesOwn: boolean;
}

interface Insert {
  readonly html: Bytes;
  readonly wasHtml: boolean;
}

async function contentOf(body: Body): Promise<Bytes> {
  try {
    return (await buffer(chunksOf(body))).toString('latin1');
  } finally {
    closeBody(body);
  }
}

function lookUpText(request: Waitable, name: Bytes): Request {
  const { headersIn, query } = request;
  // The choice among variants is the listing's, not the client's.
  request.headersIn = headersIn.clone();
  request.headersIn.set('Accept', 'text/html, text/plain');
  request.headersIn.unset('accept-encoding');
  try {
    return lookUpUri(request, query === undefined ? name : `${name}?${query}`);
  } finally {
    request.headersIn = headersIn;
  }
}

async function insertOf(request: Request, name: Bytes | undefined): Promise<Insert | undefined> {
  if (name === undefined) return undefined;
  const found = await request.settle((request) => lookUpText(request, name));
  const { status } = found.response;
  const { file, filename } = found.mapped;
  const { contentType = '' } = found.typed;
  if (status !== 200 || file?.kind !== 'file' || !/^text\//i.test(contentType)) return undefined;
  try {
    if (/^text\/html\s*(?:;|$)/i.test(contentType)) {
      const body = await runSubrequest(found);
      return typeof body === 'number' ? undefined : { html: await contentOf(body), wasHtml: true };
    }
    const text = await contentOf(request.disk.body(filename, file));
    return { html: `<pre>\n${escapeHtml(text).replaceAll('&quot;', '"')}</pre>\n`, wasHtml: false };
  } catch {
    request.log('autoindex', 'warn', undefined, `${filename} can't be read, so the listing goes without it.`);
    return undefined;
  }
}

function preamble(view: View, title: Bytes): Bytes {
  const { styleSheet, charset, headInsert = '' } = view.settings;
  const end = endOfTag(view);
  const meta = charset === undefined ? '' : `<meta charset="${escapeHtml(charset)}"${end}`;
  const style =
    styleSheet === undefined
      ? `<style>${STYLE}</style>`
      : `<link rel="stylesheet" href="${escapeHtml(styleSheet)}"${end}`;
  const namespace = view.flags.has('XHTML') ? ' xmlns="http://www.w3.org/1999/xhtml"' : '';
  return (
    `<!DOCTYPE html>\n<html${namespace} lang="en"><head>${meta}<meta name="viewport" content="width=device-width"${end}` +
    `<title>${title}</title>${style}${headInsert}</head>\n<body>\n`
  );
}

export async function frameOf(request: Request, view: View): Promise<Frame> {
  const title = `Index of ${escapeHtml(request.uri.replace(/(?<=.)\/+$/s, ''))}`;
  const header = await insertOf(request, view.settings.header);
  const readme = await insertOf(request, view.settings.readme);
  const suppresses = view.flags.has('SuppressHTMLPreamble');
  const isSitesOwn = suppresses && header?.wasHtml === true;
  return {
    top: (isSitesOwn ? '' : preamble(view, title)) + (header?.html ?? `<h1>${title}</h1>\n`),
    bottom: (readme?.html ?? signature(request)) + (suppresses && readme?.wasHtml ? '' : '</body></html>\n'),
    isSitesOwn,
  };
}
