// Runs a prepared request's handler, follows its internal redirects, and passes its body through the filters.
import type { Origin } from '../../config/problems.ts';
import { EMPTY_BODY, type Body } from '../../http/body.ts';
import { ProtocolError } from '../../http/exchange.ts';
import { RunawayError } from '../../regex/budget.ts';
import type { Bytes } from '../../text/bytes.ts';
import { stackOf } from '../../text/errors.ts';
import { andThen, type Handled, type MaybePromise, type Outcome, type Upgraded } from '../module.ts';
import type { Request } from '../request.ts';
import { runFilters } from '../response/filters.ts';
import { answerAboutServer, asksAboutServer } from './server-methods.ts';
import { redirectInternally } from './subrequest.ts';

/** The last request in a chain of internal redirects, with its filtered body or the status that ended it. */
export interface Answer {
  readonly request: Request;
  readonly result: Body | Upgraded | number;
}

/** The status for an exception: a request body that can't be read has its own, and a fault in Roost costs one 500. */
export function statusForException(request: Request, error: unknown): number {
  if (error instanceof ProtocolError) {
    request.logCause(error.module, error.level, error.code, error.message);
    return error.status;
  }
  if (error instanceof RunawayError) {
    request.logCause('core', 'error', undefined, error.message);
    return 500;
  }
  request.log('core', 'crit', undefined, `Roost failed on this request: ${stackOf(error)}`);
  return 500;
}

function runHandlers(request: Request, from: number): MaybePromise<Handled> {
  const handlers = request.configuration.hooks.handle;
  for (let index = from; index < handlers.length; index++) {
    const handled = handlers[index]?.(request);
    if (handled instanceof Promise) return handled.then((result) => result ?? runHandlers(request, index + 1));
    if (handled !== undefined) return handled;
  }
  return undefined;
}

function follow(request: Request, handled: Handled): MaybePromise<Answer> {
  if (handled === undefined) throw new Error(`no module handles ${request.typed.handler ?? request.uri}`);
  if (typeof handled === 'number' || handled.kind === 'upgraded') return { request, result: handled };
  if (handled.kind !== 'redirect') {
    request.response.produced = handled;
    return andThen(runFilters(request, handled), (result) => ({ request, result }));
  }
  const redirected = request.settle((request) => redirectInternally(request, handled.target));
  return andThen(redirected, (prepared) => {
    if (prepared[1] === undefined) handled.adjust?.(prepared[0]);
    return answer(prepared);
  });
}

function invoke(request: Request): MaybePromise<Answer> {
  if (request.trace) request.trace.phase = 'handle';
  if (asksAboutServer(request)) return andThen(answerAboutServer(request), (result) => ({ request, result }));
  for (const hook of request.configuration.hooks.insertFilters) hook(request);
  for (const filter of request.response.outputFilters) filter.prepare?.(request);
  return andThen(runHandlers(request, 0), (handled) => follow(request, handled));
}

/** Never throws or rejects. */
export function answer([request, refusal]: readonly [Request, Outcome]): MaybePromise<Answer> {
  if (refusal) return { request, result: refusal };
  try {
    const result = invoke(request);
    if (!(result instanceof Promise)) return result;
    return result.catch((error: unknown) => ({ request, result: statusForException(request, error) }));
  } catch (error) {
    return { request, result: statusForException(request, error) };
  }
}

/** The filtered content of a subrequest that `lookUpUri` or `lookUpFile` gave, or the status that ended it. */
export async function runSubrequest(subrequest: Request): Promise<Body | number> {
  const { status } = subrequest.response;
  const { result } = await answer([subrequest, status === 200 ? undefined : status]);
  return typeof result === 'number' || result.kind !== 'upgraded' ? result : 500;
}

/** The name that handlers answer to: the one that was set, or else the media type, as in Apache. */
export function handlerOf({ typed }: Request): Bytes {
  if (typed.handler !== undefined || typed.contentType === undefined) return typed.handler ?? '';
  const parameters = typed.contentType.indexOf(';');
  return parameters < 0 ? typed.contentType : typed.contentType.slice(0, parameters).trimEnd();
}

/** Wraps the part of a handler that runs a script or contacts a backend. An explanation says `what`, and stops there. */
export function reachOut(
  request: Request,
  what: Bytes,
  run: () => MaybePromise<Handled>,
  origin?: Origin,
): MaybePromise<Handled> {
  if (!request.trace) return run();
  request.trace.add('pass', what, origin);
  request.trace.reachedOut = true;
  return EMPTY_BODY;
}
