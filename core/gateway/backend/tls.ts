// TLS towards a backend, as mod_ssl's SSLProxy directives have it.
import { once } from 'node:events';
import type { Socket } from 'node:net';
import tls from 'node:tls';
import { messageOf } from '../../text/errors.ts';
import type { BackendTls } from './tls-provider.ts';
import type { Request } from '../../request/request.ts';
import { describeAddress, type Target } from './target.ts';

async function handshake(socket: Socket, options: BackendTls, timeoutMs: number): Promise<Socket> {
  const secured = tls.connect({ ...options, socket }).on('error', () => undefined);
  await once(secured, 'secureConnect', { signal: AbortSignal.timeout(timeoutMs) });
  const objection = options.checkPeer(secured);
  if (objection !== undefined) throw new Error(objection);
  return secured;
}

/** `options` is missing where SSLProxyEngine is off. */
export async function secure(
  request: Request,
  target: Target,
  socket: Socket,
  options: BackendTls | undefined,
): Promise<Socket | number> {
  const backend = describeAddress(target);
  if (!options) {
    request.log('ssl', 'error', 'AH01961', `The backend ${backend} speaks TLS, which needs SSLProxyEngine On.`);
    return request.refuse(500, 'proxy', 'AH00961', `TLS towards ${backend} could not be switched on.`);
  }
  try {
    return await handshake(socket, options, target.timeoutMs);
  } catch (error) {
    const text = `TLS with the backend ${backend} failed: ${messageOf(error)}.`;
    request.log('proxy', 'error', 'AH00898', text, undefined, error);
    request.log('proxy', 'error', 'AH01084', `The request could not be sent to ${backend}.`);
    return request.refuse(500, 'proxy_http', 'AH01097', `The request was not passed to ${backend}.`);
  }
}
