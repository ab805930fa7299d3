import { serverOrHost } from '../../config/directive.ts';
import type { Line } from '../../config/line.ts';
import { closeBody, EMPTY_BODY, type Body } from '../../http/body.ts';
import { liveSettings, standsInFor } from '../../live/settings.ts';
import { addressOf, isOnThisMachine, parseLiveUrl } from '../../live/url.ts';
import type { Configuration } from '../../request/configuration.ts';
import { defineModule, type Handled } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { parseTarget } from '../../request/url.ts';
import { toText } from '../../text/bytes.ts';
import { dropForwardedScheme, standIn } from './arrival.ts';
import { sendToLive } from './live-files.ts';
import { raiseDocumentRoot, refuseOutside } from './live-path.ts';
import { translateRequestBody } from './request-body.ts';
import { translateResponseBody } from './response-body.ts';
import { translateHeaders } from './response-headers.ts';
import { standInOf } from './stand-in.ts';

function setUrl(line: Line): void {
  const url = parseLiveUrl(toText(line.arg()));
  if (typeof url === 'string') line.fail(`${line.name} can't take "${line.arg()}": ${url}.`);
  Object.assign(line.settings(liveSettings), { url, origin: line.origin });
}

function checkLiveFiles({ main, hosts, reading }: Configuration): void {
  const message = 'RoostLiveFiles has no effect without a RoostLiveUrl.';
  for (const { config, section } of [main, ...hosts]) {
    const origin = section.own(liveSettings)?.files;
    if (origin && !config.get(liveSettings).url) reading.warnings.push({ message, origin });
  }
}

function insertFilters(request: Request): void {
  const translation = request.parent ? undefined : standInOf(request)?.translation;
  dropForwardedScheme(request);
  if (!translation) return;
  translateRequestBody(request, translation.inward);
  translateResponseBody(request, translation);
}

/** On its host, a rule that proxies to the site's own address comes back to the site. Here it would reach production. */
function keepFromLive(request: Request): Handled {
  const { host, mapped, query } = request;
  if (!standInOf(request) || !mapped.filename.startsWith('proxy:')) return undefined;
  const url = mapped.filename.slice('proxy:'.length).replace(/^ws/i, 'http');
  const address = addressOf(url);
  if (!address || isOnThisMachine(address) || !standsInFor(host, address)) return undefined;
  const target = parseTarget(url);
  const rest = target.query ?? query;
  if (target.path !== parseTarget(request.target).path)
    return { kind: 'redirect', target: rest === undefined ? target.path : `${target.path}?${rest}` };
  const text = `This URL is to be fetched from ${address.name}, and Roost never contacts a site's live address. For missing uploads, there is RoostLiveFiles.`;
  request.log('live_url', 'error', undefined, text, host.config.get(liveSettings).origin);
  return 502;
}

function respond(request: Request, body: Body): Body {
  const standIn = standInOf(request);
  if (!standIn?.translation) return body;
  if (sendToLive(request, standIn)) {
    closeBody(body);
    return EMPTY_BODY;
  }
  request.response.headersOut = translateHeaders(request.response.headersOut, standIn.translation);
  return body;
}

/** Roost's own, so its directives stand inside `<IfModule roost_module>`. */
export const liveUrlModule = defineModule({
  name: 'live_url',
  builtIn: true,
  summary: 'Stands in for the address that a site has on its host.',
  directives: {
    RoostLiveUrl: {
      syntax: 'URL',
      contexts: serverOrHost,
      help: "The site's address on its host. Rules and scripts see that one, while the browser stays at the local one.",
      takes: 1,
      apply: setUrl,
    },
    RoostLiveFiles: {
      syntax: 'On|Off',
      contexts: serverOrHost,
      default: 'Off',
      help: 'Sends the browser to the live address for an image, font or media file that the project lacks.',
      takes: 'flag',
      apply: (line) => (line.settings(liveSettings).files = line.flag() ? line.origin : undefined),
    },
  },
  check: checkLiveFiles,
  hooks: {
    readRequest: { run: standIn, order: 'first' },
    translate: { run: refuseOutside, order: 'last' },
    mapToStorage: { run: raiseDocumentRoot, order: 'first' },
    insertFilters: { run: insertFilters, order: 'last' },
    handle: { run: keepFromLive, order: 'first', before: ['proxy'] },
    insertErrorFilters: (request) => {
      const translation = standInOf(request)?.translation;
      if (translation) translateResponseBody(request, translation);
    },
    respond,
  },
});
