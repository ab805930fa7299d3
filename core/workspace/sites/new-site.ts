import { sectionLines } from '../../config/edit.ts';
import { PROJECT_NOTE } from '../../config/project-note.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { ProxiedPath } from '../model/site.ts';
import { HIDDEN_FILES, HTTP_ADDRESS } from '../templates.ts';
import { directoryArgument, pathArgument, targetArgument, urlPathArgument, writable } from './values.ts';

export interface SitePlan {
  readonly name: string;
  readonly folder: string;
  readonly documentRoot: string;
  readonly listings: boolean;
  readonly proxies?: readonly ProxiedPath[];
  readonly fallback?: string;
}

/** The slash at the end keeps a final space or backslash in the name from being lost. */
export const projectNote = (folder: string): Bytes => `${PROJECT_NOTE}${writable('folder', folder)}/`;

export function proxyLines({ path, target }: ProxiedPath): Bytes[] {
  const pair = `${urlPathArgument('proxies', path)} ${targetArgument(target)}`;
  if (!/^https?:/i.test(target)) return [`ProxyPass ${pair}`];
  // A development server restarts often, keeps a WebSocket open, and may be paused in a debugger.
  return [`ProxyPass ${pair} upgrade=websocket retry=0 timeout=3600`, `ProxyPassReverse ${pair}`];
}

export const directoryLines = (documentRoot: string, listings: boolean, fallback?: string): Bytes[] =>
  sectionLines('Directory', directoryArgument(documentRoot), [
    listings ? 'Options FollowSymLinks Indexes' : 'Options FollowSymLinks',
    'AllowOverride All',
    'Require all granted',
    ...(fallback === undefined ? [] : [`FallbackResource ${urlPathArgument('fallback', fallback)}`]),
  ]);

export const LIVE_RELOAD: readonly Bytes[] = sectionLines('IfModule', 'roost_module', ['LiveReload On']);

export function newSiteText({ name, folder, documentRoot, listings, proxies = [], fallback }: SitePlan): Bytes {
  const host = sectionLines('VirtualHost', HTTP_ADDRESS, [
    `ServerName ${name}.localhost`,
    `DocumentRoot ${pathArgument('documentRoot', documentRoot)}`,
    `ErrorLog logs/${name}-error.log`,
    `CustomLog logs/${name}-access.log combined`,
    ...proxies.flatMap(proxyLines),
    '',
    ...directoryLines(documentRoot, listings, fallback),
    '',
    ...HIDDEN_FILES,
    // A development server reloads its own pages.
    ...(proxies.length > 0 ? [] : ['', ...LIVE_RELOAD]),
  ]);
  return [...(folder === documentRoot ? [] : [projectNote(folder)]), ...host, ''].join('\n');
}
