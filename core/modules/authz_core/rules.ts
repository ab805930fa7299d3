// The tree that `Require` lines and their containers make, and how it comes to a verdict.
import type { Origin } from '../../config/problems.ts';
import type { Requirement, Verdict } from '../../auth/providers.ts';
import type { Waitable } from '../../request/request.ts';
import type { Mark } from '../../request/trace.ts';
import type { Bytes } from '../../text/bytes.ts';

export type Logic = 'all' | 'any';

interface Written {
  /** As a person would quote it. */
  readonly title: Bytes;
  readonly origin: Origin;
  readonly negated: boolean;
}

export interface Leaf extends Written {
  readonly requirement: Requirement;
  readonly limit: ((method: Bytes) => boolean) | undefined;
}

export interface Group extends Written {
  readonly logic: Logic;
  readonly rules: readonly Rule[];
}

export type Rule = Leaf | Group;

export interface Decision {
  readonly verdict: Verdict;
  /** The rule that settled it. */
  readonly rule: Rule;
}

/** Of the verdicts in a group, the one that ranks highest stands. The top rank ends the search. */
const RANKS: Record<Logic, Record<Verdict, number>> = {
  all: { neutral: 0, granted: 1, 'needs-user': 2, denied: 3, error: 4 },
  any: { neutral: 0, denied: 1, 'needs-user': 2, granted: 3, error: 4 },
};
const DECISIVE = 3;

/** A negation can only ever deny. */
const NEGATED: Record<Verdict, Verdict> = {
  granted: 'denied',
  denied: 'neutral',
  'needs-user': 'neutral',
  neutral: 'neutral',
  error: 'error',
};

const STEPS: Record<Verdict, readonly [Mark, string]> = {
  granted: ['pass', 'is met'],
  denied: ['skip', 'is not met'],
  'needs-user': ['note', 'depends on who the user is'],
  neutral: ['note', 'has no objection'],
  error: ['note', 'could not be checked'],
};

const covers = (rule: Rule, method: Bytes): boolean =>
  'rules' in rule ? rule.rules.some((inner) => covers(inner, method)) : (rule.limit?.(method) ?? true);

function decideGroup(request: Waitable, group: Group): Decision {
  const ranks = RANKS[group.logic];
  let standing: Decision = { verdict: 'neutral', rule: group };
  for (const rule of group.rules) {
    const decision = decide(request, rule, group.logic);
    if (ranks[decision.verdict] > ranks[standing.verdict]) standing = decision;
    if (ranks[standing.verdict] >= DECISIVE) break;
  }
  return group.negated ? { verdict: NEGATED[standing.verdict], rule: group } : standing;
}

function decideLeaf(request: Waitable, rule: Leaf): Decision {
  const own = rule.requirement(request);
  const verdict = rule.negated ? NEGATED[own] : own;
  request.trace?.add(STEPS[verdict][0], `${rule.title} ${STEPS[verdict][1]}`, rule.origin);
  return { verdict, rule };
}

export function decide(request: Waitable, rule: Rule, within: Logic = 'all'): Decision {
  if (covers(rule, request.method)) return 'rules' in rule ? decideGroup(request, rule) : decideLeaf(request, rule);
  request.trace?.add('skip', `${rule.title} is limited to other methods than ${request.method}`, rule.origin);
  return { verdict: within === 'all' ? 'granted' : 'neutral', rule };
}
