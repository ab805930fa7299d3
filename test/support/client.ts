// An HTTP client that sends exactly the bytes it is given, to loopback. Text is latin1: one character is one byte.
import net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseResponses, type RawResponse } from './responses.ts';

export const PATIENCE_MS = 40_000;

export interface Transcript {
  bytes: string;
  /** Whether the server closed the connection. */
  closed: boolean;
}

export interface Listening {
  /** How long a silence ends the exchange. */
  quietMs?: number;
  /** While this holds for what has come so far, a silence is taken for a slow machine, up to PATIENCE_MS. */
  expectsMore?: (bytes: string) => boolean;
  /** Sent after the silence. It must make the server close. */
  farewell?: (bytes: string) => string | undefined;
}

/** Bytes to send, milliseconds to pause, or bytes to wait for. */
export type ScriptItem = string | number | { until: string };

/** Plays a script, then listens until a close or a silence. */
export async function converse(
  socket: net.Socket,
  script: ScriptItem[],
  { quietMs = PATIENCE_MS, expectsMore, farewell }: Listening = {},
): Promise<Transcript> {
  let bytes = '';
  socket.setNoDelay(true).setEncoding('latin1');
  socket.on('data', (chunk) => (bytes += chunk));
  // A reset is one of the ways in which a server closes, and 'close' follows it.
  socket.on('error', () => undefined);
  const closing = new Promise<boolean>((resolve) => socket.once('close', () => resolve(true)));
  const silence = (ms: number) => new Promise<boolean>((resolve) => socket.setTimeout(ms, () => resolve(false)));
  const arrival = (text: string) =>
    new Promise<void>((resolve) => {
      const look = () => void (bytes.includes(text) && resolve());
      socket.on('data', look);
      look();
    });
  for (const item of script) {
    if (typeof item === 'string') socket.write(item, 'latin1');
    else if (typeof item === 'number') await sleep(item);
    else await Promise.race([arrival(item.until), closing, silence(PATIENCE_MS)]);
  }
  const deadline = Date.now() + PATIENCE_MS;
  let closed: boolean;
  do closed = await Promise.race([closing, silence(quietMs)]);
  while (!closed && expectsMore?.(bytes) && Date.now() < deadline);
  const last = closed ? undefined : farewell?.(bytes);
  if (last !== undefined) {
    socket.write(last, 'latin1');
    closed = await Promise.race([closing, silence(PATIENCE_MS)]);
  }
  socket.destroy();
  return { bytes, closed };
}

export function sendRaw(port: number, bytes: string, listening?: Listening): Promise<Transcript> {
  return converse(net.connect(port, '127.0.0.1'), [bytes], listening);
}

export interface RequestOptions {
  method?: string;
  headers?: Record<string, string>;
  body?: string;
}

/** Makes one request on a connection of its own. The target goes out as written, and the body is not decoded. */
export async function request(port: number, target: string, options: RequestOptions = {}): Promise<RawResponse> {
  const { method = 'GET', headers, body } = options;
  const fields = new Map<string, string>();
  const length = body === undefined ? {} : { 'Content-Length': body.length };
  const all = { Host: `localhost:${port}`, Connection: 'close', ...length, ...headers };
  for (const [name, value] of Object.entries(all)) fields.set(name.toLowerCase(), `${name}: ${value}`);
  const lines = [`${method} ${target} HTTP/1.1`, ...fields.values(), '', body ?? ''];
  const { bytes } = await sendRaw(port, lines.join('\r\n'));
  const response = parseResponses(bytes, [method]).at(-1);
  if (!response) throw new Error(`${method} ${target} got no answer on port ${port}.`);
  return response;
}
