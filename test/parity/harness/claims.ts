import { toUnicode, type Case } from './case-file.ts';
import type { Observation } from './observe.ts';

/** A case that says one thing while Apache does another would test something that its author didn't mean. */
export function confirmClaims(spec: Case, seen: Observation[], remarks: Map<string, string>): void {
  if (seen.length === 0) throw new Error('It has no request and no configuration to check.');
  for (const { title, accepted, responses, lines } of seen) {
    if (accepted !== undefined && accepted !== title.startsWith('accepted')) {
      throw new Error(`Apache disagrees with "${title}": ${remarks.get(title)}`);
    }
    if (lines?.length === 0) throw new Error(`Apache logged nothing for "${title}".`);
    const expected = spec.steps.find((step) => toUnicode(step.title) === title)?.expected;
    const statuses = responses?.map(({ status }) => status || 'bare').join(' ') || 'nothing';
    if (expected && expected !== statuses) throw new Error(`Apache answers ${statuses} to "${title}".`);
  }
}
