import { STATUS_CODES } from 'node:http';
import { PassThrough } from 'node:stream';
import { TLSSocket } from 'node:tls';
import type { Connection, RequestHead } from '../../http/exchange.ts';
import type { Configuration } from '../../request/configuration.ts';
import { explain, type Rehearsal } from '../../request/pipeline/explain.ts';
import type { Request } from '../../request/request.ts';
import type { Runtime } from '../../request/runtime.ts';
import type { Cause, Mark } from '../../request/trace.ts';
import { toBytes, toText } from '../../text/bytes.ts';
import { Table } from '../../text/table.ts';
import { fail } from '../failure-error.ts';
import type { ExplainStep, Explanation } from '../model/configuration.ts';
import { UNKNOWN_HOST_NAME } from '../templates.ts';
import { enableFix, toPlace } from './findings.ts';
import type { Question } from './protocol.ts';

const OUTCOMES: Readonly<Record<Mark, ExplainStep['outcome']>> = {
  note: 'noted',
  skip: 'noted',
  pass: 'passed',
  change: 'changed',
  fail: 'refused',
};

/** The line that answers for unknown names would be a true cause, and no help. */
const unknownSite = ({ host, hostname = '' }: Request): Cause | undefined =>
  host.name === UNKNOWN_HOST_NAME
    ? {
        text: `No site on this port is named ${hostname}. If it should be, see whether it is off or broken.`,
        origin: undefined,
      }
    : undefined;

/** An error document is a later request in the chain, and the cause lies with an earlier one. */
const causeOf = (request: Request | undefined): Cause | undefined =>
  request && (causeOf(request.previous) ?? request.cause);

function describe({ request, trace }: Rehearsal): Explanation {
  const { status } = request.response;
  const steps = trace.steps.map(({ phase, mark, text, origin, depth }) => ({
    phase,
    text: toText(text),
    outcome: OUTCOMES[mark],
    depth,
    ...toPlace(origin),
  }));
  if (status < 400) return { status, steps, changedSince: [], reachesScript: trace.reachedOut };
  const known = unknownSite(request) ?? causeOf(request) ?? trace.steps.findLast(({ mark }) => mark === 'fail');
  const text = known ? toText(known.text) : `The answer is ${status} ${STATUS_CODES[status] ?? ''}.`;
  const cause = { text, ...toPlace(known?.origin), fix: enableFix(causeOf(request)?.missingModule) };
  return { status, cause, steps, changedSince: [], reachesScript: trace.reachedOut };
}

/** Stands for an encrypted connection on which the client named a host. Nothing is ever sent over it. */
const idleTlsSocket = (servername: string): TLSSocket =>
  Object.assign(new TLSSocket(new PassThrough()), { servername });

export async function explainQuestion(
  configuration: Configuration,
  runtime: Runtime,
  question: Question,
): Promise<Explanation> {
  const [, scheme, authority = '', rest = ''] = /^(https?):\/\/([^/]*)(.*)$/s.exec(question.url) ?? [];
  const localPort = question.port ?? Number(/:(\d+)$/.exec(authority)?.[1]);
  if (!configuration.listens.some(({ port }) => port === localPort)) {
    const ports = [...new Set(configuration.listens.map(({ port }) => port))];
    fail('bad-input', `Roost doesn't listen on port ${localPort}, but on ${ports.join(' and ')}.`, { field: 'url' });
  }
  const headers = new Table();
  for (const [name, value] of question.headers) headers.add(name, toBytes(value));
  if (!headers.has('Host')) headers.add('Host', authority);
  const { method, client: remoteAddress = '127.0.0.1' } = question;
  const target = toBytes(rest);
  const head: RequestHead = {
    line: `${method} ${target} HTTP/1.1`,
    method,
    target,
    protocol: 'HTTP/1.1',
    version: 1001,
    headers,
  };
  const tls = scheme === 'https' ? idleTlsSocket(authority.replace(/:\d+$/, '').toLowerCase()) : undefined;
  const localAddress = remoteAddress === '::1' ? '::1' : '127.0.0.1';
  const connection: Connection = {
    id: 0,
    localAddress,
    localPort,
    remoteAddress,
    remotePort: 50_000,
    tls,
    keepAlives: 0,
  };
  try {
    return describe(await explain(configuration, runtime, connection, head));
  } finally {
    tls?.destroy();
  }
}
