// Redirect and its variants.
import { underFileInfo, type Directives } from '../../config/directive.ts';
import { setsFlag } from '../../config/keywords.ts';
import type { Line } from '../../config/line.ts';
import type { Origin } from '../../config/problems.ts';
import { isRedirect } from '../../http/status.ts';
import { parseStringExpression } from '../../request/expressions/expression.ts';
import { selfUrl } from '../../request/hosts/self-url.ts';
import type { Outcome } from '../../request/module.ts';
import type { Request, Waitable } from '../../request/request.ts';
import { isUrl } from '../../request/url.ts';
import type { Bytes } from '../../text/bytes.ts';
import { escapePath } from '../../text/escape.ts';
import { restAfter, fillIn } from './matching.ts';
import { aliasSettings, type Redirect } from './settings.ts';

const DEFAULT_PORT = /^(?:(http:\/\/[^/]*):80|(https:\/\/[^/]*):443)(?=\/|$)/i;

/** Leaves the query and the fragment as they are. */
const escapeUrl = (url: Bytes): Bytes =>
  url.replace(/^[^?#]*/, (start) => escapePath(start.replace(DEFAULT_PORT, '$1$2')));

function targetOf({ from, to }: Redirect, uri: Bytes): Bytes | undefined {
  if (typeof from === 'string') {
    const rest = restAfter(from, uri);
    return rest === undefined ? undefined : to + escapePath(rest);
  }
  const url = fillIn(from, uri, to);
  return url && escapeUrl(url);
}

function send(request: Request, redirect: { status: number; origin: Origin }, target: Bytes, code: string): number {
  const { status, origin } = redirect;
  if (!isRedirect(status)) {
    request.because(`A Redirect answers ${request.uri} with ${String(status)}.`, origin);
    return status;
  }
  const isPath = target.startsWith('/');
  if (!isPath && !isUrl(target)) {
    const text = `${request.uri} can't be redirected to "${target}", which is neither a URL nor a path that starts with a slash.`;
    return request.refuse(500, 'alias', code, text, origin);
  }
  const url = isPath && !request.config.get(aliasSettings).relativeRedirects ? selfUrl(request, target) : target;
  const location = request.query === undefined || url.includes('?') ? url : `${url}?${request.query}`;
  request.response.headersOut.set('Location', location);
  request.because(`A Redirect sends ${request.uri} to ${location}.`, origin);
  return status;
}

export function tryRedirects(request: Waitable, list: 'serverRedirects' | 'directoryRedirects'): Outcome {
  const settings = request.config.get(aliasSettings);
  const code = list === 'serverRedirects' ? 'AH00674' : 'AH00676';
  const { sectionRedirect } = settings;
  if (sectionRedirect)
    return send(request, sectionRedirect, escapeUrl(sectionRedirect.to?.expand(request) ?? ''), code);
  for (const redirect of settings[list]) {
    const target = targetOf(redirect, request.uri);
    if (target !== undefined) return send(request, redirect, target, code);
  }
  return undefined;
}

const STATUS_WORDS = new Map(Object.entries({ permanent: 301, temp: 302, seeother: 303, gone: 410 }));

function addRedirect(line: Line, usualStatus: number, byPattern = false): void {
  const { origin } = line;
  const given = /^\d/.test(line.arg()) ? parseInt(line.arg(), 10) : STATUS_WORDS.get(line.arg().toLowerCase());
  const status = given ?? usualStatus;
  const words = given === undefined ? line.args : line.args.slice(1);
  if (words.length > 2)
    line.fail(`The status in ${line.name} is a number, permanent, temp, seeother or gone, not "${line.arg()}".`);
  const own = line.settings(aliasSettings);
  const [from, to] = words;
  if (line.inDirectory && words.length === (isRedirect(status) ? 1 : 0)) {
    const url =
      from === undefined ? undefined : parseStringExpression(line, from, { module: 'alias', failureCode: 'AH02826' });
    own.sectionRedirect = { status, to: url, origin };
    return;
  }
  if (from === undefined) line.fail(`${line.name} needs the URL path that it applies to.`);
  if (!isRedirect(status)) {
    if (to !== undefined) line.fail(`The status ${String(status)} is not a redirect, so ${line.name} takes no URL.`);
  } else if (to === undefined) line.fail(`${line.name} needs the URL to redirect to.`);
  else if (!byPattern && !isUrl(to) && !to.startsWith('/'))
    line.fail(`${line.name} leads to a full URL or a path that starts with a slash, not to "${to}".`);
  const list = (own[line.inDirectory ? 'directoryRedirects' : 'serverRedirects'] ??= []);
  list.push({ from: byPattern ? line.pattern(from) : from, to: to ?? '', status, origin });
}

export const redirectDirectives: Directives = {
  Redirect: {
    ...underFileInfo,
    syntax: '[status] [URL-path] URL',
    help: 'Sends the client elsewhere for a path and all below it.',
    takes: [1, 3],
    apply: (line) => addRedirect(line, 302),
  },
  RedirectMatch: {
    ...underFileInfo,
    syntax: '[status] regex URL',
    help: 'Sends the client elsewhere for paths that match. The URL may use $1 to $9.',
    takes: [2, 3],
    apply: (line) => addRedirect(line, 302, true),
  },
  RedirectPermanent: {
    ...underFileInfo,
    syntax: 'URL-path URL',
    help: 'Redirect with the status 301.',
    takes: 2,
    apply: (line) => addRedirect(line, 301),
  },
  RedirectTemp: {
    ...underFileInfo,
    syntax: 'URL-path URL',
    help: 'Redirect with the status 302.',
    takes: 2,
    apply: (line) => addRedirect(line, 302),
  },
  RedirectRelative: {
    ...underFileInfo,
    ...setsFlag(aliasSettings, 'relativeRedirects'),
    help: 'Sends a target that starts with a slash as it is, without scheme and host.',
  },
};
