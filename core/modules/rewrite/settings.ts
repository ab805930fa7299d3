import type { Origin } from '../../config/problems.ts';
import { defineSettings } from '../../config/settings.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { RewriteCondition } from './condition.ts';
import type { RewriteMap } from './maps.ts';
import type { Rule } from './rule.ts';

export const REWRITE_OPTIONS = [
  'Inherit',
  'InheritBefore',
  'InheritDown',
  'InheritDownBefore',
  'IgnoreInherit',
  'AllowNoSlash',
  'AllowAnyURI',
  'MergeBase',
  'IgnoreContextInfo',
  'LegacyPrefixDocRoot',
] as const;

export type RewriteOption = (typeof REWRITE_OPTIONS)[number];

export interface RuleSet {
  engine: boolean;
  options: ReadonlySet<RewriteOption>;
  rules: Rule[];
  /** Those that wait for the next RewriteRule. */
  conditions: RewriteCondition[];
  maps: ReadonlyMap<Bytes, RewriteMap>;
  /** What the section applies to, ending in a slash. Undefined outside of sections. */
  directory: Bytes | undefined;
  base: Bytes | undefined;
  baseOrigin: Origin | undefined;
}

const EMPTY: RuleSet = {
  engine: false,
  options: new Set(),
  rules: [],
  conditions: [],
  maps: new Map(),
  directory: undefined,
  base: undefined,
  baseOrigin: undefined,
};

/** Where the parent's rules go, if they are inherited at all. */
function inheritance(parent: RuleSet['options'], child: RuleSet['options']): 'after' | 'before' | undefined {
  const accepts = !child.has('IgnoreInherit');
  if (child.has('Inherit') || (accepts && parent.has('InheritDown'))) return 'after';
  if (child.has('InheritBefore') || (accepts && parent.has('InheritDownBefore'))) return 'before';
  return undefined;
}

/** Any rewrite directive in a section, even RewriteEngine alone, drops the rules from further up. */
function merge(parent: RuleSet, own: Partial<RuleSet>): RuleSet {
  const { engine = parent.engine, options = parent.options } = own;
  const base = own.base ?? (options.has('MergeBase') ? parent.base : undefined);
  const child = { ...EMPTY, ...own, engine, options, base };
  const place = inheritance(parent.options, options);
  if (!place) return child;
  const [first, second] = place === 'after' ? [child, parent] : [parent, child];
  return { ...child, rules: [...first.rules, ...second.rules], maps: new Map([...second.maps, ...first.maps]) };
}

/** Applied to the URL, before it is mapped to a file. */
export const serverRules = defineSettings(EMPTY, merge);

/** Applied to the file's path, just before the handler. */
export const directoryRules = defineSettings(EMPTY, merge);
