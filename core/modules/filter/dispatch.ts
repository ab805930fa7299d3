// Puts a request's chain in place, and picks each filter's provider.
import type { Body } from '../../http/body.ts';
import { andThen, type MaybePromise } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { addOutputFilter, type OutputFilter } from '../../request/response/filters.ts';
import { adjustHeaders, mayRun } from './protocol.ts';
import { filterSettings, type SmartFilter } from './settings.ts';

function dispatch(request: Request, body: Body, { name, providers, traced }: SmartFilter): MaybePromise<Body | number> {
  const { trace, response, typed } = request;
  const origin = providers[0]?.origin;
  if (response.status !== 200 && !request.env.has('filter-errordocs')) {
    trace?.add('skip', `The filter ${name} runs only on status 200, unless filter-errordocs is set`, origin);
    return body;
  }
  const choice = request.settle((request) => providers.find((one) => one.applies(request) && mayRun(request, one)));
  return andThen(choice, (provider) => {
    if (!provider) {
      trace?.add('skip', `The filter ${name} is not for this response (${typed.contentType ?? 'no type'})`, origin);
      return body;
    }
    trace?.add('pass', `The filter ${name} runs ${provider.filter.name}`, provider.origin);
    if (traced) {
      const size = body.length === undefined ? 'unknown length' : `${body.length} bytes`;
      request.log('filter', 'debug', 'AH01375', `${name} gives ${provider.filter.name} a body of ${size}.`);
    }
    adjustHeaders(request, provider);
    return provider.filter.run(request, body);
  });
}

const harnessFor = (smart: SmartFilter): OutputFilter => ({
  name: smart.name,
  rank: smart.rank,
  // Which provider will run isn't known before the handler has, so all of them prepare.
  prepare: (request) => {
    for (const { filter } of smart.providers) filter.prepare?.(request);
  },
  run: (request, body) => dispatch(request, body, smart),
});

export function insertChain(request: Request): void {
  const { chain, declared } = request.config.get(filterSettings);
  for (const { name, origin } of chain) {
    const smart = declared.get(name);
    if (smart) addOutputFilter(request, harnessFor(smart));
    else {
      const text = `FilterChain names ${name}, which no FilterDeclare or FilterProvider defines.`;
      request.log('filter', 'warn', 'AH01380', text, origin);
    }
  }
}
