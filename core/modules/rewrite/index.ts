import { inSections, serverOrHost, underFileInfo } from '../../config/directive.ts';
import type { Line } from '../../config/line.ts';
import { withSlash } from '../../platform/disk-paths.ts';
import { defineModule } from '../../request/module.ts';
import { blameRule } from './blame.ts';
import { parseRewriteCondition } from './condition.ts';
import { redirectToRewritten, rewritePath } from './directory-context.ts';
import { forceTypeAndHandler } from './effects.ts';
import { parseMap, startPrograms } from './maps.ts';
import { parseRule } from './rule.ts';
import { rewriteUrl } from './server-context.ts';
import { directoryRules, REWRITE_OPTIONS, serverRules, type RuleSet } from './settings.ts';

function ruleSetAt(line: Line): Partial<RuleSet> {
  if (!line.inDirectory) return line.settings(serverRules);
  return Object.assign(line.settings(directoryRules), { directory: withSlash(line.place.path ?? '') });
}

/** A server's RewriteEngine and RewriteOptions are also what its directories start from. */
const switchesAt = (line: Line): Partial<RuleSet>[] =>
  line.inDirectory ? [ruleSetAt(line)] : [ruleSetAt(line), line.settings(directoryRules)];

function addOptions(line: Line): void {
  const names = Object.fromEntries(REWRITE_OPTIONS.map((name) => [name, name]));
  const options = line.args.flatMap((word, index) => {
    if (!/^MaxRedirects=/i.test(word)) return line.choice(names, index);
    line.warn('RewriteOptions MaxRedirects has no effect any more. Use LimitInternalRecursion.', 'AH00664');
    return [];
  });
  for (const own of switchesAt(line)) own.options = new Set([...(own.options ?? []), ...options]);
}

export const rewriteModule = defineModule({
  name: 'rewrite',
  summary: 'Changes and redirects URLs by rules. Most frameworks need it for their pretty URLs.',
  directives: {
    RewriteBase: {
      syntax: 'URL-path',
      contexts: inSections,
      override: 'FileInfo',
      help: 'The URL path that relative substitutions in this folder start from.',
      takes: 1,
      apply: (line) => {
        if (!line.arg().startsWith('/'))
          line.fail(`RewriteBase takes a path that starts with a slash, not "${line.arg()}".`);
        Object.assign(ruleSetAt(line), { base: line.arg(), baseOrigin: line.origin });
      },
    },
    RewriteCond: {
      ...underFileInfo,
      syntax: 'TestString [!]CondPattern [flags]',
      help: 'A condition for the next RewriteRule.',
      takes: 'raw',
      apply: (line) => (ruleSetAt(line).conditions ??= []).push(parseRewriteCondition(line)),
    },
    RewriteEngine: {
      ...underFileInfo,
      syntax: 'On|Off',
      default: 'Off',
      help: 'Whether the rules here are applied.',
      takes: 'flag',
      apply: (line) => {
        for (const own of switchesAt(line)) own.engine = line.flag();
      },
    },
    RewriteMap: {
      syntax: 'name txt|rnd|int|prg:source',
      contexts: serverOrHost,
      help: 'Defines a table, function or program in which rules look up ${name:key|default}.',
      takes: [2, 3],
      apply: (line) => {
        const own = ruleSetAt(line);
        own.maps = new Map(own.maps).set(line.arg(), parseMap(line));
      },
    },
    RewriteOptions: {
      ...underFileInfo,
      syntax: 'option ...',
      help: `Changes how rules are inherited and applied: ${REWRITE_OPTIONS.join(', ')}.`,
      takes: [1, Infinity],
      apply: addOptions,
    },
    RewriteRule: {
      ...underFileInfo,
      syntax: '[!]Pattern Substitution [flags]',
      help: 'Changes a URL that matches. In a folder, the pattern sees the path below it, without a leading slash.',
      takes: 'raw',
      apply: (line) => {
        const own = ruleSetAt(line);
        (own.rules ??= []).push(parseRule(line, own.conditions ?? []));
        own.conditions = [];
      },
    },
  },
  hooks: {
    translate: { run: rewriteUrl, order: 'early' },
    fixups: [
      { run: rewritePath, order: 'early' },
      { run: forceTypeAndHandler, order: 'late' },
    ],
    handle: { run: redirectToRewritten, order: 'early' },
    findCause: blameRule,
  },
  start: startPrograms,
});
