// Gets a connection to a backend, and says in Apache's codes why there is none.
import type { Socket } from 'node:net';
import { systemCode } from '../../platform/system-error.ts';
import { toText, type Bytes } from '../../text/bytes.ts';
import { messageOf } from '../../text/errors.ts';
import type { Request } from '../../request/request.ts';
import { Link } from './link.ts';
import type { TlsKey } from './pool.ts';
import { backendSettings } from './settings.ts';
import { createSocket } from './socket.ts';
import { describeAddress, type Target } from './target.ts';

export interface Dialing {
  /** Under which module and code the failure to connect is logged. */
  readonly module: string;
  readonly code: string;
  /** Whether a pooled connection will do. */
  readonly reuse: boolean;
  /** A connection that is written to only once is not held up by Nagle's algorithm, which saves a system call. */
  readonly writesOnce?: boolean;
  /** Pooled connections are shared only among requests with the same key. */
  readonly key?: TlsKey;
  /** Makes a new connection ready, or logs and gives a status. */
  readonly prepare?: (socket: Socket) => Promise<Socket | number>;
}

function open(request: Request, target: Target, noDelay: boolean): Promise<Socket> {
  const { host, port, socket: path } = target.remote ?? target;
  const { connectTimeoutMs = target.timeoutMs, tcpKeepAlive } = target.options;
  const localAddress = request.config.get(backendSettings).sourceAddress;
  return new Promise((resolve, reject) => {
    const socket = createSocket();
    if (path !== undefined) socket.connect(toText(path));
    // A dev server on "localhost" may listen on either of ::1 and 127.0.0.1.
    else
      socket
        .setNoDelay(noDelay)
        .setKeepAlive(tcpKeepAlive)
        .connect({ host, port, localAddress, autoSelectFamily: true });
    const timer = setTimeout(() => socket.destroy(new Error('the attempt timed out')), connectTimeoutMs);
    // The listeners stay: taking them off costs more than the calls that they then ignore.
    socket.on('connect', () => {
      clearTimeout(timer);
      resolve(socket);
    });
    socket.on('error', (error) => {
      clearTimeout(timer);
      reject(error);
    });
  });
}

function reasonOf(error: unknown): Bytes {
  const code = systemCode(error);
  if (code === 'ECONNREFUSED' || error instanceof AggregateError) return 'nothing is listening there. Is it running?';
  return code === 'ENOENT' ? 'there is no such socket. Is it running?' : `${messageOf(error)}.`;
}

function reportFailure(request: Request, target: Target, dialing: Dialing, error: unknown): number {
  const address = target.remote ?? target;
  const name = describeAddress(address);
  if (systemCode(error) === 'ENOTFOUND' || systemCode(error) === 'EAI_AGAIN') {
    const text = `The backend's name ${address.host} has no address. If the path has run into it, end both sides of the rule in a slash, or neither.`;
    return request.refuse(500, 'proxy', 'AH00898', text);
  }
  const code = address.socket === undefined ? 'AH00957' : 'AH02454';
  request.log('proxy', 'error', code, `The backend ${name} can't be reached: ${reasonOf(error)}`, undefined, error);
  if (target.pool?.noteFailure()) {
    const seconds = String(target.pool.retryMs / 1000);
    request.log('proxy', 'error', 'AH00959', `${name} is left alone for ${seconds} s, as retry= has it.`);
  }
  return request.refuse(503, dialing.module, dialing.code, `There is no connection to the backend ${name}.`);
}

async function dial(request: Request, target: Target, dialing: Dialing): Promise<Link | number> {
  let socket: Socket;
  try {
    socket = await open(request, target, dialing.writesOnce !== true);
  } catch (error) {
    return reportFailure(request, target, dialing, error);
  }
  const ready = (await dialing.prepare?.(socket)) ?? socket;
  if (typeof ready !== 'number') return new Link(ready);
  socket.destroy();
  return ready;
}

/** A link that must be released, or the status to fail with. */
export async function connectBackend(request: Request, target: Target, dialing: Dialing): Promise<Link | number> {
  const { pool } = target;
  if (!pool) return dial(request, target, dialing);
  if (pool.isDisabled) {
    const text = `${describeAddress(target)} is switched off, or failed a moment ago. With retry=0 it is tried every time.`;
    return request.refuse(503, 'proxy', 'AH00940', text);
  }
  const entered = pool.enter(target.timeoutMs);
  if (entered !== true && !(await entered)) {
    const text = `All connections to ${describeAddress(target)} that max= allows are busy.`;
    return request.refuse(503, 'proxy', 'AH00941', text);
  }
  const { key } = dialing;
  const link = (dialing.reuse ? pool.take(key) : undefined) ?? (await dial(request, target, dialing));
  if (typeof link === 'number') {
    pool.leave();
    return link;
  }
  return link.lend((reusable) => {
    if (reusable) pool.keep(link, key);
    pool.leave();
  });
}
