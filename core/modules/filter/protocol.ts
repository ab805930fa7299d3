// What FilterProtocol says about a provider.
import type { Request } from '../../request/request.ts';
import type { Provider } from './settings.ts';

export const PROTOCOL_FLAGS = [
  'change=yes',
  'change=no',
  'change=1:1',
  'byteranges=no',
  'proxy=no',
  'proxy=transform',
  'cache=no',
];

export function mayRun({ mapped, response }: Request, { protocol }: Provider): boolean {
  if (!mapped.isProxied) return true;
  const forbidsChange = /no-transform/i.test(response.headersOut.get('cache-control') ?? '');
  return !protocol.includes('proxy=no') && !(protocol.includes('proxy=transform') && forbidsChange);
}

export function adjustHeaders(request: Request, { protocol }: Provider): void {
  const { headersOut } = request.response;
  for (const flag of protocol) {
    if (flag === 'change=yes' || flag === 'change=1:1') {
      headersOut.unset('content-md5');
      headersOut.unset('etag');
    } else if (flag === 'cache=no') {
      headersOut.unset('last-modified');
      headersOut.add('Cache-Control', 'no-cache');
    } else if (flag === 'byteranges=no') {
      // Apache says so, and still serves a range.
      headersOut.set('Accept-Ranges', 'none');
    } else if (flag === 'proxy=transform' && request.mapped.isProxied) {
      headersOut.add('Warning', `214 ${request.hostname ?? request.serverName} Transformation applied`);
    }
  }
}
