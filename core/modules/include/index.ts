import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { EMPTY_BODY, type Body } from '../../http/body.ts';
import { NO_ETAG_NOTE } from '../../request/conventions.ts';
import { andThen, defineModule, type MaybePromise } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { setLastModified } from '../../request/response/conditions.ts';
import { addOutputFilter, outputFilters, RANK, type OutputFilter } from '../../request/response/filters.ts';
import { optionSettings } from '../../request/settings/core-settings.ts';
import { pageOf } from './page.ts';
import { render } from './render.ts';
import { includeDirectives, switchSettings, tagSettings, xBitSettings } from './settings.ts';
import { addVariables } from './variables.ts';

const OWNER_MAY_EXECUTE = 0o100;
const GROUP_MAY_EXECUTE = 0o010;

const hasMode = ({ mapped }: Request, bit: number): boolean => ((mapped.file?.mode ?? 0) & bit) !== 0;

const mayBeCached = (request: Request): boolean =>
  request.config.get(xBitSettings).mode === 'full' && hasMode(request, GROUP_MAY_EXECUTE);

function adjustHeaders(request: Request): void {
  const { headersOut } = request.response;
  const { file } = request.mapped;
  headersOut.unset('content-length');
  if (request.config.get(switchSettings).lastModified) {
    if (file && !headersOut.has('last-modified')) setLastModified(request, file.mtimeMs);
  } else if (!mayBeCached(request)) headersOut.unset('last-modified');
}

function parse(request: Request, source: Body): MaybePromise<Body> {
  const tags = request.host.config.get(tagSettings);
  request.trace?.add('change', 'INCLUDES fills in the server-side includes');
  if (source.length === 0 || (source.kind === 'bytes' && !source.bytes.includes(tags.start, 0, 'latin1')))
    return source;
  const page = request.state.get(pageOf);
  const ready = request.settle((request) => addVariables(request, page));
  return andThen(ready, () => {
    const body = render(page, source, tags);
    // Nobody reads the body of an explanation, and its steps come from reading it.
    if (request.trace && source.kind === 'bytes')
      return finished(Readable.from(body.chunks).resume()).then(() => EMPTY_BODY);
    return body;
  });
}

const filter: OutputFilter = {
  name: 'INCLUDES',
  rank: RANK.resource,
  prepare(request) {
    if (!mayBeCached(request)) request.response.ignoresConditions = true;
    if (!request.config.get(switchSettings).etag) request.notes.set(NO_ETAG_NOTE, '');
  },
  run(request, body) {
    const { includes, origin } = request.config.get(optionSettings);
    if (!includes) {
      const text = `${request.uri} is sent unparsed: server-side includes need Options +Includes.`;
      request.log('include', 'warn', 'AH01374', text, origin);
      return body;
    }
    adjustHeaders(request);
    return parse(request, body);
  },
};

/** The older ways to ask for the filter: a handler's name, and a file's mode. */
function parseIfMarked(request: Request): undefined {
  const { typed } = request;
  const { mode, origin } = request.config.get(xBitSettings);
  if (typed.handler === 'server-parsed') {
    typed.contentType ??= 'text/html';
    typed.handler = 'default-handler';
  } else if (mode !== 'off' && hasMode(request, OWNER_MAY_EXECUTE) && typed.contentType?.startsWith('text/html')) {
    request.trace?.add('change', 'XBitHack has the page parsed, since it is executable', origin);
  } else return;
  addOutputFilter(request, filter);
}

export const includeModule = defineModule({
  name: 'include',
  summary: 'Fills in server-side includes (SSI).',
  provides: [outputFilters.offer('INCLUDES', filter)],
  directives: includeDirectives,
  hooks: { fixups: { run: parseIfMarked, order: 'late' } },
});
