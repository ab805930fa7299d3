// Passes a request to an HTTP backend, and its answer back.
import { bytesBody, type Body } from '../../http/body.ts';
import { ProtocolError } from '../../http/exchange.ts';
import { messageOf } from '../../text/errors.ts';
import type { Handled } from '../../request/module.ts';
import { hasUnreadBody } from '../../request/request-body.ts';
import type { Request } from '../../request/request.ts';
import { connectBackend, type Dialing } from '../backend/connect.ts';
import type { Link } from '../backend/link.ts';
import { backendSettings, overridesError } from '../backend/settings.ts';
import { describeAddress, type Target } from '../backend/target.ts';
import { TimedOut } from '../inflow.ts';
import { dialingFor } from './dialing.ts';
import { outgoing, outgoingWithBody, sendUpload, type Outgoing } from './outgoing.ts';
import { adoptHead, passedFields } from './response-fields.ts';
import { BadResponse, type ResponseHead } from './response-head.ts';
import { ResponseReader } from './response-reader.ts';
import { tunnel } from './tunnel.ts';

const MAX_INTERIM = 10;
const REPEATABLE: ReadonlySet<string> = new Set(['GET', 'HEAD', 'OPTIONS', 'PUT', 'DELETE']);

// prettier-ignore
const FAULT_CODES: Record<BadResponse['part'], readonly (readonly ['error' | 'warn', string])[]> = {
  status: [['error', 'AH01102']],
  header: [['warn', 'AH01106']],
  size: [['warn', 'AH10124'], ['warn', 'AH01106']],
  cut: [['warn', 'AH10404'], ['warn', 'AH01106']],
  length: [['error', 'AH01110']],
};

type Failure = Pick<Dialing, 'module' | 'code'>;

function badGateway(request: Request, target: Target, error: unknown): number {
  if (error instanceof ProtocolError) throw error;
  const text = `The backend ${describeAddress(target)} gave no usable answer: ${messageOf(error)}.`;
  request.because(text);
  const part = error instanceof BadResponse ? error.part : 'status';
  for (const [level, code] of FAULT_CODES[part]) request.log('proxy_http', level, code, text, undefined, error);
  if (part !== 'status') return 502;
  const outcome = `${request.uri} could not be fetched from ${describeAddress(target)}.`;
  return request.refuse(502, 'proxy', 'AH00898', outcome);
}

/** Sends the request, and reads up to the head of the final response. */
async function exchange(
  request: Request,
  link: Link,
  reader: ResponseReader,
  out: Outgoing,
  timeoutMs: number,
): Promise<ResponseHead> {
  let unsent = out.upload;
  const send = (): void => {
    if (!unsent) return;
    // The backend owes no answer while it is still being sent the request.
    reader.body.patient = true;
    sendUpload(request, link.socket, unsent, timeoutMs)
      .then(
        () => (reader.sending = reader.body.patient = false),
        (error: unknown) => {
          reader.close(error instanceof Error ? error : undefined);
        },
      )
      .finally(() => {
        reader.body.stir();
      });
    unsent = undefined;
  };
  reader.sending = unsent !== undefined;
  link.socket.write(out.head, 'latin1');
  if (!out.waits) send();
  for (let count = 0; count < MAX_INTERIM; count++) {
    const head = await reader.nextHead();
    if (head.status >= 200 || head.status === 101) return head;
    if (head.status === 100) send();
    else if (request.env.get('proxy-interim-response')?.toLowerCase() !== 'suppress' && !request.parent)
      request.exchange.respondEarly(head.status, passedFields(request, head));
  }
  throw new Error('it sends one interim response after another');
}

function switchProtocols(
  request: Request,
  target: Target,
  reader: ResponseReader,
  head: ResponseHead,
  out: Outgoing,
): Handled {
  const protocol = head.fields.get('upgrade');
  const agreed = protocol !== undefined && protocol.toLowerCase() === out.upgrade?.toLowerCase();
  const backend = agreed ? reader.detach() : undefined;
  if (!backend || protocol === undefined || !request.exchange.upgrade) {
    reader.close();
    const text = `${describeAddress(target)} switched to a protocol that was not asked for.`;
    return request.refuse(502, 'proxy', 'AH00898', text);
  }
  const fields = passedFields(request, head);
  fields.add('Upgrade', protocol);
  fields.add('Connection', 'Upgrade');
  return tunnel(request.runtime, request.exchange.upgrade(fields), backend, target.timeoutMs);
}

function bodyOf(request: Request, target: Target, reader: ResponseReader): Body {
  if (reader.body.ended && reader.length !== undefined) return bytesBody(reader.body.takeAll());
  let closed = false;
  const close = (): void => {
    closed = true;
    reader.close();
  };
  return reader.body.toBody(request, reader.length, close, (error) => {
    const text = `The answer of ${describeAddress(target)} broke off: ${messageOf(error)}.`;
    if (!closed) request.log('proxy_http', 'error', 'AH01110', text, undefined, error);
  });
}

function relay(request: Request, target: Target, reader: ResponseReader, head: ResponseHead): Handled {
  // The backend may be serving the ErrorDocument for such an error, whose status then stands.
  const earlierError = overridesError(request) ? request.response.status : undefined;
  adoptHead(request, head);
  if (!overridesError(request)) {
    if (earlierError !== undefined) Object.assign(request.response, { status: earlierError, reason: undefined });
    return bodyOf(request, target, reader);
  }
  const challenge = head.status === 401 ? head.fields.get('www-authenticate') : undefined;
  if (challenge !== undefined) request.response.alwaysHeaders.set('WWW-Authenticate', challenge);
  request.because(`The backend answered ${String(head.status)}, and ProxyErrorOverride replaces its page.`);
  reader.close();
  return head.status;
}

async function attempt(
  request: Request,
  target: Target,
  out: Outgoing,
  log: Failure,
  reuse: boolean,
): Promise<Handled> {
  const link = await connectBackend(request, target, dialingFor(request, target, log, reuse));
  if (typeof link === 'number') return link;
  const reused = link.uses > 0;
  const reader = new ResponseReader(link, {
    timeoutMs: target.timeoutMs,
    headOnly: request.method === 'HEAD',
    keepAlive: out.keepAlive,
    maxFieldSize: target.options.maxFieldSize ?? 8192,
    badHeader: request.config.get(backendSettings).badHeader,
  });
  request.notes.set('proxy-source-port', String(link.socket.localPort ?? 0));
  let head: ResponseHead;
  try {
    head = await exchange(request, link, reader, out, target.timeoutMs);
  } catch (error) {
    reader.close();
    // The backend may have closed an idle connection just as the request set out.
    const stale = reused && !reader.started && !(error instanceof TimedOut);
    if (stale && !out.upload && REPEATABLE.has(request.method)) return attempt(request, target, out, log, false);
    return badGateway(request, target, error);
  }
  return head.status === 101
    ? switchProtocols(request, target, reader, head, out)
    : relay(request, target, reader, head);
}

/** `log` names the module and code for a failure to connect. */
export function forward(request: Request, target: Target, log: Failure): Promise<Handled> {
  const fresh = request.connection.keepAlives === 0 && request.env.has('proxy-initial-not-pooled');
  const go = (out: Outgoing): Promise<Handled> => attempt(request, target, out, log, out.keepAlive && !fresh);
  if (!hasUnreadBody(request)) return go(outgoing(request, target));
  return outgoingWithBody(request, target).then((out) => go(out).finally(out.upload?.close));
}
