// Writes a site as a file for Debian's /etc/apache2/sites-available.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { moduleName } from '../../config/foreign-modules.ts';
import { PROJECT_NOTE } from '../../config/project-note.ts';
import { takeWord } from '../../config/words.ts';
import { toBytes, toText, type Bytes } from '../../text/bytes.ts';
import { FailureError } from '../failure-error.ts';
import { readDocument } from '../files/document.ts';
import { isInside, type Layout } from '../layout.ts';
import type { ExportedSite } from '../model/site.ts';
import { withDependencies } from '../module-switches.ts';
import type { SiteFile } from '../sites/site-files.ts';
import type { SiteList } from '../sites/site-list.ts';
import type { Workspace } from '../workspace.ts';
import {
  allNamed,
  BLANK,
  comment,
  fromLines,
  isNamed,
  linesOf,
  reshape,
  tidied,
  valueOf,
  type Entry,
} from './entries.ts';
import { needsOf } from './needed-modules.ts';

/** What a new installation has on. */
const DEBIAN_MODULES = `access_compat alias auth_basic authn_core authn_file authz_core authz_host authz_user autoindex
  deflate dir env filter mime negotiation reqtimeout setenvif status`.split(/\s+/);

/** The modules whose directives Apache doesn't have. */
const isRoosts = (module: string | undefined, name: Bytes): boolean =>
  module === 'roost' || module === 'live_reload' || /^Roost/i.test(name);

/** Roost's logs and certificates stay behind, so the lines that name them get Debian's places. */
function withDebianPath(entry: Entry, { logs, certs }: Layout): Entry {
  const [first, rest] = takeWord(entry.args);
  const file = toText(first);
  if (entry.name === '' || !path.isAbsolute(file)) return entry;
  const name = toBytes(path.basename(file));
  if (isInside(logs, file)) return { ...entry, args: `"\${APACHE_LOG_DIR}/${name}" ${rest}`.trimEnd() };
  if (!isInside(certs, file)) return entry;
  return { ...entry, args: `"/etc/ssl/${isNamed(entry, 'SSLCertificateKeyFile') ? 'private' : 'certs'}/${name}"` };
}

function forDebian(host: Entry): Entry {
  const { children = [] } = host;
  const isSecure = /^on$/i.test(valueOf(children, 'SSLEngine') ?? '');
  const hasIndex = !valueOf(children, 'DocumentRoot') || children.some((line) => isNamed(line, 'DirectoryIndex'));
  // Debian tries index.html first, and Roost index.php.
  const index = hasIndex ? [] : fromLines(['DirectoryIndex index.php index.html index.htm']);
  const at = children.findIndex((line) => isNamed(line, 'DocumentRoot')) + 1;
  return {
    ...host,
    args: isSecure ? '*:443' : '*:80',
    children: [...children.slice(0, at), ...index, ...children.slice(at)],
  };
}

/** Wraps a whole virtual host, so that Apache starts without what it needs, and never serves it with rules missing. */
function guarded(entry: Entry, modules: readonly string[]): Entry {
  const certificates = allNamed([entry], 'SSLCertificateFile').map(({ args }) => ({ name: 'IfFile', args }));
  const guards = [...modules.map((module) => ({ name: 'IfModule', args: `${module}_module` })), ...certificates];
  return guards.reduceRight((inner: Entry, guard) => ({ ...guard, children: [inner] }), entry);
}

async function readSite(workspace: Workspace, site: SiteFile, owners: ReadonlyMap<string, string>): Promise<Entry[]> {
  const { entries } = await workspace.thread.calls.outlineSite(workspace.layout.home, site.configFile);
  return reshape(entries, (entry) => {
    if (isNamed(entry, 'IfModule') && moduleName(entry.args) === 'roost')
      return entry.args.startsWith('!') ? (entry.children ?? []) : [];
    if (isRoosts(owners.get(entry.name.toLowerCase()), entry.name) || entry.args.startsWith(PROJECT_NOTE)) return [];
    return isNamed(entry, 'VirtualHost') ? forDebian(entry) : withDebianPath(entry, workspace.layout);
  });
}

function heading(name: string, modules: readonly string[], entries: readonly Entry[]): Entry[] {
  const extra = modules.filter((module) => !DEBIAN_MODULES.includes(module) && module !== 'php');
  const certificates = ['SSLCertificateFile', 'SSLCertificateKeyFile'].flatMap((line) => valueOf(entries, line) ?? []);
  return [
    `For Debian and Ubuntu: save this as /etc/apache2/sites-available/${toBytes(name)}.conf.`,
    'Set ServerName and the paths to those of your host.',
    `Modules that it and its .htaccess files need: ${modules.join(', ') || 'none'}.`,
    ...(modules.includes('php') ? ['    apt install libapache2-mod-php'] : []),
    ...(extra.length > 0 ? [`    a2enmod ${extra.join(' ')}`] : []),
    `    a2ensite ${toBytes(name)}`,
    ...(certificates.length > 0 ? [`For HTTPS, put a certificate and its key at ${certificates.join(' and ')}.`] : []),
    ...(entries.some(({ name: section }) => /^If(?:Module|File)$/.test(section))
      ? ['Apache skips a <VirtualHost> until it has what the sections around it name.']
      : []),
  ].map(comment);
}

export async function exportSite(workspace: Workspace, sites: SiteList, name: string): Promise<ExportedSite> {
  const site = await workspace.site(name);
  const failure = (await workspace.check()).broken.get(site.name);
  if (failure) throw new FailureError(failure);
  const [directives, known] = await Promise.all([
    workspace.thread.calls.listDirectives(),
    workspace.thread.calls.listModules(),
  ]);
  const entries = await readSite(
    workspace,
    site,
    new Map(directives.map((one) => [one.name.toLowerCase(), one.module])),
  );
  const switchable = (names: readonly string[]): string[] =>
    [...new Set(names)].filter((one) => known.some((module) => module.name === one && !module.alwaysOn)).sort();
  const wrapped = entries.map((entry) => {
    const unguarded = needsOf([entry], directives).flatMap(({ module, isGuarded }) => (isGuarded ? [] : module));
    return guarded(
      entry,
      switchable(unguarded).filter((module) => !DEBIAN_MODULES.includes(module)),
    );
  });
  const htaccess = await Promise.all((await sites.search(site, Infinity)).files.map(readDocument));
  const needs = needsOf([...entries, ...htaccess.flatMap(({ source }) => fromLines([source]))], directives);
  const { documentRoot } = site.settings;
  const php = documentRoot !== '' && existsSync(path.join(documentRoot, 'index.php')) ? ['php'] : [];
  const named = switchable([...needs.map(({ module }) => module), ...php]);
  const modules = switchable(named.flatMap((module) => withDependencies(known, module)));
  const lines = linesOf(tidied([...heading(site.name, modules, wrapped), BLANK, ...wrapped]));
  return { text: `${lines.map(toText).join('\n')}\n`, modules };
}
