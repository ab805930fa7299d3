// Follows a file name down from the root: merges each folder's sections and .htaccess file, checks symbolic links,
// and splits off what lies beyond the last thing that exists as path info.
import { folderOf, hasSpecialName, rootOf, withSlash } from '../../platform/disk-paths.ts';
import type { Bytes } from '../../text/bytes.ts';
import { OK, type Outcome } from '../module.ts';
import type { Request } from '../request.ts';
import { optionSettings } from '../settings/core-settings.ts';
import { applyMatching, applySection } from '../settings/sections.ts';
import { confinePath } from '../url.ts';
import { isMissing, type FileInfo, type Look } from './disk.ts';
import { applyAccessFile } from './htaccess.ts';
import { sharedWalks } from './shared-walks.ts';
import { hasLooseNames, isMisspelt } from './spelling.ts';

const UNTIDY = /\/\.{0,2}\/|\/\.{1,2}$/;

function applyDirectories(request: Request, folder: Bytes): void {
  for (const section of request.host.directories.at(folder)) applySection(request, section);
}

function enterFolder(request: Request, folder: Bytes): Outcome {
  applyDirectories(request, folder);
  return applyAccessFile(request, folder);
}

function followsAllLinks(request: Request): boolean {
  const { followSymLinks, symLinksIfOwnerMatch } = request.config.get(optionSettings);
  return followSymLinks && !symLinksIfOwnerMatch;
}

function isForbiddenLink(request: Request, path: Bytes): boolean {
  const link = followsAllLinks(request) ? undefined : request.disk.lookAtLink(path);
  if (typeof link !== 'object' || link.kind !== 'link') return false;
  return !request.config.get(optionSettings).symLinksIfOwnerMatch || request.disk.stat(path)?.uid !== link.uid;
}

function refuseLink(request: Request, path: Bytes): number {
  const { origin } = request.config.get(optionSettings);
  const message = `${path} is a symbolic link that Options doesn't allow to be followed, or whose target is missing.`;
  return request.refuse(403, 'core', 'AH00037', message, origin);
}

/** Why the walk may not go on to something that it found, if it may not. */
function refuseEntry(request: Request, path: Bytes, found: Look): Outcome {
  if (typeof found !== 'string') {
    if (found.kind === 'file' || found.kind === 'directory') return undefined;
    return request.refuse(403, 'core', 'AH00038', `${path} is neither a file nor a folder.`);
  }
  const link = request.disk.lookAtLink(path);
  if (typeof link === 'object' && link.kind === 'link') return refuseLink(request, path);
  if (isMissing(found)) return undefined;
  if (found !== 'EACCES')
    return request.refuse(403, 'core', 'AH00036', `${path} can't be reached (${found}).`, undefined, found);
  return request.refuse(403, 'core', 'AH00035', `A folder on the way to ${path} may not be entered.`);
}

function refuseSpelling(request: Request, path: Bytes): number {
  const text = `${path} holds a character or name that has a special meaning on this system.`;
  return request.refuse(403, 'core', 'AH00127', text);
}

/** Takes one more name of the path. Gives `OK` once the walk has arrived, and nothing to go on into a folder. */
function step(request: Request, path: Bytes, end: number, known: FileInfo | undefined): Outcome {
  const entry = path.slice(0, end);
  if (hasSpecialName(entry)) return refuseSpelling(request, entry);
  const found = isMisspelt(request, entry) ? 'ENOENT' : (known ?? request.disk.look(entry));
  const refusal = isForbiddenLink(request, entry) ? refuseLink(request, entry) : refuseEntry(request, entry, found);
  const info = typeof found === 'string' ? undefined : found;
  if (!refusal && info?.kind === 'directory' && end < path.length) return undefined;
  request.mapped.filename = entry;
  request.mapped.pathInfo = path.slice(end);
  request.mapped.file = info;
  if (refusal || !info) return refusal ?? OK;
  if (info.kind === 'directory') return enterFolder(request, `${entry}/`) ?? OK;
  // Where Apache has no links to check, it lets a <Directory> section name a file too.
  if (known && followsAllLinks(request)) applyDirectories(request, `${entry}/`);
  return OK;
}

function walk(request: Request, path: Bytes, rootLength: number): number {
  const whole = request.disk.stat(path);
  // When the whole path exists, everything on the way to it is a folder, and needs no `stat` of its own.
  const trustsFolders = whole !== undefined && !hasLooseNames(request) && !hasSpecialName(path);
  const shared = sharedWalks(request);
  const { config: from } = request;
  const reached = shared?.skipAhead(request, path, rootLength);
  for (let start = reached ?? rootLength; ;) {
    if (start !== reached) {
      const folder = path.slice(0, start);
      const refusal = enterFolder(request, folder);
      if (refusal) return refusal;
      shared?.note(request, folder, from);
    }
    if (start === path.length) {
      Object.assign(request.mapped, { filename: path, pathInfo: '', file: whole });
      return OK;
    }
    const slash = path.indexOf('/', start);
    if (slash < 0) return step(request, path, path.length, whole) ?? OK;
    const outcome = trustsFolders && followsAllLinks(request) ? undefined : step(request, path, slash, undefined);
    if (outcome !== undefined) return outcome;
    start = slash + 1;
  }
}

/**
 * For a subrequest or internal redirect to something in the same folder, Apache doesn't walk again. So the
 * <DirectoryMatch> sections that count are those that matched the first name.
 */
function keepEarlierWalk(request: Request, asked: Bytes): boolean {
  const earlier = (request.parent ?? request.previous)?.mapped.walked;
  const { file, filename } = request.mapped;
  if (!earlier || !file || filename !== asked) return false;
  const folder = file.kind === 'directory' ? withSlash(filename) : folderOf(filename);
  if (folder !== (earlier.isFolder ? earlier.filename : folderOf(earlier.filename))) return false;
  if (request.host.directories.byPattern.length > 0)
    request.trace?.add('note', `The folder is the same, so <DirectoryMatch> still goes by ${earlier.filename}`);
  request.config = earlier.config;
  return true;
}

export function walkDirectories(request: Request): Outcome {
  const { mapped } = request;
  const { filename, pathInfo } = mapped;
  const root = rootOf(filename);
  // A name such as `proxy:...` or `redirect:...` is not in the file system.
  if (!root) return undefined;

  const tidy = UNTIDY.test(filename)
    ? root.slice(0, -1) + confinePath(filename.slice(root.length - 1), true)
    : filename;
  const outcome = walk(request, tidy + pathInfo, root.length);
  if (outcome !== OK) return outcome;
  if (!keepEarlierWalk(request, tidy)) applyMatching(request, request.host.directories.byPattern, mapped.filename);
  mapped.walked = { filename: mapped.filename, isFolder: mapped.file?.kind === 'directory', config: request.config };
  return undefined;
}
