// Works out a project's host, and says what told it.
import path from 'node:path';
import { domainOf, formatLiveUrl, originOf, type LiveUrl } from '../../../live/url.ts';
import type { Place } from '../../model/failure.ts';
import type { HostFinding } from '../../model/site.ts';
import { liveUrlOf } from '../../sites/host-settings.ts';
import type { ProjectConfiguration } from '../configuration.ts';
import { isFile } from '../project-file.ts';
import type { ProjectFolders } from '../sources.ts';
import { readAccessFile, type AccessLine } from './access-file.ts';
import type { WordPressAddress } from './dump-address.ts';
import { findLiveFolder, pathsInAccessFile, pathsInUserIni } from './live-folder.ts';
import { followRedirects, tendedDomain } from './redirects.ts';
import { configuredAddress, wordPressAddress } from './stated-address.ts';
import { findSubfolder } from './subfolder.ts';

export interface HostQuestion extends ProjectFolders {
  /** The site's origin in Roost, such as `http://shop.localhost:8080`. */
  readonly origin: string;
  readonly configuration: ProjectConfiguration;
  readonly readDump?: () => Promise<WordPressAddress>;
  /** The .htaccess files below the document root's own. */
  readonly accessFiles?: readonly string[];
}

const placesOf = (...places: readonly (Place | undefined)[]): Place[] =>
  places.flatMap((place) => (place ? { file: place.file, line: place.line } : []));

function describeAddress(url: LiveUrl, local: LiveUrl): string {
  const address = formatLiveUrl(url);
  if (domainOf(url) !== domainOf(local))
    return `This site lives at ${address.replace(/(?<=\/\/[^/]*)\/$/, '')}. Roost will stand in for that address.`;
  const wants = [
    ...(url.scheme === 'https' ? ['https'] : []),
    ...(url.name === local.name ? [] : ['www']),
    ...(url.path === '/' ? [] : [`the path ${url.path}`]),
  ];
  return `This site expects ${wants.join(' and ') || 'another port'}. Roost will show it requests for ${address}.`;
}

async function findLiveUrl(question: HostQuestion, lines: readonly AccessLine[]): Promise<HostFinding | undefined> {
  const { configuration, documentRoot, origin, readDump } = question;
  const local = liveUrlOf(origin);
  if (!local) return undefined;
  const stored = await wordPressAddress(configuration, documentRoot, readDump);
  // Elsewhere, such a setting is that of a program that Roost doesn't run.
  const stated =
    stored ?? (isFile(path.join(documentRoot, 'index.php')) ? configuredAddress(configuration) : undefined);
  const subfolder = stored || (stated && stated.url.path !== '/') ? undefined : findSubfolder(lines, documentRoot);
  const base = (subfolder && liveUrlOf(origin + encodeURI(subfolder.value))?.path) ?? stated?.url.path ?? '/';
  const start: LiveUrl = { ...(stated?.url ?? { scheme: 'http', name: local.name, port: 80 }), path: base };
  const reached = followRedirects(lines, start);
  const isNameless = !stated && domainOf(reached?.url ?? start) === domainOf(local);
  const { url, lines: rules } = (isNameless ? tendedDomain(lines, base) : undefined) ??
    reached ?? { url: start, lines: [] };
  const places = placesOf(stated, subfolder, ...rules);
  if (places.length === 0 || (originOf(url) === origin && url.path === '/')) return undefined;
  return { setting: 'liveUrl', value: formatLiveUrl(url), text: describeAddress(url, local), places };
}

function findFolder(question: HostQuestion, lines: readonly AccessLine[]): HostFinding | undefined {
  const { documentRoot, accessFiles = [] } = question;
  const paths = [
    ...pathsInAccessFile([...lines, ...accessFiles.flatMap(readAccessFile)]),
    ...[documentRoot, ...accessFiles.map((file) => path.dirname(file))].flatMap((folder) =>
      pathsInUserIni(path.join(folder, '.user.ini')),
    ),
  ];
  const found = findLiveFolder(paths, question);
  if (!found || /\p{Cc}|\$\{/u.test(found.value)) return undefined;
  const text = `On its host it lies in ${found.value}. Roost will look for paths under that in this copy.`;
  return { setting: 'liveFolder', value: found.value, text, places: placesOf(found) };
}

export async function findHost(question: HostQuestion): Promise<HostFinding[]> {
  const lines = readAccessFile(path.join(question.documentRoot, '.htaccess'));
  return [await findLiveUrl(question, lines), findFolder(question, lines)].flatMap((finding) => finding ?? []);
}
