import { ExtensionPoint } from '../../config/extensions.ts';
import { closeBody, type Body } from '../../http/body.ts';
import type { MaybePromise } from '../module.ts';
import type { Request } from '../request.ts';

/** Filters run by rising rank, and within a rank in the order in which they were added. */
export const RANK = {
  /** Changes the content: includes, substitutions. */
  resource: 10,
  /** Works on the finished content: compression, headers. */
  contentSet: 20,
  /** Runs last of all. */
  protocol: 30,
} as const;

/**
 * Turns one body into another, and may change the status and headers, none of which is sent before all filters have
 * run. A status in place of a body ends the request with that error.
 */
export interface OutputFilter {
  readonly name: string;
  readonly rank: number;
  /** Whether it may set this header, named in lower case. For an earlier filter that must go by its final value. */
  readonly maySet?: (request: Request, header: string) => boolean;
  /** Runs before the handler. */
  readonly prepare?: (request: Request) => void;
  readonly run: (request: Request, body: Body) => MaybePromise<Body | number>;
}

export interface InputFilter {
  /** Whether a script or backend must still be told the body's length, if the client has told it. */
  readonly keepsLength?: boolean;
  readonly run: (request: Request, chunks: AsyncIterable<Buffer>) => AsyncIterable<Buffer>;
}

/** Filters that SetOutputFilter and its like can name. */
export const outputFilters = new ExtensionPoint<OutputFilter>();
export const inputFilters = new ExtensionPoint<InputFilter>();

export function addOutputFilter(request: Request, filter: OutputFilter): void {
  const filters = request.response.outputFilters;
  let at = filters.length;
  while (at > 0 && (filters[at - 1]?.rank ?? 0) > filter.rank) at--;
  if (at === filters.length) filters.push(filter);
  else filters.splice(at, 0, filter);
}

function named<T>(request: Request, point: ExtensionPoint<T>, name: string): T | undefined {
  const { modules } = request.configuration.reading;
  const filter = modules.extension(point, name);
  if (filter) return filter;
  const owner = modules.offeredBy(point, name);
  const text = owner ? `The filter ${name} needs mod_${owner}, which is off.` : `There is no filter ${name}.`;
  request.log('core', 'error', 'AH00082', text);
  return undefined;
}

export function addOutputFilterByName(request: Request, name: string): void {
  const filter = named(request, outputFilters, name);
  if (filter) addOutputFilter(request, filter);
}

export function addInputFilterByName(request: Request, name: string): void {
  const filter = named(request, inputFilters, name);
  if (filter) request.inputFilters.push(filter);
}

export function runFilters(request: Request, input: Body): MaybePromise<Body | number> {
  if (request.trace) request.trace.phase = 'filter';
  let body = input;
  // Each filter is taken off the list as it runs, so one may add another that is still to come.
  for (let filter = request.response.outputFilters.shift(); filter; filter = request.response.outputFilters.shift()) {
    const given = body;
    const result = filter.run(request, given);
    if (typeof result === 'number') return refuse(given, result);
    if (result instanceof Promise) {
      return result.then(
        (next) => (typeof next === 'number' ? refuse(given, next) : runFilters(request, next)),
        (error: unknown) => {
          closeBody(given);
          throw error;
        },
      );
    }
    body = result;
  }
  return body;
}

function refuse(body: Body, status: number): number {
  closeBody(body);
  return status;
}
