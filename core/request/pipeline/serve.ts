// One request from the socket to the log.
import { bytesBody, closeBody, EMPTY_BODY, type Body } from '../../http/body.ts';
import type { Delivery } from '../../http/exchange.ts';
import { closesConnection } from '../../http/status.ts';
import { messageOf } from '../../text/errors.ts';
import { Table } from '../../text/table.ts';
import { andThen, type MaybePromise, type Outcome } from '../module.ts';
import { discardBody, hasUnreadBody } from '../request-body.ts';
import { Request, type Waitable } from '../request.ts';
import { errorResponse } from '../response/error-response.ts';
import { statusPage } from '../response/pages.ts';
import { applyRanges } from '../response/ranges.ts';
import { headersAreSound, responseHeaders } from '../response/response-headers.ts';
import { connectionSettings } from '../settings/connection-settings.ts';
import type { Visit } from '../visit.ts';
import { arrive, newRequest } from './arrival.ts';
import { answer, statusForException, type Answer } from './handling.ts';
import { prepare } from './phases.ts';

/** Told of each finished request, after the modules' log hooks. */
export type Observer = (request: Request, delivery: Delivery) => void;

function log(request: Request, delivery: Delivery, observe: Observer | undefined): void {
  if (request.response.isIntercepted && !request.trace) return;
  try {
    if (delivery.error !== undefined)
      request.log('core', 'info', undefined, `The response was cut short: ${messageOf(delivery.error)}`);
    if (!request.trace) for (const hook of request.configuration.hooks.log) hook(request, delivery);
    observe?.(request, delivery);
  } catch (error) {
    statusForException(request, error);
  }
}

function send(request: Request, body: Body, observe: Observer | undefined): void {
  const { status, reason, headersOut: headers } = request.response;
  const policy = request.host.config.get(connectionSettings);
  request.sent = { length: body.length, afterMs: request.visit.elapsedMs };
  request.exchange.respond({ status, reason, headers, body, policy, env: request.env }, (delivery) => {
    log(request, delivery, observe);
  });
}

/** A header that could split the response makes it a 500, and a bare one if the error page has such a header too. */
function sendChecked(
  request: Request,
  body: Body,
  observe: Observer | undefined,
  retried: boolean,
): MaybePromise<void> {
  if (headersAreSound(request)) {
    send(request, body, observe);
    return;
  }
  closeBody(body);
  request.response.headersOut = new Table();
  request.response.alwaysHeaders = new Table();
  if (!retried) return andThen(errorResponse(request, 500), (page) => conclude(page, observe, true));
  request.response.status = 500;
  send(request, EMPTY_BODY, observe);
}

/** Like Apache, the server reads an unwanted body before it answers, so that a bad or oversized one decides the status. */
function readsBodyFirst(request: Request, result: Body | number): boolean {
  if (!hasUnreadBody(request) || request.exchange.head.headers.has('expect')) return false;
  // A status first goes to its ErrorDocument, which may be a script that wants the body.
  return typeof result !== 'number' && result.kind !== 'stream' && !closesConnection(request.response.status);
}

function respond(request: Request, body: Body, from = 0): MaybePromise<Body> {
  const hooks = request.configuration.hooks.respond;
  for (let index = from; index < hooks.length; index++) {
    const result = hooks[index]?.(request, body) ?? body;
    if (result instanceof Promise) return result.then((later) => respond(request, later, index + 1));
    body = result;
  }
  return body;
}

function conclude({ request, result }: Answer, observe: Observer | undefined, retried = false): MaybePromise<void> {
  if (typeof result === 'object' && result.kind === 'upgraded') {
    request.response.status = 101;
    return result.over.then((delivery) => {
      log(request, delivery, observe);
    });
  }
  if (readsBodyFirst(request, result)) {
    return discardBody(request).then(
      () => conclude({ request, result }, observe, retried),
      (error: unknown) => {
        request.cause = undefined;
        // The filters of a body have added theirs already, and those of the error page will add them again.
        request.response.alwaysHeaders.clear();
        return conclude({ request, result: statusForException(request, error) }, observe, retried);
      },
    );
  }
  const body = typeof result === 'number' ? result : applyRanges(request, result);
  if (typeof body === 'number')
    return andThen(errorResponse(request, body), (page) => conclude(page, observe, retried));
  // Log formats see the headers as they were sent.
  request.response.headersOut = responseHeaders(request);
  return andThen(respond(request, body), (last) => sendChecked(request, last, observe, retried));
}

function begin(request: Waitable): [Request, Outcome] | Answer {
  const refusal = arrive(request);
  if (refusal !== undefined) return [request, refusal];
  for (const hook of request.configuration.hooks.intercept) {
    const result = hook(request);
    if (!result) continue;
    request.response.isIntercepted = true;
    return { request, result };
  }
  return [request, prepare(request)];
}

const handle = (begun: [Request, Outcome] | Answer): MaybePromise<Answer> =>
  Array.isArray(begun) ? answer(begun) : begun;

/** An exception outside a handler leaves no request that can be trusted, so a bare one answers. */
function failSafely(visit: Visit, error: unknown, observe: Observer | undefined): void {
  const { connection, head } = visit.exchange;
  const request = new Request(visit, visit.host ?? visit.configuration.hostTable.at(connection).first, head.headers);
  request.target = request.uri = head.target;
  request.response.status = statusForException(request, error);
  request.typed.contentType = 'text/html; charset=utf-8';
  request.response.headersOut = responseHeaders(request);
  send(request, bytesBody(statusPage(request, request.response.status, undefined)), observe);
}

export function serve(visit: Visit, observe?: Observer): void {
  try {
    const begun = visit.settle(() => newRequest(visit), begin);
    const over = andThen(andThen(begun, handle), (result) => conclude(result, observe));
    if (over instanceof Promise) {
      over.catch((error: unknown) => {
        failSafely(visit, error, observe);
      });
    }
  } catch (error) {
    failSafely(visit, error, observe);
  }
}
