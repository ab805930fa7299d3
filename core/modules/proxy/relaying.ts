// The directives on how requests and answers are changed on their way.
import { anywhere, serverOrHost, type Directive, type Directives } from '../../config/directive.ts';
import { setsChoice, setsFlag } from '../../config/keywords.ts';
import type { Line } from '../../config/line.ts';
import { leadingInteger } from '../../config/numbers.ts';
import { backendSettings } from '../../gateway/backend/settings.ts';
import { numberAtStart, secondsForTimer } from '../../text/numbers.ts';
import { proxySettings } from './settings.ts';

const flag = (field: 'preserveHost' | 'addHeaders' | 'forwardContinue' | 'interpolate', help: string): Directive => ({
  ...setsFlag(backendSettings, field),
  contexts: anywhere,
  help,
});

const cookie = (field: 'cookieDomains' | 'cookiePaths', what: string): Directive => ({
  syntax: `internal-${what} public-${what} [interpolate]`,
  contexts: anywhere,
  help: `Replaces the ${what} of the cookies that a backend sets.`,
  takes: [2, 3],
  apply: (line) => {
    const [backend = '', front = '', keyword] = line.args;
    const reversal = { backend, front, interpolate: keyword !== undefined, origin: line.origin };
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
  ProxyTimeout: {
    syntax: 'seconds',
    contexts: serverOrHost,
    help: 'How long a backend may stay silent, in place of Timeout.',
    takes: 1,
    apply: (line) => (line.settings(backendSettings).timeoutMs = secondsForTimer(leadingInteger(line, 1))),
  },
  ProxyVia: {
    ...setsChoice(backendSettings, 'via', { On: 'on', Off: 'off', Full: 'full', Block: 'block' }),
    contexts: serverOrHost,
    help: 'Adds this server to the Via header, or removes that header.',
  },
  ProxyBadHeader: {
    ...setsChoice(backendSettings, 'badHeader', { IsError: 'error', Ignore: 'ignore', StartBody: 'body' }),
    contexts: serverOrHost,
    help: "What to make of a backend's header line without a colon.",
  },
  ProxyMaxForwards: {
    syntax: 'number',
    contexts: serverOrHost,
    default: '-1',
    help: 'The Max-Forwards header to send when the client has sent none.',
    takes: 1,
    apply: (line) => (line.settings(proxySettings).maxForwards = numberAtStart(line.arg())),
  },
};
