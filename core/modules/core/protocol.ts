// The directives that govern connections: which protocol is spoken, for how long, and in what portions.
import { anywhere, mainServerOnly, serverOrHost, type Directives } from '../../config/directive.ts';
import { setsChoice, setsFlag } from '../../config/keywords.ts';
import type { Line } from '../../config/line.ts';
import { duration, leadingInteger } from '../../config/numbers.ts';
import { connectionSettings } from '../../request/settings/connection-settings.ts';
import { LONGEST_TIMER_MS, secondsForTimer } from '../../text/numbers.ts';

const LARGEST_BUFFER = 2 ** 32 - 1;

function setTimeOut(line: Line): void {
  const seconds = leadingInteger(line);
  // To Apache, 0 means "not set" and a negative time "never".
  if (seconds !== 0)
    line.settings(connectionSettings).timeoutMs = seconds > 0 ? secondsForTimer(seconds) : LONGEST_TIMER_MS;
}

function setKeepAliveTimeout(line: Line): void {
  const time = duration(line);
  const own = line.settings(connectionSettings);
  own.hasOwnKeepAliveTimeout = line.place.kind === 'vhost';
  if (time > 0 || !own.hasOwnKeepAliveTimeout) own.keepAliveTimeoutMs = time;
}

export const protocolDirectives: Directives = {
  KeepAlive: {
    ...setsFlag(connectionSettings, 'keepAlive'),
    contexts: serverOrHost,
    help: 'Lets a connection carry more than one request.',
  },
  KeepAliveTimeout: {
    syntax: 'seconds[ms]',
    contexts: serverOrHost,
    default: '5',
    help: 'How long an idle connection waits for its next request.',
    takes: 1,
    apply: setKeepAliveTimeout,
  },
  MaxKeepAliveRequests: {
    syntax: 'number',
    contexts: serverOrHost,
    default: '100',
    help: 'How many requests may follow the first on one connection; 0 for any number.',
    takes: 1,
    apply: (line) => (line.settings(connectionSettings).maxKeepAliveRequests = Math.max(0, leadingInteger(line))),
  },
  TimeOut: {
    syntax: 'seconds',
    contexts: serverOrHost,
    default: '60',
    help: 'How long the server waits for a client, script or backend that makes no progress.',
    takes: 1,
    apply: setTimeOut,
  },
  Protocol: {
    syntax: 'protocol',
    contexts: serverOrHost,
    default: 'http',
    help: 'What the port of this host speaks. With https, TLS is on unless SSLEngine says otherwise.',
    takes: 1,
    apply: (line) => (line.settings(connectionSettings).listenProtocol = line.arg().toLowerCase()),
  },
  Protocols: {
    syntax: 'protocol ...',
    contexts: serverOrHost,
    default: 'http/1.1',
    help: 'The protocols that clients may choose from: h2, h2c and http/1.1.',
    takes: [1, Infinity],
    apply: (line) => {
      const own = line.settings(connectionSettings);
      own.protocols = [...(own.protocols ?? []), ...line.args];
    },
  },
  ProtocolsHonorOrder: {
    ...setsChoice(connectionSettings, 'protocolsHonorOrder', { On: true, Off: false }),
    contexts: serverOrHost,
    help: "Whether the order in Protocols decides, or the client's.",
  },
  ReadBufferSize: {
    syntax: 'bytes',
    contexts: anywhere,
    default: '8192',
    help: "The size of the pieces in which a request's body is read, and how far reading runs ahead.",
    takes: 1,
    apply: (line) => {
      const size = line.integer(0, LARGEST_BUFFER);
      if (size > 0) line.settings(connectionSettings).readBufferSize = size;
    },
  },
  FlushMaxPipelined: {
    syntax: 'number',
    contexts: serverOrHost,
    default: '5',
    help: 'How many responses to pipelined requests may be held back to leave together; -1 for any number.',
    takes: 1,
    apply: (line) => (line.settings(connectionSettings).flushMaxPipelined = line.integer(-1, 2 ** 31 - 1)),
  },
  FlushMaxThreshold: {
    syntax: 'bytes',
    contexts: serverOrHost,
    default: '65535',
    help: 'How much output may wait in memory before it must be sent.',
    takes: 1,
    apply: (line) => (line.settings(connectionSettings).flushMaxThreshold = line.integer(0, LARGEST_BUFFER)),
  },
  AcceptFilter: {
    syntax: 'protocol filter',
    contexts: mainServerOnly,
    help: 'Has the system hold a connection back until its first bytes arrive.',
    takes: 2,
    noEffect: { reason: "Node can't set the socket option, and a silent connection costs Roost no thread." },
  },
};
