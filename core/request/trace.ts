// The record of the decisions that led to an answer. "Explain" is the ordinary pipeline with one of these attached.
import type { Origin } from '../config/problems.ts';
import type { Bytes } from '../text/bytes.ts';
import type { Phase } from './module.ts';

export type TracePhase = Phase | 'virtualHost' | 'filter' | 'respond';

/** `pass` and `fail` let through or refuse, `skip` didn't match, `change` alters the URL or the answer. */
export type Mark = 'note' | 'pass' | 'fail' | 'skip' | 'change';

export interface TraceStep {
  readonly phase: TracePhase;
  readonly mark: Mark;
  readonly text: Bytes;
  readonly origin: Origin | undefined;
  /** How many subrequests deep. */
  readonly depth: number;
}

/** Why a request failed or was redirected, in one plain sentence. */
export interface Cause {
  readonly text: Bytes;
  readonly origin: Origin | undefined;
  /** The module to switch on, when that is the fix. */
  readonly missingModule?: string;
  /** The path for the site's live address, when that is the fix. */
  readonly livePath?: Bytes;
}

const MAX_STEPS = 5000;

export class Trace {
  readonly steps: TraceStep[] = [];
  phase: TracePhase = 'virtualHost';
  depth = 0;
  /** Whether the real answer would have come from a script or a backend. */
  reachedOut = false;
  /** The request whose cause the last step is. A log line of that request then only words it again. */
  lastCauseOf: object | undefined;

  add(mark: Mark, text: Bytes, origin?: Origin, causeOf?: object): void {
    if (this.steps.length < MAX_STEPS) this.steps.push({ phase: this.phase, mark, text, origin, depth: this.depth });
    this.lastCauseOf = causeOf;
  }
}
