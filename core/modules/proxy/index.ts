import { anywhere, serverOrHost, type Directive } from '../../config/directive.ts';
import { setsFlag } from '../../config/keywords.ts';
import { defineModule } from '../../request/module.ts';
import { absentDirectives } from './absent.ts';
import { balancerDirectives } from './balancers.ts';
import { handle, pools } from './handler.ts';
import { addMapping, translate } from './mapping.ts';
import { relayingDirectives } from './relaying.ts';
import { routeDirectives } from './routes.ts';
import { addSection, applySections } from './sections.ts';
import { proxySettings } from './settings.ts';
import { setParameters } from './workers.ts';

const raw = (syntax: string, contexts: Directive['contexts'], help: string, apply: Directive['apply']): Directive => ({
  syntax,
  contexts,
  help,
  takes: 'raw',
  apply,
});

export const proxyModule = defineModule({
  name: 'proxy',
  summary: 'Passes requests on to other servers, as a reverse proxy.',
  directives: {
    ProxyPass: raw(
      '[path] !|url [key=value ...] [nocanon] [interpolate] [noquery]',
      anywhere,
      'Has a backend answer for a path and all below it. "!" leaves a path out.',
      addMapping,
    ),
    ProxyPassMatch: raw(
      '[regex] !|url [key=value ...]',
      anywhere,
      'Has a backend answer for the paths that match. The URL may use $1 to $9.',
      addMapping,
    ),
    ProxySet: raw('[url] key=value ...', anywhere, "Sets a backend's parameters, as ProxyPass does.", setParameters),
    '<Proxy': raw(
      'wildcard-url [key=value ...]',
      serverOrHost,
      "Applies to requests for a backend's URLs.",
      addSection,
    ),
    '<ProxyMatch': raw('regex', serverOrHost, 'Applies to requests whose backend URL matches.', addSection),
    ProxyPassInherit: {
      ...setsFlag(proxySettings, 'inheritsRemotes'),
      contexts: serverOrHost,
      help: "Whether virtual hosts get the main server's ProxyRemote lines. As in Apache, they get its ProxyPass lines either way.",
    },
    ...relayingDirectives,
    ...routeDirectives,
    ...absentDirectives,
    ...balancerDirectives,
  },
  hooks: {
    translate: { run: translate, order: 'first', after: ['rewrite'] },
    mapToStorage: { run: applySections, order: 'first' },
    handle: { run: handle, order: 'first' },
  },
  start: (configuration) => () => {
    for (const pool of configuration.state.get(pools).values()) pool.close();
  },
});
