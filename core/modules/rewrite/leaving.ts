// The results that are the same for a server's rules and a directory's: a refusal, a redirect, or a proxy request.
import { isRedirect } from '../../http/status.ts';
import { PROXY_HANDLER, PROXY_VERBATIM_NOTE } from '../../request/conventions.ts';
import { OK, type Outcome } from '../../request/module.ts';
import type { Bytes } from '../../text/bytes.ts';
import { escapePath } from '../../text/escape.ts';
import { describeHeld } from './condition.ts';
import type { Pass } from './pass.ts';
import type { Rule } from './rule.ts';
import { escapeUrl, replaceFolder, schemeOf, splitUrl } from './urls.ts';

function redirect(pass: Pass, rule: Rule, base: Bytes | undefined): number {
  const { request, directory } = pass;
  const { query } = request;
  const { noEscape } = rule.flags;
  const [origin, path] = splitUrl(request.mapped.filename);
  const url = origin + (directory === undefined || base === undefined ? path : replaceFolder(path, directory, base));
  let location = noEscape ? url : escapeUrl(url);
  if (query !== undefined) location += `?${noEscape || query === pass.originalQuery ? query : escapePath(query)}`;
  request.response.headersOut.set('Location', location);
  const status = isRedirect(request.response.status) ? request.response.status : 302;
  const conditions = describeHeld(pass.heldForChange ?? [], rule.origin);
  const text = `A RewriteRule redirects to ${location} with ${String(status)}${conditions}.`;
  request.logCause('rewrite', 'trace1', undefined, text, rule.origin);
  // In an error document, this makes the redirect the answer instead of the first error.
  request.response.status = 200;
  return status;
}

function proxy(pass: Pass, rule: Rule): Outcome {
  const { request } = pass;
  if (!request.configuration.reading.modules.isOn('proxy')) {
    const text = `The flag P needs mod_proxy, which is off, to fetch ${request.mapped.filename.slice('proxy:'.length)}.`;
    request.cause ??= { text, origin: rule.origin, missingModule: 'proxy' };
    return request.refuse(403, 'rewrite', pass.directory === undefined ? 'AH00669' : 'AH10160', text, rule.origin);
  }
  if (rule.flags.noEscape) {
    request.notes.set(PROXY_VERBATIM_NOTE, '1');
    if (request.query !== undefined) request.mapped.filename += `?${request.query}`;
  }
  request.mapped.isProxied = true;
  request.typed.handler = PROXY_HANDLER;
  if (pass.isWatched) pass.tell(1, 'change', `The request goes on as ${request.mapped.filename}`, rule.origin);
  return OK;
}

/** Takes what the rules ended with. Gives nothing if the result is a path on this server, and safe to go on with. */
export function leave(pass: Pass, status: Outcome, base?: Bytes): Outcome {
  const { request, changedBy: rule } = pass;
  if (!rule) return status;
  const isUrl = schemeOf(request.mapped.filename) !== '';
  const willBeEscaped = isUrl && !pass.passesThrough && (status !== undefined || !rule.flags.noEscape);
  if (!willBeEscaped && request.query !== undefined && /[^!-~\x80-\xff]/.test(request.query)) {
    const text = `The rewritten query "${request.query}" holds a space or a control character. Add the flag B or BCTLS to escape it.`;
    return request.refuse(403, 'rewrite', pass.directory === undefined ? 'AH10410' : 'AH10411', text, rule.origin);
  }
  if (status !== undefined) return status;
  if (rule.flags.proxy) return proxy(pass, rule);
  if (!isUrl) return undefined;
  if (!pass.passesThrough) return redirect(pass, rule, base);
  if (pass.directory === undefined) return undefined;
  request.because(`The flag PT needs a path, and the rule gives the URL ${request.mapped.filename}.`, rule.origin);
  return 400;
}
