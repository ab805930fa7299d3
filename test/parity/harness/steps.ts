// Sends one request of a case, or one raw conversation, to the server on loopback.
import http2 from 'node:http2';
import net from 'node:net';
import tls from 'node:tls';
import { converse, PATIENCE_MS, type Listening, type ScriptItem } from '../../support/client.ts';
import { joinFields, parseResponses, type RawResponse } from '../../support/responses.ts';
import { readEscapes, type Step } from './case-file.ts';
import type { Stage } from './stage.ts';

export interface Answer {
  responses: RawResponse[];
  /** Only for raw steps. */
  closed?: boolean;
}

/** What is known to be coming, so that a slow machine isn't taken for a server with no more to say. */
export interface Awaited {
  responses: number;
  /** Whether the last one's body never ends. */
  truncated?: boolean;
  closed?: boolean;
  /** How many bytes follow a switch of protocols. */
  tunnelled?: number;
}

/** An answer to this proves that the connection was open, and that all before it had been answered. */
const PROBE = 'OPTIONS * HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n';

type Fields = [string, string][];

interface Message {
  method: string;
  target: string;
  headers: Fields;
  body: string | undefined;
}

const valueOf = (fields: Fields, name: string) => fields.find(([key]) => key.toLowerCase() === name)?.[1];

function connect(fields: Fields, port: number, host: string, via: string): net.Socket {
  const [to, from] = [valueOf(fields, '.to') ?? '127.0.0.1', valueOf(fields, '.from')];
  if (!net.isIPv4(to) || !to.startsWith('127.')) throw new Error(`.to must be a loopback address, not ${to}.`);
  const peer = { host: to, port, localAddress: from };
  if (via !== 'tls' && via !== 'h2') return net.connect(peer);
  const servername = valueOf(fields, '.sni') ?? host.split(':')[0];
  return tls.connect({
    ...peer,
    servername,
    rejectUnauthorized: false,
    ALPNProtocols: via === 'h2' ? [via] : undefined,
  });
}

function listeningFor(awaited: Awaited, methods: string[], quietMs: string | number): Listening {
  const expectsMore = (soFar: string) => {
    const responses = parseResponses(soFar, methods);
    const last = responses.at(-1);
    const isUnderWay =
      last?.status === 101
        ? last.body.length < (awaited.tunnelled ?? 0)
        : last?.truncated === true && !awaited.truncated;
    return awaited.closed === true || responses.length < awaited.responses || isUnderWay;
  };
  return { quietMs: Number(quietMs), expectsMore };
}

async function sendScript(socket: net.Socket, fields: Fields, awaited: Awaited): Promise<Answer> {
  const script = fields.flatMap<ScriptItem>(([name, value]) => {
    if (name === '.sleep') return Number(value);
    if (name === '.until') return { until: value };
    return name === '.send' ? value : [];
  });
  const sent = script.filter((item) => typeof item === 'string').join('');
  const methods = sent.match(/^\w+(?= \S+ HTTP\/)/gm) ?? [];
  const listening = listeningFor(awaited, methods, valueOf(fields, '.wait') ?? 500);
  let answered = Infinity;
  const farewell = (soFar: string) => {
    const responses = parseResponses(soFar, methods);
    const last = responses.at(-1);
    if (!last || last.status < 200 || last.truncated) return undefined;
    answered = responses.length;
    return PROBE;
  };
  const { bytes, closed } = await converse(socket, script, { ...listening, farewell });
  const responses = parseResponses(bytes, methods);
  const last = responses.at(-1);
  const wasOpen = responses.length > answered && last?.status === 200 && last.body === '';
  return wasOpen ? { responses: responses.slice(0, -1), closed: false } : { responses, closed };
}

async function sendHttp1(socket: net.Socket, { method, target, headers, body }: Message, listening: Listening) {
  const lines = [`${method} ${target} HTTP/1.1`, ...headers.map(([name, value]) => `${name}: ${value}`)];
  if (body !== undefined) lines.push(`Content-Length: ${body.length}`);
  if (!valueOf(headers, 'connection')) lines.push('Connection: close');
  const { bytes } = await converse(socket, [[...lines, '', body ?? ''].join('\r\n')], listening);
  return parseResponses(bytes, [method]);
}

async function sendHttp2(socket: net.Socket, { method, target, headers, body }: Message) {
  const scheme = socket instanceof tls.TLSSocket ? 'https' : 'http';
  const session = http2.connect(`${scheme}://localhost`, { createConnection: () => socket });
  const { host, ...others } = Object.fromEntries(headers.map(([name, value]) => [name.toLowerCase(), value]));
  const request = { ':method': method, ':path': target, ':authority': host, ...others };
  return new Promise<RawResponse[]>((resolve) => {
    const giveUp = () => resolve([]);
    session.on('error', giveUp).setTimeout(PATIENCE_MS, giveUp);
    const stream = session.request(request, { endStream: body === undefined }).on('error', giveUp);
    const response: RawResponse = { status: 0, headers: {}, body: '', head: method === 'HEAD', truncated: false };
    stream.on('response', ({ ':status': status = 0, ...fields }) => {
      response.status = status;
      response.headers = joinFields(Object.entries(fields).map(([name, value]) => [name, [value].flat().join(', ')]));
    });
    stream.setEncoding('latin1').on('data', (chunk) => (response.body += chunk));
    stream.on('end', () => resolve(response.status ? [response] : []));
    if (body !== undefined) stream.end(body, 'latin1');
  }).finally(() => session.destroy());
}

/** Holds a server until the first bytes await it, so that a short timeout can't end the connection before them. */
function holdUntilSent(pid: number, socket: net.Socket): void {
  if (process.platform === 'win32') return;
  const release = () => process.kill(pid, 'SIGCONT');
  process.kill(pid, 'SIGSTOP');
  socket.once('error', release).once('connect', () => setImmediate(release));
}

/** Returns nothing for a step that only changes a file. */
export async function play(step: Step, stage: Stage, awaited: Awaited, pid?: number): Promise<Answer | undefined> {
  const expand = (text: string) => readEscapes(stage.fill(text));
  const fields: Fields = step.fields.map(([name, value]) => [name, expand(value)]);
  const body = valueOf(fields, '.body');
  if (step.verb === 'write') return void stage.write(step.target, body ?? '');
  if (step.verb === 'remove') return void stage.remove(step.target);

  const via = valueOf(fields, '.via') ?? 'http';
  const port = Number(valueOf(fields, '.port') ?? stage.values[via === 'tls' || via === 'h2' ? 'TLS_PORT' : 'PORT']);
  const headers = fields.filter(([name]) => !name.startsWith('.'));
  if (valueOf(headers, 'host') === undefined) headers.unshift(['Host', `localhost:${port}`]);
  const socket = connect(fields, port, valueOf(headers, 'host') ?? '', via);
  if (step.verb === 'raw' && via === 'http' && pid) holdUntilSent(pid, socket);
  if (step.verb === 'raw') return sendScript(socket, fields, awaited);
  const message = { method: step.verb, target: expand(step.target), headers, body };
  if (via.startsWith('h2')) return { responses: await sendHttp2(socket, message) };
  // Unless the case has its own Connection header, the close is the end of the answer.
  const quietMs = valueOf(headers, 'connection') ? 8000 : PATIENCE_MS;
  const listening = listeningFor(awaited, [step.verb], valueOf(fields, '.wait') ?? quietMs);
  return { responses: await sendHttp1(socket, message, listening) };
}
