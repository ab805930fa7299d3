import { serverOrHost } from '../../config/directive.ts';
import { setsFlag } from '../../config/keywords.ts';
import { defineSettings } from '../../config/settings.ts';
import { schemeHandlers, type SchemeHandler } from '../../gateway/backend/target.ts';
import { forward } from '../../gateway/http/forward.ts';
import { wantedUpgrade } from '../../gateway/http/outgoing.ts';
import { defineModule } from '../../request/module.ts';

const settings = defineSettings({ fallback: true });

const handler: SchemeHandler = {
  module: 'proxy_wstunnel',
  badUrlCode: 'AH02439',
  badPathCode: 'AH10419',
  first: true,
  accepts: ({ config, configuration }, scheme) =>
    (scheme === 'ws' || scheme === 'wss') &&
    !(config.get(settings).fallback && configuration.reading.modules.isOn('proxy_http')),
  handle: (request, target) => {
    const forced = target.options.upgrade?.toLowerCase() === 'none';
    if (forced) request.headersIn.set('Upgrade', 'WebSocket');
    else if (wantedUpgrade(request, target.scheme, target.options.upgrade) === undefined) {
      request.because('This backend takes only WebSockets, and the request asks for none.');
      return Promise.resolve(404);
    }
    const options = { ...target.options, reuse: false, upgrade: forced ? undefined : target.options.upgrade };
    return forward(request, { ...target, options }, { module: 'proxy_wstunnel', code: 'AH02452' });
  },
};

export const proxyWstunnelModule = defineModule({
  name: 'proxy_wstunnel',
  summary: 'Lets the proxy carry WebSockets to ws:// and wss:// backends.',
  requires: ['proxy'],
  directives: {
    ProxyWebsocketFallbackToProxyHttp: {
      ...setsFlag(settings, 'fallback'),
      contexts: serverOrHost,
      help: 'Leaves ws:// and wss:// backends to mod_proxy_http, where that is on.',
    },
  },
  provides: ['ws', 'wss'].map((scheme) => schemeHandlers.offer(scheme, handler)),
});
