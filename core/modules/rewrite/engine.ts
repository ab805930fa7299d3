// Runs a list of rules.
import { holdsText } from '../../regex/required-text.ts';
import type { Outcome } from '../../request/module.ts';
import { allHold, describeHeld } from './condition.ts';
import { endRewriting, noteTypeAndHandler, setCookies, setVariables } from './effects.ts';
import { describeCaptures, NO_CAPTURES, type Pass } from './pass.ts';
import { everyRule, likelyRules } from './rule-index.ts';
import type { Rule } from './rule.ts';
import { substitute } from './substitution.ts';
import { expand, expandGuarded, type Template } from './template.ts';

/** Twice the longest request line that Apache takes by default. It stops a rule that feeds on its own output. */
const MAX_URL_LENGTH = 2 * 8190;

function tellMatch(pass: Pass, rule: Rule, matches: boolean): void {
  const pattern = `${rule.isNegated ? '!' : ''}${rule.pattern.source}`;
  const result = matches
    ? `matches "${pass.subject}"${describeCaptures('$', pass.ruleCaptures)}`
    : `doesn't match "${pass.subject}"`;
  pass.tell(3, matches ? 'pass' : 'skip', `RewriteRule ${pattern} ${result}`, rule.origin);
}

function applies(pass: Pass, rule: Rule): boolean {
  const { pattern } = rule;
  const match = holdsText(pass.foldedSubject, pattern.requiredText) ? pattern.exec(pass.subject) : undefined;
  const matches = (match === undefined) === rule.isNegated;
  pass.ruleCaptures = match?.groups ?? NO_CAPTURES;
  if (pass.isWatched) tellMatch(pass, rule, matches);
  if (!matches) return false;
  const { headersRead, request } = pass;
  pass.conditionCaptures = NO_CAPTURES;
  if (headersRead.length > 0) headersRead.length = 0;
  if (!allHold(rule.conditions, pass)) return false;
  if (headersRead.length > 0) request.response.headersOut.merge('Vary', headersRead.join(', '));
  return true;
}

function fail(pass: Pass, rule: Rule, status: number, code: string | undefined, text: string): number {
  pass.request.log('rewrite', 'error', code, text, rule.origin);
  return status;
}

function rewrite(pass: Pass, rule: Rule, substitution: Template): Outcome {
  const { request, subject } = pass;
  const { flags } = rule;
  const expanded = flags.allowEncodedQuestionMark
    ? expand(substitution, pass)
    : expandGuarded(substitution, pass, flags.lastQuestionMark);
  if (expanded === undefined) {
    const text = `A question mark from a capture or variable, such as %3F in the URL, would start the query of the rewritten URL. Add the flag B to escape it, or UnsafeAllow3F to allow it.`;
    return fail(pass, rule, 403, 'AH10508', text);
  }
  setVariables(pass, rule);
  setCookies(pass, rule);
  substitute(pass, rule, expanded);
  if (pass.isWatched) pass.tell(2, 'change', `The rule rewrites "${subject}" to "${expanded}"`, rule.origin);
  pass.findSubject();
  if (request.mapped.filename.length <= MAX_URL_LENGTH) return undefined;
  return fail(pass, rule, 500, undefined, `The rewritten URL has grown beyond ${String(MAX_URL_LENGTH)} bytes.`);
}

function apply(pass: Pass, rule: Rule): Outcome {
  if (rule.substitution) return rewrite(pass, rule, rule.substitution);
  setVariables(pass, rule);
  setCookies(pass, rule);
  noteTypeAndHandler(pass, rule);
  const { status } = rule.flags;
  if (status === undefined) return undefined;
  // In an error document, this makes the rule's status the answer instead of the first error.
  pass.request.response.status = 200;
  const text = `A RewriteRule answers ${pass.request.uri} with ${String(status)}${describeHeld(pass.held, rule.origin)}.`;
  pass.request.because(text, rule.origin);
  pass.request.log('rewrite', 'trace2', undefined, text, rule.origin);
  return status;
}

function isLast(pass: Pass, rule: Rule): boolean {
  const { passThrough, end, proxy, last } = rule.flags;
  if (passThrough) {
    pass.passesThrough = true;
    pass.changedBy ??= rule;
  } else if (end) endRewriting(pass.request);
  return passThrough || end || proxy || last;
}

/** Gives the status that a rule ends the request with. Any other result is in the pass and its request. */
export function runRules(pass: Pass, rules: readonly Rule[]): Outcome {
  const isSubrequest = pass.request.parent !== undefined;
  let round = 1;
  pass.findSubject();
  // Whoever watches is told of the rules that don't match too.
  const next = pass.isWatched ? everyRule : likelyRules(pass, rules);
  for (let index = next(0); ; index = next(index + 1)) {
    const rule = rules[index];
    if (!rule) return undefined;
    const { flags } = rule;
    if (isSubrequest && flags.skipsSubrequests) continue;
    if (!applies(pass, rule)) {
      while (rules[index]?.flags.chain) index++;
      continue;
    }
    const status = apply(pass, rule);
    if (status !== undefined || isLast(pass, rule)) return status;
    if (flags.rounds === undefined) index += flags.skip;
    else if (++round < flags.rounds) index = -1;
    else return fail(pass, rule, 500, 'AH02596', `The flag N has made ${String(round)} rounds, so the rules loop.`);
  }
}
