import type { Origin } from '../../config/problems.ts';
import { foldCase } from '../../regex/required-text.ts';
import type { Captures } from '../../request/expressions/expression.ts';
import type { Waitable } from '../../request/request.ts';
import type { Mark } from '../../request/trace.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { RewriteCondition } from './condition.ts';
import type { Rule } from './rule.ts';

export const NO_CAPTURES: Captures = [];

/** One run of a request through a list of rules. The URL that is being rewritten is kept in `request.filename`. */
export class Pass {
  request: Waitable;
  /** Undefined for a server's rules. */
  readonly directory: Bytes | undefined;
  /** Whether anyone reads `tell`. Callers check it first, to save the work of wording. */
  readonly isWatched: boolean;
  readonly originalQuery: Bytes | undefined;
  /** What patterns are matched against. */
  subject: Bytes = '';
  foldedSubject: Bytes = '';
  ruleCaptures = NO_CAPTURES;
  conditionCaptures = NO_CAPTURES;
  /** The request headers that the rule's conditions have read, for Vary. */
  headersRead: Bytes[] = [];
  /** Those of the rule's conditions that have held. */
  held: RewriteCondition[] = [];
  /** The last rule that substituted something. */
  changedBy: Rule | undefined = undefined;
  heldForChange: readonly RewriteCondition[] | undefined = undefined;
  /** Whether a full URL was cut down to its path, because it names this server. */
  wasReduced = false;
  passesThrough = false;

  constructor(request: Waitable, directory: Bytes | undefined) {
    this.request = request;
    this.directory = directory;
    this.isWatched = request.trace !== undefined || request.logs('rewrite', 'trace1');
    this.originalQuery = request.query;
  }

  /** To be called whenever the file name or the path info has changed. */
  findSubject(): void {
    const { directory, request } = this;
    const path = directory === undefined ? request.mapped.filename : request.mapped.filename + request.mapped.pathInfo;
    this.subject = directory !== undefined && path.startsWith(directory) ? path.slice(directory.length) : path;
    this.foldedSubject = foldCase(this.subject);
  }

  /** Adds a step to an explanation, or a line to the log at `rewrite:traceN`. */
  tell(depth: 1 | 2 | 3 | 4 | 5, mark: Mark, text: Bytes, origin?: Origin): void {
    this.request.trace?.add(mark, text, origin);
    const where = this.directory === undefined ? '' : `[perdir ${this.directory}] `;
    this.request.log('rewrite', `trace${depth}`, undefined, where + text, origin);
  }
}

/** As in ` ($1 = "a", $2 = "b")`. */
export function describeCaptures(sign: '$' | '%', captures: Captures): Bytes {
  const groups = captures.slice(1, 10).map((value, index) => `${sign}${String(index + 1)} = "${value ?? ''}"`);
  return groups.length > 0 ? ` (${groups.join(', ')})` : '';
}
