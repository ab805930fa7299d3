// Reads what the list and the form show from a site's syntax tree. It works on a file that doesn't load, too.
import path from 'node:path';
import { directivesNamed, sectionsNamed } from '../../config/edit.ts';
import { eachLine, parseSyntax, type SectionNode, type SyntaxNode } from '../../config/syntax.ts';
import { PROJECT_NOTE, projectNoteOf } from '../../config/project-note.ts';
import { splitWords } from '../../config/words.ts';
import { defaultPortOf } from '../../text/address.ts';
import { toText, type Bytes } from '../../text/bytes.ts';
import { fillIn, generalLevel, portOf, type MainSettings } from '../main-file.ts';
import type { SiteSettings } from '../model/site.ts';
import { readHostSettings } from './host-settings.ts';

/** A site is off when its file is wrapped in a test for this name, which nothing defines. */
export const OFF_SWITCH = 'SiteIsSwitchedOff';

/** What a site's file is read against. */
export interface Surroundings {
  readonly home: string;
  readonly main: MainSettings;
}

export interface SiteFacts {
  readonly settings: SiteSettings;
  readonly url: string;
  readonly httpsUrl: string | undefined;
  readonly folder: string;
  readonly documentRootLine: number | undefined;
  readonly certificateFile: string | undefined;
  readonly errorLogs: readonly string[];
  readonly database: string | undefined;
}

export const virtualHostsOf = (nodes: readonly SyntaxNode[]): SectionNode[] =>
  sectionsNamed(eachLine(nodes), 'VirtualHost');

export const offSwitchOf = (nodes: readonly SyntaxNode[]): SectionNode | undefined =>
  sectionsNamed(nodes, 'IfDefine').find(({ args }) => args === OFF_SWITCH);

export const isSecure = (host: SectionNode): boolean =>
  directivesNamed(eachLine(host.children), 'SSLEngine').some(({ args }) => /^"?on\b/i.test(args));

/** The one that the form shows: a host that only redirects to another has no document root. */
export function leadingHost(hosts: readonly SectionNode[]): SectionNode | undefined {
  return hosts.find((host) => directivesNamed(host.children, 'DocumentRoot').length > 0) ?? hosts[0];
}

/** Of several, the one that has the directive: people add a section of their own beside the one that Roost wrote. */
export function moduleSectionIn(
  section: SectionNode | undefined,
  module: string,
  name: string,
): SectionNode | undefined {
  const all = sectionsNamed(section?.children ?? [], 'IfModule').filter(({ args }) => args === `${module}_module`);
  return all.findLast(({ children }) => directivesNamed(eachLine(children), name).length > 0) ?? all.at(-1);
}

const wordsOf = (args: Bytes, { main }: Surroundings): string[] => splitWords(fillIn(args, main.defines)).map(toText);

/** The arguments of each line with that name. */
export const valuesOf = (section: SectionNode | undefined, name: string, around: Surroundings): string[][] =>
  directivesNamed(section?.children ?? [], name).map(({ args }) => wordsOf(args, around));

const valueOf = (section: SectionNode | undefined, name: string, around: Surroundings): string | undefined =>
  valuesOf(section, name, around).at(-1)?.[0];

export function documentRootOf(host: SectionNode | undefined, around: Surroundings): string {
  const written = valueOf(host, 'DocumentRoot', around);
  return written === undefined ? '' : path.resolve(around.home, written);
}

export const serverNameOf = (host: SectionNode | undefined, around: Surroundings): string =>
  (valueOf(host, 'ServerName', around) ?? '').replace(/^\w+:\/\/|:\d+$/g, '');

/** The `<Directory>` section for a folder: in the virtual host, or else beside it. */
export function directoryOf(
  nodes: readonly SyntaxNode[],
  host: SectionNode | undefined,
  folder: string,
  around: Surroundings,
): SectionNode | undefined {
  const matches = ({ args }: SectionNode): boolean =>
    path.resolve(around.home, (wordsOf(args, around)[0] ?? '').replace(/\[([*?[])\]/g, '$1')) === folder;
  const beside = offSwitchOf(nodes)?.children ?? nodes;
  return sectionsNamed([...beside, ...(host?.children ?? [])], 'Directory').findLast(matches);
}

function hasListings(optionLines: readonly string[][]): boolean {
  return optionLines.reduce((inherited, words) => {
    const last = words.findLast((word) => /^[+-]?(?:indexes|all)$/i.test(word));
    return last === undefined ? inherited && words.every((word) => /^[+-]/.test(word)) : !last.startsWith('-');
  }, false);
}

function settingsOf(nodes: readonly SyntaxNode[], hosts: readonly SectionNode[], around: Surroundings): SiteSettings {
  const host = leadingHost(hosts);
  const documentRoot = documentRootOf(host, around);
  const directory = directoryOf(nodes, host, documentRoot, around);
  const own = (name: string): string | undefined =>
    valueOf(moduleSectionIn(host, 'roost', name), name, around) ?? valueOf(host, name, around);
  const forPhp = moduleSectionIn(moduleSectionIn(host, 'roost', 'RoostPhp'), 'php', 'RoostPhp');
  return {
    enabled: !offSwitchOf(nodes),
    serverName: serverNameOf(host, around),
    aliases: valuesOf(host, 'ServerAlias', around).flat(),
    documentRoot,
    listings: hasListings([...valuesOf(host, 'Options', around), ...valuesOf(directory, 'Options', around)]),
    allowOverride: valuesOf(directory, 'AllowOverride', around).at(-1)?.join(' ') ?? 'None',
    https: hosts.some(isSecure),
    php: valueOf(forPhp, 'RoostPhp', around) ?? own('RoostPhp') ?? '',
    proxies: valuesOf(host, 'ProxyPass', around).map(([from = '', target = '']) => ({ path: from, target })),
    liveReload: own('LiveReload')?.toLowerCase() === 'on',
    logLevel: generalLevel(directivesNamed(host?.children ?? [], 'LogLevel')) ?? '',
    ...readHostSettings(own),
  };
}

/** The address that a new site of that name gets. */
export const localOrigin = (name: string, around: Surroundings): string => readSiteFacts(name, '', around).url;

export function readSiteFacts(name: string, source: Bytes, around: Surroundings): SiteFacts {
  const nodes = parseSyntax(source);
  const hosts = virtualHostsOf(nodes);
  const settings = settingsOf(nodes, hosts, around);
  const urlOf = (scheme: 'http' | 'https', host: SectionNode | undefined): string => {
    const fallback = scheme === 'http' ? around.main.httpPort : around.main.httpsPort;
    const port = portOf(host?.args ?? '', around.main.defines) ?? fallback;
    const hostname = settings.serverName === '' ? `${name}.localhost` : settings.serverName;
    return `${scheme}://${hostname}${port === defaultPortOf(scheme) ? '' : `:${String(port)}`}`;
  };
  const secure = settings.https ? hosts.find(isSecure) : undefined;
  const plain = hosts.find((host) => !secure || !isSecure(host));
  const httpsUrl = secure && urlOf('https', secure);
  const note = projectNoteOf(nodes)?.text.slice(PROJECT_NOTE.length);
  const databaseLine = directivesNamed(eachLine(leadingHost(hosts)?.children ?? []), 'RoostDatabase').at(-1);
  const certificate = valueOf(secure, 'SSLCertificateFile', around);
  return {
    certificateFile: certificate === undefined ? undefined : path.resolve(around.home, certificate),
    settings,
    url: !plain && httpsUrl ? httpsUrl : urlOf('http', plain),
    httpsUrl,
    folder: note === undefined ? settings.documentRoot : path.resolve(around.home, toText(note)),
    documentRootLine: directivesNamed(leadingHost(hosts)?.children ?? [], 'DocumentRoot').at(-1)?.line,
    errorLogs: hosts.flatMap((host) => valueOf(host, 'ErrorLog', around) ?? []),
    database: databaseLine && wordsOf(databaseLine.args, around)[0],
  };
}
