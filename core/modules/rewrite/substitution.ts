// Turns a rule's expanded substitution into the request's new file name and query.
import { isNetworkPath, rootOf } from '../../platform/disk-paths.ts';
import type { Request } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';
import { noteTypeAndHandler } from './effects.ts';
import type { Pass } from './pass.ts';
import type { Rule } from './rule.ts';
import { pathOnThisServer, qualify, schemeOf, takesQuery } from './urls.ts';

/** Sets the request's query, and gives the rest. */
function takeQuery(request: Request, { flags, hasNoQuery }: Rule, target: Bytes): Bytes {
  const isPlain = hasNoQuery || !takesQuery(target);
  if (isPlain || flags.discardQuery) request.query = undefined;
  const mark = isPlain ? -1 : flags.lastQuestionMark ? target.lastIndexOf('?') : target.indexOf('?');
  if (mark < 0) return target;
  let query = target.slice(mark + 1);
  if (flags.appendQuery) query = query ? `${query}&${request.query ?? ''}` : (request.query ?? '');
  request.query = query ? (query.endsWith('&') ? query.slice(0, -1) : query) : undefined;
  return target.slice(0, mark);
}

function anchor({ directory, request }: Pass, { flags, output }: Rule, target: Bytes): Bytes {
  const isLocal = flags.redirect === undefined && !flags.proxy;
  const hasExtraSlashes = isLocal && (target.startsWith('//') || isNetworkPath(target));
  if (hasExtraSlashes && !flags.keepLeadingSlashes && !output.startsWith('//')) return target.replace(/^[\\/]+/, '/');
  if (target.startsWith('/') || rootOf(target) || schemeOf(target)) return target;
  return directory === undefined || request.mapped.isProxied ? `/${target}` : directory + target;
}

export function substitute(pass: Pass, rule: Rule, expanded: Bytes): void {
  const { request } = pass;
  const { flags } = rule;
  if (flags.discardPath && pass.directory !== undefined) request.mapped.pathInfo = '';
  const target = takeQuery(request, rule, anchor(pass, rule, rule.localizeTarget?.(request, expanded) ?? expanded));
  pass.changedBy = rule;
  pass.heldForChange = pass.held.length > 0 ? pass.held : undefined;
  if (flags.proxy) {
    request.mapped.filename = `proxy:${qualify(request, target)}`;
    return;
  }
  const local =
    flags.redirect !== undefined ? undefined : schemeOf(target) ? pathOnThisServer(request, target) : target;
  request.mapped.filename = local ?? qualify(request, target);
  // The status stays even if a later rule makes the URL local again, so the page is then sent with it.
  if (local === undefined) request.response.status = flags.redirect ?? 302;
  else {
    pass.wasReduced ||= local !== target;
    noteTypeAndHandler(pass, rule);
  }
}
