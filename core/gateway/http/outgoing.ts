// Decides how a request is put to an HTTP backend, and sends its body.
import type { Socket } from 'node:net';
import { hasToken } from '../../http/syntax.ts';
import type { Bytes } from '../../text/bytes.ts';
import { hasUnreadBody, readBody } from '../../request/request-body.ts';
import type { Request } from '../../request/request.ts';
import { backendSettings } from '../backend/settings.ts';
import type { Target } from '../backend/target.ts';
import { pump } from '../outflow.ts';
import { clientLength, mustMeasure, prepareUpload, type Upload } from '../upload.ts';
import { isSecure } from './dialing.ts';
import { requestHead } from './request-head.ts';

export interface Outgoing {
  readonly head: Bytes;
  readonly upload: Upload | undefined;
  /** Whether the body is held back until the backend says `100 Continue`. */
  readonly waits: boolean;
  readonly keepAlive: boolean;
  /** The protocol that the backend is asked to switch to. */
  readonly upgrade: Bytes | undefined;
}

/** The protocol that the client asks for, if the worker lets it through. */
export function wantedUpgrade(request: Request, scheme: Bytes, allowed: Bytes | undefined): Bytes | undefined {
  const asked = request.headersIn.get('upgrade');
  if (asked === undefined || !request.exchange.upgrade || request.parent) return undefined;
  const accepted = allowed?.toLowerCase() ?? (scheme.startsWith('ws') ? 'websocket' : '');
  return accepted === '*' || accepted === 'any' || hasToken(accepted, asked.toLowerCase()) ? asked : undefined;
}

function framingOf(request: Request, upload: Upload | undefined): Bytes {
  if (upload?.length !== undefined) return `Content-Length: ${String(upload.length)}\r\n`;
  if (upload) return 'Transfer-Encoding: chunked\r\n';
  return request.headersIn.has('content-length') ? 'Content-Length: 0\r\n' : '';
}

export function outgoing(request: Request, target: Target, upload?: Upload, waits = false): Outgoing {
  const { env } = request;
  const old = env.has('force-proxy-request-1.0');
  const upgrade = old ? undefined : wantedUpgrade(request, target.scheme, target.options.upgrade);
  const keepAlive =
    target.pool !== undefined && target.options.reuse !== false && !old && !env.has('proxy-nokeepalive');
  const connection = upgrade === undefined ? (keepAlive ? 'Keep-Alive' : 'close') : `Upgrade\r\nUpgrade: ${upgrade}`;
  const expect = waits ? 'Expect: 100-continue\r\n' : '';
  const closing = `${expect}${framingOf(request, upload)}${old ? '' : `Connection: ${connection}\r\n`}`;
  const absolute = target.remote !== undefined && !isSecure(target.scheme);
  const head = requestHead(request, target, { version: old ? '1.0' : '1.1', closing, absolute });
  return { head, upload, waits, keepAlive, upgrade };
}

export async function outgoingWithBody(request: Request, target: Target): Promise<Outgoing> {
  const { env, config, headersIn } = request;
  const old = env.has('force-proxy-request-1.0');
  const chunks = !old && (env.has('proxy-sendchunked') || env.has('proxy-sendchunks'));
  const needsLength = old || env.has('proxy-sendcl') || mustMeasure(request);
  const length = clientLength(request);
  const expects = headersIn.get('expect')?.toLowerCase() === '100-continue' && hasUnreadBody(request);
  // Reading the body is what tells the client to go on, so here nothing is read ahead.
  if (expects && config.get(backendSettings).forwardContinue && !old && !(needsLength && length === undefined))
    return outgoing(request, target, { chunks: readBody(request), length }, true);
  const encoding = headersIn.get('content-encoding');
  const upload = await prepareUpload(request, needsLength);
  // Apache copies the headers before it reads the body, so the backend doesn't learn that a filter has unpacked it.
  if (encoding !== undefined) headersIn.set('Content-Encoding', encoding);
  const streamed = chunks && !needsLength && length === undefined;
  return outgoing(request, target, upload && streamed ? { ...upload, length: undefined } : upload);
}

export async function sendUpload(request: Request, socket: Socket, upload: Upload, timeoutMs: number): Promise<void> {
  if (upload.length !== undefined) await pump(upload.chunks, socket, timeoutMs);
  else {
    await pump(upload.chunks, socket, timeoutMs, (chunk) => {
      socket.cork();
      socket.write(`${chunk.length.toString(16)}\r\n`);
      socket.write(chunk);
      socket.write('\r\n');
      socket.uncork();
    });
    if (socket.writable) socket.write('0\r\n\r\n');
  }
  if (socket.writable && request.env.has('proxy-sendextracrlf')) socket.write('\r\n');
}
