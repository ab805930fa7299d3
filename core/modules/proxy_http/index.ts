import { schemeHandlers, type SchemeHandler } from '../../gateway/backend/target.ts';
import { isSecure } from '../../gateway/http/dialing.ts';
import { forward } from '../../gateway/http/forward.ts';
import { defineModule } from '../../request/module.ts';

const SCHEMES = ['http', 'https', 'ws', 'wss'];
const NO_CONNECTION = { module: 'proxy_http', code: 'AH01114' };

const handler: SchemeHandler = {
  module: 'proxy_http',
  badUrlCode: 'AH01083',
  badPathCode: 'AH10415',
  accepts: (request, scheme) =>
    SCHEMES.includes(scheme) && (!isSecure(scheme) || request.configuration.reading.modules.isOn('ssl')),
  handle: (request, target) => forward(request, target, NO_CONNECTION),
};

export const proxyHttpModule = defineModule({
  name: 'proxy_http',
  summary: 'Lets the proxy reach backends by HTTP, HTTPS and WebSocket.',
  requires: ['proxy'],
  provides: SCHEMES.map((scheme) => schemeHandlers.offer(scheme, handler)),
});
