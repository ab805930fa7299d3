// RoostLiveFiles: sends the browser to the live address for an image, font or media file that the project lacks.
import { liveSettings } from '../../live/settings.ts';
import { originOf } from '../../live/url.ts';
import { withSlash } from '../../platform/disk-paths.ts';
import type { Request } from '../../request/request.ts';
import { serverSettings } from '../../request/settings/core-settings.ts';
import { confinePath, parseTarget } from '../../request/url.ts';
import { unescapeUrl } from '../../text/escape.ts';
import { Table } from '../../text/table.ts';
import type { StandIn } from './stand-in.ts';

const MEDIA =
  /\.(?:a?png|avif|bmp|gif|hei[cf]|ico|jfif|jpe?g|jxl|svgz?|tiff?|webp|eot|[ot]tf|woff2?|aac|avi|flac|m4[av]|mkv|mov|mp[34]|mpe?g|og[agv]|opus|wav|web[am]|wmv)$/i;

/** The site has had its say first, since a script may make the image. A front controller answers a miss with a page. */
function isMiss({ response, typed }: Request): boolean {
  return response.status === 404 || (response.status === 200 && /^text\/html\b/i.test(typed.contentType ?? ''));
}

/** True if it has made the response a redirect. */
export function sendToLive(request: Request, { address, path }: StandIn): boolean {
  const { host, visit, response, disk } = request;
  const { files } = host.config.get(liveSettings);
  if (!files || !/^(?:GET|HEAD)$/.test(request.exchange.head.method) || !isMiss(request)) return false;
  const target = parseTarget(visit.asked.target);
  const uri = confinePath(unescapeUrl(target.path), true);
  const root = withSlash(host.config.get(serverSettings).documentRoot);
  if (!MEDIA.test(uri) || (uri.startsWith(path) && disk.stat(root + uri.slice(path.length)))) return false;
  const location = originOf(address) + target.path + (target.query === undefined ? '' : `?${target.query}`);
  request.cause = { text: `The project lacks ${uri}, so the browser is sent to the live address`, origin: files };
  request.trace?.add('change', request.cause.text, files);
  const server = response.headersOut.get('server') ?? '';
  response.status = 302;
  response.reason = undefined;
  response.headersOut = new Table();
  response.headersOut.add('Server', server);
  response.headersOut.add('Location', location);
  response.headersOut.add('Cache-Control', 'no-store');
  return true;
}
