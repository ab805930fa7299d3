// The part of a page that names the fix.
import { commandFor, type Remedy } from '../../redirects/remedy.ts';
import { knownSites } from '../../redirects/known-sites.ts';
import { remedyForPath } from '../../redirects/wanted-url.ts';
import type { VirtualHost } from '../../request/hosts/virtual-host.ts';
import type { Request } from '../../request/request.ts';
import { offerRemedy } from '../../request/response/pages.ts';
import { toBytes, type Bytes } from '../../text/bytes.ts';
import { escapeHtml } from '../../text/escape.ts';
import { SHOW_PATH } from './show.ts';

/** HTML. */
export function remedyOffer({ configuration, exchange }: Request, host: VirtualHost, remedy: Remedy): Bytes {
  const { names, show } = configuration.state.get(knownSites);
  const site = names.get(host);
  if (site === undefined) {
    const line = remedy.kind === 'set-live-url' ? `RoostLiveUrl ${remedy.url}` : 'SSLEngine on';
    return `<p>In the site's configuration, that is <code>${escapeHtml(line)}</code>.</p>`;
  }
  const command = `<code>${escapeHtml(toBytes(commandFor(site, remedy)))}</code>`;
  if (!show) return `<p>To fix it, run ${command}</p>`;
  const link = `${SHOW_PATH}?${exchange.head.target}`;
  return `<p><a class="button" href="${escapeHtml(link)}">Fix it in Roost</a></p><p>Or run ${command}</p>`;
}

export function offerRemedyForPath(request: Request): void {
  const remedy = request.cause?.livePath === undefined ? undefined : remedyForPath(request);
  if (remedy) offerRemedy(request, remedyOffer(request, request.host, remedy));
}
