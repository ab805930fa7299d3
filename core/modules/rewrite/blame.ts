// Names the rule behind a 404 or 500 that shows only after the request has started over.
import { blameSubfolder, surplusOf } from '../../live/subfolder.ts';
import { withSlash } from '../../platform/disk-paths.ts';
import type { Request } from '../../request/request.ts';
import type { State } from '../../request/store.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { Rule } from './rule.ts';
import { directoryRules } from './settings.ts';

interface Restart {
  readonly rule: Rule;
  readonly url: Bytes;
}

export const restarts: State<{ latest?: Restart }, Request> = { create: () => ({}) };

const restartOf = (request: Request): Restart | undefined => request.state.peek(restarts)?.latest;

/** Oldest first. */
const passesOf = (request: Request | undefined): Request[] => (request ? [...passesOf(request.previous), request] : []);

/** The subfolder must be spelt out in the file: one that came with the request is only a wrong URL. */
function blamesSubfolder(failed: Request, pass: Request): boolean {
  const { rule, url = pass.uri } = restartOf(pass) ?? {};
  const { base, baseOrigin } = pass.config.get(directoryRules);
  const path = rule || base !== undefined ? surplusOf(pass, url) : undefined;
  if (path === undefined) return false;
  if (base !== undefined && withSlash(base).startsWith(path))
    blameSubfolder(failed, 'rewrite', `RewriteBase ${base}`, path, baseOrigin ?? rule?.origin);
  else if (rule?.output.startsWith(path))
    blameSubfolder(failed, 'rewrite', `The RewriteRule that leads to ${rule.output}`, path, rule.origin);
  else return false;
  return true;
}

export function blameRule(request: Request): void {
  const { status } = request.response;
  // Only the limit on internal redirects ends a request that was to start over.
  const looping = status === 500 ? restartOf(request) : undefined;
  if (!looping && (status !== 404 || request.mapped.file)) return;
  const passes = passesOf(request);
  if (passes.some((pass) => blamesSubfolder(request, pass)) || !looping) return;
  const way = passes.slice(0, 4).map(({ uri }) => uri);
  const text = `The rules loop: each result is rewritten again (${way.join(', ')} and so on), until LimitInternalRecursion ends the request. A RewriteCond that leaves out the result, or the flag END, stops that.`;
  request.cause = { text, origin: looping.rule.origin };
  request.because(text, looping.rule.origin);
}
