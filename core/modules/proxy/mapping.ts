// ProxyPass and ProxyPassMatch: which URLs go to a backend, and as what.
import type { Line } from '../../config/line.ts';
import { PROXY_HANDLER, PROXY_VERBATIM_NOTE } from '../../request/conventions.ts';
import { interpolated } from '../../gateway/backend/settings.ts';
import { OK, type Outcome } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { normalizePath, parseTarget, removeDotSegments } from '../../request/url.ts';
import type { Bytes } from '../../text/bytes.ts';
import { proxySettings, type Mapping } from './settings.ts';
import { defineWorker } from './workers.ts';

const KEYWORD = /^(?:nocanon|interpolate|noquery)$/i;

function formOf(line: Line, words: readonly Bytes[]): Mapping['form'] {
  const form = words
    .findLast((word) => /^mapping=/i.test(word))
    ?.replace(/^mapping=/i, '')
    .toLowerCase();
  if (form === undefined) return 'decoded';
  return form === 'encoded' || form === 'servlet'
    ? form
    : line.fail(`mapping= takes encoded or servlet, not "${form}".`);
}

export function addMapping(line: Line): void {
  line.forbidInside('directory', 'files', 'if', 'proxy');
  const words = [...line.args];
  const tilde = !line.inDirectory && words[0] === '~';
  if (tilde && line.name === 'ProxyPassMatch') line.fail('ProxyPassMatch takes no "~" before its regular expression.');
  if (tilde) words.shift();
  const path = line.inDirectory ? line.place.path : words.shift();
  const url = words.shift();
  if (path === undefined || url === undefined)
    line.fail(`${line.name} needs a path and a URL, or in <Location> a URL alone.`);
  const isPattern = tilde || line.name === 'ProxyPassMatch' || line.place.pattern !== undefined;
  const parameters = words.filter((word) => !KEYWORD.test(word) && !/^mapping=/i.test(word));
  const stray = parameters.find((word) => !word.includes('='));
  if (stray !== undefined)
    line.fail(
      line.inDirectory
        ? `In <Location>, ${line.name} takes a URL and no path.`
        : `${line.name} expects key=value, not "${stray}".`,
    );
  const has = (keyword: string): boolean => words.some((word) => word.toLowerCase() === keyword);
  const pattern = isPattern ? line.pattern(path) : undefined;
  const mapping = {
    path,
    pattern,
    url,
    noCanon: has('nocanon'),
    interpolate: has('interpolate'),
    form: formOf(line, words),
    origin: line.origin,
  };
  if (line.inDirectory) line.settings(proxySettings).located = mapping;
  else (line.settings(proxySettings).mappings ??= []).push(mapping);
  if (url !== '!') defineWorker(line, url, parameters, isPattern ? 'match' : 'pass');
}

/** How much of the URL the path covers, in whole segments. A run of slashes counts as one. */
function coveredBy(path: Bytes, uri: Bytes): number | undefined {
  let at = 0;
  for (let index = 0; index < path.length; index++) {
    if (uri[at++] !== path[index]) return undefined;
    if (path[index] !== '/') continue;
    while (path[index + 1] === '/') index++;
    while (uri[at] === '/') at++;
  }
  return path.endsWith('/') || at === uri.length || uri[at] === '/' || uri[at] === '?' ? at : undefined;
}

function substitute(request: Request, mapping: Mapping, subject: Bytes): Bytes | undefined {
  const url = interpolated(request, mapping.url, mapping.interpolate);
  if (!mapping.pattern) {
    const covered = coveredBy(interpolated(request, mapping.path, mapping.interpolate), subject);
    return covered === undefined ? undefined : url + subject.slice(covered);
  }
  const groups = mapping.pattern.exec(subject)?.groups;
  if (!groups) return undefined;
  const filled = url.replace(
    /\\(.)|\$(\d)/g,
    (_, literal?: Bytes, digit?: Bytes) => literal ?? groups[Number(digit)] ?? '',
  );
  return filled === url ? url + subject : filled;
}

const withoutParameters = (path: Bytes): Bytes => removeDotSegments(path.replace(/;[^/]*/g, ''), true) ?? '/';

function applyEncoded(request: Request, mapping: Mapping): Bytes | undefined {
  const encoded = normalizePath(parseTarget(request.target).path, true) ?? '/';
  const subject = mapping.form === 'servlet' ? withoutParameters(encoded) : encoded;
  const url = substitute(request, mapping, subject);
  if (url === undefined || mapping.url === '!') return url;
  // <Location> is to see the URL as the backend will.
  request.uri = subject;
  request.notes.set('proxy-noencode', '1');
  const skipped = mapping.pattern ? undefined : mapping.path.replace(/\/$/, '').split('/').length;
  if (skipped === undefined || encoded.includes('/..;') || encoded.includes('/.;')) return url;
  const rest = encoded.split('/').slice(skipped);
  return mapping.url + (mapping.path.endsWith('/') || rest.length === 0 ? '' : '/') + rest.join('/');
}

function apply(request: Request, mapping: Mapping): Bytes | undefined {
  if (mapping.form !== 'decoded') return applyEncoded(request, mapping);
  const url = substitute(request, mapping, request.uri);
  if (url === undefined || !mapping.noCanon || mapping.url === '!') return url;
  const target = request.target.replace(/^[a-z]+:\/\/[^/]*/i, '');
  const path = interpolated(request, mapping.path, mapping.interpolate);
  const fitsAlike = mapping.pattern !== undefined || coveredBy(path, target) === coveredBy(path, request.uri);
  const raw = fitsAlike ? substitute(request, mapping, target) : undefined;
  if (raw === undefined) {
    const text = `${request.target} fits only once it is decoded and tidied, so nocanon is ignored.`;
    request.log('proxy', 'warn', 'AH01136', text, mapping.origin);
    return url;
  }
  request.notes.set(PROXY_VERBATIM_NOTE, '1');
  return raw;
}

export function translate(request: Request): Outcome {
  if (request.mapped.isProxied) return OK;
  const { located } = request.config.get(proxySettings);
  const { mappings } = request.host.config.get(proxySettings);
  if ((!located && mappings.length === 0) || request.env.has('no-proxy')) return undefined;
  for (const mapping of located ? [located, ...mappings] : mappings) {
    const url = apply(request, mapping);
    if (url === undefined) continue;
    const excluded = mapping.url === '!';
    request.trace?.add(
      excluded ? 'skip' : 'change',
      `${request.uri} is ${excluded ? 'not proxied' : `proxied to ${url}`}`,
      mapping.origin,
    );
    if (excluded) return undefined;
    request.mapped.filename = `proxy:${url}`;
    request.typed.handler = PROXY_HANDLER;
    request.mapped.isProxied = true;
    return OK;
  }
  return undefined;
}
