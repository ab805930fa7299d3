// When the site's scripts were running, which is all that tells the files they write from those that a person saves.
import { PROXY_HANDLER } from '../../request/conventions.ts';
import { handlerOf } from '../../request/pipeline/handling.ts';
import type { Request } from '../../request/request.ts';
import { optionSettings } from '../../request/settings/core-settings.ts';
import type { Visit } from '../../request/visit.ts';
import { CLOCK_LAG_MS } from './change-time.ts';
import { isPost } from './navigation.ts';

const MEMORY_MS = 60_000;

/** An Action needs no entry: it redirects to a request that has one of these. */
const SCRIPT_HANDLER = /^(?:application\/x-httpd-(?:php|cgi)|php-script|cgi-script|proxy:.*)$/;

export function runsScript(request: Request): boolean {
  const handler = handlerOf(request);
  if (handler !== PROXY_HANDLER && !SCRIPT_HANDLER.test(handler))
    return (
      request.response.outputFilters.some(({ name }) => name === 'INCLUDES') &&
      request.config.get(optionSettings).includesExec
    );
  if (!/^proxy:(?:http|ws)/.test(request.mapped.filename)) return true;
  // A dev server's channel for its own updates stays open for as long as the page does.
  const { headers } = request.exchange.head;
  return !headers.has('upgrade') && headers.get('accept') !== 'text/event-stream';
}

export class ScriptRuns {
  private readonly running = new Set<Visit>();
  /** A page of includes may get to its next script after the client has left, and nothing would end that run. */
  private readonly answered = new WeakSet<Visit>();
  /** Oldest first. Runs that overlap make one span. */
  private readonly spans: { readonly from: number; to: number }[] = [];
  private knownFrom: number;

  constructor(knownFrom: number) {
    this.knownFrom = knownFrom;
  }

  get isRunning(): boolean {
    return this.running.size > 0;
  }

  get isPosting(): boolean {
    return [...this.running].some(({ exchange }) => isPost(exchange.head));
  }

  begin(visit: Visit): void {
    if (this.answered.has(visit)) return;
    this.running.add(visit);
    const from = Date.now() - CLOCK_LAG_MS;
    const last = this.spans.at(-1);
    if (last && last.to >= from) last.to = Infinity;
    else this.spans.push({ from, to: Infinity });
    for (let oldest = this.spans[0]; oldest && oldest.to < from - MEMORY_MS; oldest = this.spans[0]) {
      this.knownFrom = oldest.to;
      this.spans.shift();
    }
  }

  /** For when the response is over, whether or not a script has made it. */
  end(visit: Visit): void {
    this.answered.add(visit);
    const ended = (): void => {
      const last = this.spans.at(-1);
      if (this.running.delete(visit) && !this.isRunning && last) last.to = Date.now();
    };
    if (visit.outlasting) visit.outlasting.then(ended, ended);
    else ended();
  }

  mayCover(time: number): boolean {
    return time <= this.knownFrom || time <= (this.spans.findLast(({ from }) => from <= time)?.to ?? -Infinity);
  }
}
