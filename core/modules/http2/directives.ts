import { anywhere, serverOrHost, type Directive, type Directives } from '../../config/directive.ts';
import { setsChoice } from '../../config/keywords.ts';
import type { Line } from '../../config/line.ts';
import { leadingInteger } from '../../config/numbers.ts';
import { isFieldValue, isToken } from '../../http/syntax.ts';
import type { Bytes } from '../../text/bytes.ts';
import { hintSettings, sessionSettings } from './settings.ts';

const LARGEST_SETTING = 2 ** 31 - 1;
const LARGEST_DIARY = 65_536;

const amount = (
  field: 'maxStreams' | 'windowSize' | 'streamMaxMemory' | 'maxStreamErrors' | 'maxHeaderBlockLength',
  least: number,
  help: string,
): Directive => ({
  syntax: 'number',
  contexts: serverOrHost,
  default: String(sessionSettings.defaults[field]),
  help,
  takes: 1,
  apply: (line) => (line.settings(sessionSettings)[field] = Math.min(leadingInteger(line, least), LARGEST_SETTING)),
});

function addHint(line: Line, name: Bytes, value: Bytes): void {
  if (!isToken(name) || !isFieldValue(value)) line.fail(`${line.name} can't send "${name}: ${value}" as a header.`);
  (line.settings(hintSettings).hints ??= []).push([name, value]);
}

function addResource(line: Line): void {
  const [path = '', ...rest] =
    line.args.length > 1 && line.arg().toLowerCase() === 'add' ? line.args.slice(1) : line.args;
  if (rest.length > 0 && rest.join(' ').toLowerCase() !== 'critical')
    line.fail('H2PushResource takes only the word critical after the path.');
  addHint(line, 'Link', `<${path}>; rel=preload${rest.length > 0 ? '; critical' : ''}`);
}

function setDiarySize(line: Line): void {
  const size = leadingInteger(line, 0);
  if (size >= LARGEST_DIARY || (size & (size - 1)) !== 0)
    line.fail('H2PushDiarySize takes 0, or a power of two up to 32768.');
  line.settings(sessionSettings).pushDiarySize = size;
}

export const http2Directives: Directives = {
  H2Direct: {
    ...setsChoice(sessionSettings, 'direct', { On: true, Off: false }),
    contexts: serverOrHost,
    default: 'On without TLS',
    help: 'Lets a client open with HTTP/2 without asking first.',
  },
  H2Upgrade: {
    ...setsChoice(sessionSettings, 'upgrade', { On: true, Off: false }),
    contexts: anywhere,
    override: 'AuthConfig',
    default: 'On without TLS',
    help: 'Lets an HTTP/1.1 request switch its connection to HTTP/2.',
  },
  H2ModernTLSOnly: {
    ...setsChoice(sessionSettings, 'modernTlsOnly', { On: true, Off: false }),
    contexts: serverOrHost,
    help: 'Refuses HTTP/2 over TLS versions and ciphers that its standard forbids.',
  },
  H2MaxSessionStreams: amount('maxStreams', 1, 'How many requests one connection may have under way.'),
  H2WindowSize: amount('windowSize', 1024, "How much of a request's body a client may send ahead."),
  H2StreamMaxMemSize: amount('streamMaxMemory', 1024, 'How much of one response may wait in memory.'),
  H2MaxStreamErrors: amount('maxStreamErrors', 0, 'How many invalid frames a client may send before it is dropped.'),
  H2MaxHeaderBlockLen: amount('maxHeaderBlockLength', 0, "The largest that a response's headers may be; 0 for 64 KB."),
  H2Push: {
    ...setsChoice(hintSettings, 'push', { On: true, Off: false }),
    contexts: anywhere,
    override: 'AuthConfig',
    help: 'Pushes what Link headers mark for preloading, to clients that accept pushes.',
  },
  H2PushDiarySize: {
    syntax: 'number',
    contexts: serverOrHost,
    default: '256',
    help: 'How many pushed resources a connection remembers, so as not to push them again.',
    takes: 1,
    apply: setDiarySize,
  },
  H2PushResource: {
    syntax: '[add] path [critical]',
    contexts: anywhere,
    override: ['FileInfo', 'AuthConfig'],
    help: 'A resource to push, or to hint at, before the response is made.',
    takes: [1, 3],
    apply: addResource,
  },
  H2EarlyHints: {
    ...setsChoice(hintSettings, 'earlyHints', { On: true, Off: false }),
    contexts: serverOrHost,
    help: 'Sends the hints to the client in a 103 response.',
  },
  H2EarlyHint: {
    syntax: 'name value',
    contexts: anywhere,
    override: ['FileInfo', 'AuthConfig'],
    help: 'A header for the 103 response.',
    takes: 2,
    apply: (line) => {
      addHint(line, line.arg(), line.arg(1));
    },
  },
};
