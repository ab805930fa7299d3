import path from 'node:path';
import { sectionLines } from '../../config/edit.ts';
import { PROJECT_NOTE } from '../../config/project-note.ts';
import { toBytes, type Bytes } from '../../text/bytes.ts';
import type { HostSettings, ProxiedPath } from '../model/site.ts';
import { DENIED, HIDDEN_FILES, HTTP_ADDRESS } from '../templates.ts';
import { hostLines } from './host-settings.ts';
import { directoryArgument, pathArgument, targetArgument, urlPathArgument, writable } from './values.ts';

export interface SitePlan {
  readonly name: string;
  readonly folder: string;
  readonly documentRoot: string;
  readonly listings: boolean;
  readonly proxies?: readonly ProxiedPath[];
  readonly fallback?: string;
  readonly host?: Partial<HostSettings>;
  /** Files in the document root that must not be served. */
  readonly hiddenDumps?: readonly string[];
}

/** The slash at the end keeps a final space or backslash in the name from being lost. */
export const projectNote = (folder: string): Bytes => `${PROJECT_NOTE}${writable('folder', folder)}/`;

export function proxyLines({ path: from, target }: ProxiedPath): Bytes[] {
  const pair = `${urlPathArgument('proxies', from)} ${targetArgument(target)}`;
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

/** Many disks ignore case. Other characters are written as codes, which no quoting or variable can take for its own. */
function hiddenDumpLines(dumps: readonly string[] = []): Bytes[] {
  const literal = (char: Bytes): Bytes =>
    char === '.' ? '\\.' : `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`;
  const names = dumps.map((file) => toBytes(path.basename(file)).replace(/[^\w-]/g, literal));
  if (names.length === 0) return [];
  const section = sectionLines('FilesMatch', `"(?i)^(${[...new Set(names)].join('|')})$"`, DENIED);
  return ['', "# A dump holds the site's users and their passwords.", ...section];
}

export const hostDirectiveLines = (host: Partial<HostSettings> = {}): Bytes[] =>
  hostLines(host).flatMap(({ directive, args }) => (args === undefined ? [] : `${directive} ${args}`));

export function newSiteText(plan: SitePlan): Bytes {
  const { name, folder, documentRoot, listings, proxies = [], fallback } = plan;
  // A development server reloads its own pages.
  const own = [...(proxies.length > 0 ? [] : ['LiveReload On']), ...hostDirectiveLines(plan.host)];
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
    ...hiddenDumpLines(plan.hiddenDumps),
    ...(own.length > 0 ? ['', ...sectionLines('IfModule', 'roost_module', own)] : []),
  ]);
  return [...(folder === documentRoot ? [] : [projectNote(folder)]), ...host, ''].join('\n');
}
