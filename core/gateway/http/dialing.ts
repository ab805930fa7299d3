// How a connection to an HTTP backend is made ready: through another proxy, and with TLS.
import { once } from 'node:events';
import type { Socket } from 'node:net';
import { backendTls } from '../backend/tls-provider.ts';
import type { Request } from '../../request/request.ts';
import type { Dialing } from '../backend/connect.ts';
import { describeAddress, type Remote, type Target } from '../backend/target.ts';
import { secure } from '../backend/tls.ts';
import { hostFor } from './request-head.ts';

export const isSecure = (scheme: string): boolean => scheme === 'https' || scheme === 'wss';

async function connectThrough(socket: Socket, target: Target, { authorization }: Remote): Promise<boolean> {
  const name = describeAddress(target);
  const credentials = authorization === undefined ? '' : `Proxy-Authorization: ${authorization}\r\n`;
  socket.write(`CONNECT ${name} HTTP/1.0\r\n${credentials}\r\n`, 'latin1');
  const signal = AbortSignal.timeout(target.timeoutMs);
  let answer = '';
  while (!/\n\r?\n/.test(answer) && answer.length < 65_536 && socket.readable) {
    await once(socket, 'readable', { signal });
    answer += String(socket.read() ?? '');
  }
  return /^HTTP\/1\.\d 2/.test(answer);
}

export function dialingFor(
  request: Request,
  target: Target,
  log: Pick<Dialing, 'module' | 'code'>,
  reuse: boolean,
): Dialing {
  const { module, code } = log;
  if (!isSecure(target.scheme)) return { module, code, reuse };
  const name = hostFor(request, target)
    .replace(/:\d*$/, '')
    .replace(/^\[|\]$/g, '');
  const options = backendTls(request, name);
  const prepare = async (socket: Socket): Promise<Socket | number> => {
    if (!target.remote || (await connectThrough(socket, target, target.remote).catch(() => false)))
      return secure(request, target, socket, options);
    const text = `The proxy ${describeAddress(target.remote)} made no connection to ${describeAddress(target)}.`;
    return request.refuse(503, 'proxy', 'AH00958', text);
  };
  return { module, code, reuse, key: { name, context: options?.secureContext }, prepare };
}
