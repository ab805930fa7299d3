// The directives that decide which requests are well-formed, and how large they may be.
import {
  mainServerOnly,
  serverOrHost,
  underAnyOverride,
  type Directive,
  type Directives,
} from '../../config/directive.ts';
import { always } from '../../config/inert.ts';
import { setsChoice, setsFlag } from '../../config/keywords.ts';
import type { Line } from '../../config/line.ts';
import { leadingInteger } from '../../config/numbers.ts';
import { topologySettings } from '../../request/hosts/virtual-host.ts';
import { connectionSettings } from '../../request/settings/connection-settings.ts';
import { directorySettings } from '../../request/settings/core-settings.ts';

const LARGEST_BODY = 2 ** 63;
const LARGEST_XML_BODY = 2 ** 64 / 6;
const WITHOUT_DAV = "It limits only mod_dav, which Roost doesn't have. LimitRequestBody limits what scripts get.";

const PROTOCOL_OPTIONS = {
  Strict: ['strict', true, 'Unsafe'],
  Unsafe: ['strict', false, 'Strict'],
  'Allow0.9': ['allowHttp09', true, 'Require1.0'],
  'Require1.0': ['allowHttp09', false, 'Allow0.9'],
  RegisteredMethods: ['registeredMethodsOnly', true, 'LenientMethods'],
  LenientMethods: ['registeredMethodsOnly', false, 'RegisteredMethods'],
} as const;

function setProtocolOptions(line: Line): void {
  const own = line.settings(connectionSettings);
  for (const [index, word] of line.args.entries()) {
    const [field, value, opposite] = line.choice(PROTOCOL_OPTIONS, index);
    if (own[field] === !value) line.fail(`HttpProtocolOptions can't have both ${opposite} and ${word}.`);
    own[field] = value;
  }
}

const headLimit = (
  field: 'limitRequestLine' | 'limitRequestFields' | 'limitRequestFieldSize',
  syntax: string,
  help: string,
): Directive => ({
  syntax,
  contexts: serverOrHost,
  default: String(connectionSettings.defaults[field]),
  help,
  takes: 1,
  apply: (line) => {
    const own = line.settings(connectionSettings);
    // A virtual host takes these limits from the main server as they stand where it begins.
    const earlierHosts = line.place.kind === 'vhost' ? [] : (line.mainSettings(topologySettings).hosts ?? []);
    for (const { section } of earlierHosts)
      section.edit(connectionSettings)[field] ??= own[field] ?? connectionSettings.defaults[field];
    own[field] = leadingInteger(line, 0);
  },
});

function bodySize(line: Line, most: number): number {
  if (!/^[+-]?\d/.test(line.arg())) line.fail(`${line.name} takes a number of bytes, not "${line.arg()}".`);
  const size = leadingInteger(line, 0);
  return size > most ? line.fail(`${line.name} is too large. Use 0 for no limit.`) : size;
}

export const messageDirectives: Directives = {
  HttpProtocolOptions: {
    syntax: '[Strict|Unsafe] [RegisteredMethods|LenientMethods] [Allow0.9|Require1.0]',
    contexts: serverOrHost,
    default: 'Strict LenientMethods Allow0.9',
    help: "How closely a request must follow HTTP's grammar.",
    takes: [1, Infinity],
    apply: setProtocolOptions,
  },
  RegisterHttpMethod: {
    syntax: 'method ...',
    contexts: mainServerOnly,
    help: 'Makes further methods known, for HttpProtocolOptions RegisteredMethods.',
    takes: [1, Infinity],
    apply: (line) => (line.mainSettings(connectionSettings).extraMethods ??= []).push(...line.args),
  },
  LimitRequestLine: headLimit('limitRequestLine', 'bytes', 'The longest request line, and so the longest URL.'),
  LimitRequestFields: headLimit(
    'limitRequestFields',
    'number',
    'How many headers a request may have; 0 for any number.',
  ),
  LimitRequestFieldSize: headLimit('limitRequestFieldSize', 'bytes', 'The longest header that a request may have.'),
  LimitRequestBody: {
    syntax: 'bytes',
    ...underAnyOverride,
    default: '1073741824',
    help: 'The largest body that a request may have; 0 for any size.',
    takes: 1,
    apply: (line) => (line.settings(directorySettings).bodyLimit = bodySize(line, LARGEST_BODY)),
  },
  LimitXMLRequestBody: {
    syntax: 'bytes',
    ...underAnyOverride,
    default: '1000000',
    help: 'The largest XML body that the server itself parses.',
    takes: 1,
    noEffect: { reason: WITHOUT_DAV, warns: always },
    apply: (line) => bodySize(line, LARGEST_XML_BODY),
  },
  MergeTrailers: {
    ...setsFlag(connectionSettings, 'mergeTrailers'),
    contexts: serverOrHost,
    help: "Adds the trailers of a chunked body to the request's headers.",
  },
  TraceEnable: {
    ...setsChoice(connectionSettings, 'traceMethod', { on: 'on', off: 'off', extended: 'extended' }),
    contexts: serverOrHost,
    help: 'Whether TRACE sends the request back; extended also takes a body.',
  },
};
