// <Proxy> and <ProxyMatch>, which stand in for <Directory> when a request is bound for a backend.
import type { Line } from '../../config/line.ts';
import { Section } from '../../config/settings.ts';
import { compileWildcard, hasWildcard } from '../../regex/wildcard.ts';
import { OK, type Outcome } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { applyMatching } from '../../request/settings/sections.ts';
import type { Bytes } from '../../text/bytes.ts';
import { proxySettings } from './settings.ts';
import { backendOf, withoutSocket } from './url.ts';
import { defineWorker } from './workers.ts';

export function addSection(line: Line): void {
  const [first = line.fail(`<${line.name}> needs a URL.`), ...parameters] = line.args;
  const path = first.replace(/^proxy:/i, '');
  const pattern = line.name === 'ProxyMatch' ? line.pattern(path) : undefined;
  if (parameters.length > 0) {
    if (pattern) line.fail('<ProxyMatch> takes one argument. Quote one that has spaces.');
    defineWorker(line, path, parameters, 'set');
  }
  const section = new Section();
  line.enter({ kind: 'proxy', section, path, pattern });
  const plain = hasWildcard(path) ? compileWildcard(path, { pathname: false }) : (url: Bytes) => url.startsWith(path);
  const matches = pattern ? (url: Bytes) => pattern.test(url) : plain;
  const title = `<${line.name} ${line.text}>`;
  (line.settings(proxySettings).sections ??= []).push({ section, origin: line.origin, title, pattern, matches });
}

export function applySections(request: Request): Outcome {
  if (!request.mapped.isProxied || !request.mapped.filename.startsWith('proxy:')) return undefined;
  const { sections } = request.host.config.get(proxySettings);
  if (sections.length > 0) applyMatching(request, sections, withoutSocket(backendOf(request.mapped.filename)));
  return OK;
}
