// The rules of a .htaccess file or section. They run when the URL is mapped already, so a change starts the request over.
import { withSlash } from '../../platform/disk-paths.ts';
import { KEEP_VARY_NOTE, REWRITE_HANDLER } from '../../request/conventions.ts';
import { OK, type Handled, type Outcome } from '../../request/module.ts';
import type { Request, Waitable } from '../../request/request.ts';
import { optionSettings } from '../../request/settings/core-settings.ts';
import type { Bytes } from '../../text/bytes.ts';
import { restarts } from './blame.ts';
import { hasEnded } from './effects.ts';
import { runRules } from './engine.ts';
import { leave } from './leaving.ts';
import { Pass } from './pass.ts';
import type { Rule } from './rule.ts';
import { directoryRules, type RuleSet } from './settings.ts';
import { replaceFolder } from './urls.ts';

const PENDING = 'redirect:';

/** Turns the path on disk that a relative substitution gives back into a URL path. */
function urlOf({ mapped, documentRoot }: Request, directory: Bytes, { base, options }: RuleSet): Bytes {
  const { filename, context } = mapped;
  const [folder, url] = base === undefined ? [documentRoot, '/'] : [directory, base];
  if (filename.startsWith(withSlash(folder))) return replaceFolder(filename, folder, url);
  if (options.has('IgnoreContextInfo')) return filename;
  if (context) return replaceFolder(filename, context.root, context.prefix);
  // Under a RewriteBase, Apache takes the slash away with the DocumentRoot, and what is left gets 400.
  return filename.startsWith(withSlash(documentRoot)) ? filename.slice(withSlash(documentRoot).length) : filename;
}

/** A rule could reach any file, so Apache allows none where links may not be followed. */
function checkOptions(request: Request): Outcome {
  const { followSymLinks, symLinksIfOwnerMatch, origin } = request.config.get(optionSettings);
  if (followSymLinks || symLinksIfOwnerMatch) return undefined;
  const text = `Rewriting ${request.mapped.filename} needs Options FollowSymLinks or SymLinksIfOwnerMatch, and both are off.`;
  return request.refuse(403, 'rewrite', 'AH00670', text, origin);
}

function startOver(pass: Pass, rule: Rule, url: Bytes): Outcome {
  const { request } = pass;
  request.mapped.filename = PENDING + url;
  request.typed.handler = REWRITE_HANDLER;
  request.state.get(restarts).latest = { rule, url };
  if (pass.isWatched) pass.tell(1, 'change', `The request will start over as ${url}`, rule.origin);
  return OK;
}

export function rewritePath(request: Waitable): Outcome {
  const ruleSet = request.config.get(directoryRules);
  const { directory } = ruleSet;
  const { filename } = request.mapped;
  if (!ruleSet.engine || directory === undefined || hasEnded(request)) return undefined;
  // The folder's own URL without its slash is left for mod_dir to redirect.
  const lacksSlash = filename.length === directory.length - 1 && directory.startsWith(filename);
  if (lacksSlash && !ruleSet.options.has('AllowNoSlash')) return undefined;
  const pass = new Pass(request, directory);
  const outcome = checkOptions(request) ?? leave(pass, runRules(pass, ruleSet.rules), ruleSet.base);
  if (outcome !== undefined) return outcome;
  const rule = pass.changedBy;
  if (rule && request.mapped.filename !== filename) return startOver(pass, rule, urlOf(request, directory, ruleSet));
  if (pass.isWatched) pass.tell(1, 'note', `The rules leave ${filename} as it is`);
  return undefined;
}

export function redirectToRewritten({ typed, mapped, query, notes }: Request): Handled {
  if (typed.handler !== REWRITE_HANDLER || !mapped.filename.startsWith(PENDING)) return undefined;
  notes.set(KEEP_VARY_NOTE, '');
  const path = mapped.filename.slice(PENDING.length);
  return { kind: 'redirect', target: query === undefined ? path : `${path}?${query}` };
}
