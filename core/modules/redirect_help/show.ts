// The button on a page. Any script of the site can read that page, so it holds no token and changes nothing: it has
// Roost's own window explain the URL, and the fix is a button there.
import { bytesBody, type Body } from '../../http/body.ts';
import { navigatesTab } from '../../http/navigation.ts';
import { knownSites } from '../../redirects/known-sites.ts';
import type { Request } from '../../request/request.ts';
import { maySeeCause, page } from '../../request/response/pages.ts';
import { toBuffer, toText, type Bytes } from '../../text/bytes.ts';
import { escapeHtml } from '../../text/escape.ts';
import { askedUrl } from './asked-url.ts';

/** The query is the target to explain. */
export const SHOW_PATH = '/.roost/explain';

/** Otherwise any web page could keep raising the window. Without Sec-Fetch headers, the Referer has to do. */
function isOwnClick(request: Request): boolean {
  const { head } = request.exchange;
  const site = head.headers.get('sec-fetch-site');
  const isOwn =
    site === undefined ? head.headers.get('referer')?.startsWith(askedUrl(request, '/')) : site === 'same-origin';
  return isOwn === true && navigatesTab(head);
}

function outcomePage(isShown: boolean, url: Bytes): Bytes {
  const back = `<a href="${escapeHtml(url)}">open the page again</a>`;
  return isShown
    ? page(
        'The fix is in Roost',
        `<p>Roost's window, or its dashboard's tab, now shows it. Apply it there, and ${back}.</p>`,
      )
    : page(
        "Roost's window is not open",
        `<p><code>roost status</code> prints the address of its dashboard. Or ${back}, and run the command that it shows.</p>`,
      );
}

export function showInWindow(request: Request): Body | undefined {
  const { configuration, host, trace, exchange, typed, response } = request;
  const { names, show } = configuration.state.get(knownSites);
  const site = names.get(host);
  const target = exchange.head.target.slice(`${SHOW_PATH}?`.length);
  if (trace || !show || site === undefined || !maySeeCause(request)) return undefined;
  typed.contentType = 'text/html; charset=utf-8';
  response.headersOut.set('Cache-Control', 'no-store');
  if (!isOwnClick(request) || !target.startsWith('/')) {
    response.status = 403;
    return bytesBody(page('403 Forbidden', "<p>This address is for the button on Roost's own pages.</p>"));
  }
  const url = askedUrl(request, target);
  const showing = show(site, toText(url));
  async function* content(): AsyncGenerator<Buffer> {
    yield toBuffer(outcomePage(await showing, url));
  }
  return { kind: 'stream', chunks: content(), length: undefined };
}
