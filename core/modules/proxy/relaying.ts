// The directives on how requests and answers are changed on their way.
import { anywhere, serverOrHost, type Directive, type Directives } from '../../config/directive.ts';
import type { Line } from '../../config/line.ts';
import { leadingInteger } from '../../config/numbers.ts';
import { backendSettings } from '../../gateway/backend/settings.ts';
import { numberAtStart, secondsForTimer } from '../../text/numbers.ts';
import { proxySettings } from './settings.ts';

const flag = (field: 'preserveHost' | 'addHeaders' | 'forwardContinue' | 'interpolate', help: string): Directive => ({
  syntax: 'On|Off',
  contexts: anywhere,
  default: backendSettings.defaults[field] ? 'On' : 'Off',
  help,
  takes: 'flag',
  apply: (line) => (line.settings(backendSettings)[field] = line.flag()),
});

const cookie = (field: 'cookieDomains' | 'cookiePaths', what: string): Directive => ({
  syntax: `internal-${what} public-${what} [interpolate]`,
  contexts: anywhere,
  help: `Replaces the ${what} of the cookies that a backend sets.`,
  takes: [2, 3],
  apply: (line) => {
    const reversal = {
      backend: line.arg(),
      front: line.arg(1),
      interpolate: line.args.length > 2,
      origin: line.origin,
    };
    (line.settings(backendSettings)[field] ??= []).push(reversal);
  },
});

function addReversal(line: Line): void {
  const [front = '', backend, keyword] = line.inDirectory ? [line.place.path, ...line.args] : line.args;
  const interpolate = keyword?.toLowerCase() === 'interpolate';
  if (line.inDirectory && keyword !== undefined && !interpolate)
    line.fail('In a section, ProxyPassReverse takes a URL and no path.');
  if (backend === undefined || backend.toLowerCase() === 'interpolate')
    line.fail('ProxyPassReverse needs a path and a URL.');
  (line.settings(backendSettings).locations ??= []).push({ front, backend, interpolate, origin: line.origin });
}

function overrideErrors(line: Line): void {
  const own = line.settings(backendSettings);
  const statuses = line.args.slice(1).map((_, index) => line.integer(400, 599, index + 1));
  if (!line.flag() && statuses.length > 0) line.fail('ProxyErrorOverride Off takes no statuses.');
  own.overriddenErrors = line.flag() ? [...(own.overriddenErrors ?? []), ...statuses] : undefined;
}

const perHost = (syntax: string, fallback: string | undefined, help: string, apply: Directive['apply']): Directive => ({
  syntax,
  contexts: serverOrHost,
  default: fallback,
  help,
  takes: 1,
  apply,
});

export const relayingDirectives: Directives = {
  ProxyPreserveHost: flag('preserveHost', "Sends a backend the client's Host header, and not its own name."),
  ProxyAddHeaders: flag('addHeaders', 'Sends a backend X-Forwarded-For, X-Forwarded-Host and X-Forwarded-Server.'),
  Proxy100Continue: flag('forwardContinue', 'Lets the backend decide whether a client that asks may send its body.'),
  ProxyPassInterpolateEnv: flag('interpolate', 'Fills in ${NAME} in the proxy directives that say "interpolate".'),
  ProxyPassReverse: {
    syntax: '[path] url [interpolate]',
    contexts: anywhere,
    help: "Turns a backend's own address into the public one in Location and similar headers.",
    takes: [1, 3],
    apply: addReversal,
  },
  ProxyPassReverseCookieDomain: cookie('cookieDomains', 'domain'),
  ProxyPassReverseCookiePath: cookie('cookiePaths', 'path'),
  ProxyErrorOverride: {
    syntax: 'Off|On [status ...]',
    contexts: anywhere,
    default: 'Off',
    help: "Replaces a backend's error pages with this server's, for all errors or those listed.",
    takes: [1, Infinity],
    apply: overrideErrors,
  },
  ProxyTimeout: perHost('seconds', undefined, 'How long a backend may stay silent, in place of Timeout.', (line) => {
    line.settings(backendSettings).timeoutMs = secondsForTimer(leadingInteger(line, 1));
  }),
  ProxyVia: perHost(
    'On|Off|Full|Block',
    'Off',
    'Adds this server to the Via header, or removes that header.',
    (line) => {
      line.settings(backendSettings).via = line.choice({ On: 'on', Off: 'off', Full: 'full', Block: 'block' });
    },
  ),
  ProxyBadHeader: perHost(
    'IsError|Ignore|StartBody',
    'IsError',
    "What to make of a backend's header line without a colon.",
    (line) => {
      line.settings(backendSettings).badHeader = line.choice({ IsError: 'error', Ignore: 'ignore', StartBody: 'body' });
    },
  ),
  ProxyMaxForwards: perHost(
    'number',
    '-1',
    'The Max-Forwards header to send when the client has sent none.',
    (line) => {
      line.settings(proxySettings).maxForwards = numberAtStart(line.arg());
    },
  ),
};
