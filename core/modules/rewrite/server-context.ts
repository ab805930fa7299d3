// The rules of a server or virtual host, which see the URL before it is mapped to a file.
import { homeFolder } from '../../platform/accounts.ts';
import { isNetworkPath, rootOf } from '../../platform/disk-paths.ts';
import { selfUrl } from '../../request/hosts/self-url.ts';
import { OK, type Outcome } from '../../request/module.ts';
import { translateToDocumentRoot } from '../../request/pipeline/phases.ts';
import type { Request, Waitable } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';
import { hasEnded } from './effects.ts';
import { runRules } from './engine.ts';
import { leave } from './leaving.ts';
import { Pass } from './pass.ts';
import type { Rule } from './rule.ts';
import { serverRules, type RuleSet } from './settings.ts';

function exportOriginalUrl(request: Request): void {
  const { env, parent } = request;
  const path = (parent ? parent.env.get('SCRIPT_URL') : env.get('REDIRECT_SCRIPT_URL')) ?? request.uri;
  env.set('SCRIPT_URL', path);
  env.set('SCRIPT_URI', selfUrl(request, path));
}

const expandHome = (path: Bytes): Bytes =>
  path.replace(/^\/~([^/]+)/, (whole, user: Bytes) => homeFolder(user) ?? whole);

/** A result is a path on disk if its first folder exists there, and the rule's author, not the client, chose it. */
function isDiskPath(request: Request, rule: Rule, path: Bytes): boolean {
  const root = rootOf(path);
  const end = path.indexOf('/', root.length);
  const top = end < 0 ? path : path.slice(0, end);
  const isChosen =
    rule.flags.allowPrefixStat ||
    rule.output.startsWith(top) ||
    path.startsWith(request.documentRoot) ||
    (request.mapped.context !== undefined && path.startsWith(request.mapped.context.root));
  return root !== '' && isChosen && request.disk.stat(top) !== undefined;
}

function mapToFile(pass: Pass, rule: Rule, { options }: RuleSet): Outcome {
  const { request } = pass;
  const { uri, mapped } = request;
  // Else the empty name between two leading slashes would pass for a folder that exists.
  const path = expandHome(isNetworkPath(mapped.filename) ? mapped.filename : mapped.filename.replace(/^\/+/, '/'));
  if ((!pass.wasReduced || options.has('LegacyPrefixDocRoot')) && isDiskPath(request, rule, path)) {
    mapped.filename = path;
  } else {
    request.uri = path;
    const outcome = translateToDocumentRoot(request);
    request.uri = uri;
    if (outcome !== OK) return outcome;
  }
  if (pass.isWatched) pass.tell(1, 'change', `The request goes on with the file ${mapped.filename}`, rule.origin);
  return OK;
}

export function rewriteUrl(request: Waitable): Outcome {
  const { host } = request;
  const { filename } = request.mapped;
  const ruleSet = host.config.get(serverRules);
  // A virtual host that never mentions mod_rewrite inherits nothing, whatever the options.
  if (!ruleSet.engine || !host.section.own(serverRules) || hasEnded(request)) return undefined;
  if (!request.uri.startsWith('/') && !ruleSet.options.has('AllowAnyURI')) return undefined;
  exportOriginalUrl(request);
  const pass = new Pass(request, undefined);
  request.mapped.filename ||= request.uri;
  const outcome = leave(pass, runRules(pass, ruleSet.rules));
  if (outcome !== undefined) return outcome;
  const rule = pass.changedBy;
  if (rule && !pass.passesThrough) return mapToFile(pass, rule, ruleSet);
  if (rule) request.uri = request.mapped.filename;
  request.mapped.filename = filename;
  if (pass.isWatched) pass.tell(1, 'note', `The server's rules pass on ${request.uri}`);
  return undefined;
}
