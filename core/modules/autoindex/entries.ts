// Finds out what a listing says about each file. A subrequest for each decides whether it is shown at all.
import fs from 'node:fs';
import { folderOf } from '../../platform/disk-paths.ts';
import type { FileInfo } from '../../request/files/disk.ts';
import { lookUpEntry } from '../../request/pipeline/subrequest.ts';
import type { Request, Waitable } from '../../request/request.ts';
import { diskPath, type Bytes } from '../../text/bytes.ts';
import { escapeHtml } from '../../text/escape.ts';
import type { Label, Subject } from './settings.ts';
import type { View } from './view.ts';

/** A plain list knows names only, so it sorts by nothing else. */
export interface Entry {
  /** A folder's ends in a slash. For the parent folder, its URL path. */
  readonly name: Bytes;
  readonly isParent?: boolean;
  readonly sortsFirst?: boolean;
  readonly modifiedAt?: number;
  readonly size?: number;
  readonly icon?: Bytes;
  readonly alt?: Bytes;
  /** HTML. */
  readonly description?: Bytes;
}

export const FOLDER: Subject = { path: '^^DIRECTORY^^' };

export const labelFor = (labels: readonly Label[], subject: Subject): Bytes | undefined =>
  labels.find((label) => label.matches(subject))?.text;

const isIgnored = ({ settings }: View, path: Bytes): boolean => settings.ignored.some((ignores) => ignores(path));

/** Apache looks this far into a page. */
const TITLE_BYTES = 8191;

function titleOf({ path, type = '', encoding }: Subject): Bytes | undefined {
  if (encoding !== undefined || !/^text\/(?:html|x-server-parsed-html)$/i.test(type)) return undefined;
  const buffer = Buffer.alloc(TITLE_BYTES);
  let fd: number | undefined;
  try {
    fd = fs.openSync(diskPath(path), 'r');
    const title = /<title>([^<\0]*)/i.exec(buffer.toString('latin1', 0, fs.readSync(fd, buffer)))?.[1];
    return title && escapeHtml(title.replace(/[\r\n]/g, ' '));
  } catch {
    // A page that can't be read is listed without a title.
    return undefined;
  } finally {
    if (fd !== undefined) fs.closeSync(fd);
  }
}

function describeFolder({ settings, flags }: View, name: Bytes, subject: Subject, file: FileInfo): Entry {
  return {
    name: `${name}/`,
    sortsFirst: flags.has('FoldersFirst'),
    modifiedAt: file.mtimeMs,
    icon: labelFor(settings.icons, subject) ?? labelFor(settings.icons, FOLDER),
    alt: labelFor(settings.alts, subject) ?? labelFor(settings.alts, FOLDER) ?? 'DIR',
    description: labelFor(settings.descriptions, subject),
  };
}

function describeFile({ settings, flags }: View, name: Bytes, found: Request, file: FileInfo): Entry {
  const type = found.typed.contentType?.replace(/\s*;.*/s, '');
  const subject = { path: found.mapped.filename, type, encoding: found.typed.contentEncoding };
  const scans = flags.has('ScanHTMLTitles') && found.response.status === 200;
  return {
    name,
    modifiedAt: file.mtimeMs,
    size: file.size,
    icon: labelFor(settings.icons, subject),
    alt: labelFor(settings.alts, subject),
    description: labelFor(settings.descriptions, subject) ?? (scans ? titleOf(subject) : undefined),
  };
}

/** An explanation names the files that are left out, and spares the reader the steps for each of the others. */
function lookUpQuietly(request: Waitable, name: Bytes): Request {
  const steps = request.trace?.steps.length ?? 0;
  const found = lookUpEntry(request, name);
  request.trace?.steps.splice(steps);
  return found;
}

/** Undefined for a file that is not listed. */
export function entryFor(request: Waitable, view: View, name: Bytes): Entry | undefined {
  const path = request.mapped.filename + name;
  if (!view.shows(name) || isIgnored(view, path)) return undefined;
  const own = request.disk.stat(path);
  if (own?.kind !== 'file' && own?.kind !== 'directory') return undefined;
  const isFolder = own.kind === 'directory';
  const found = lookUpQuietly(request, isFolder ? `${name}/` : name);
  const { status } = found.response;
  const { cause } = found;
  const { file = own } = found.mapped;
  if (status >= 400 && !(view.flags.has('ShowForbidden') && (status === 401 || status === 403))) {
    request.trace?.add('skip', `${name} is not listed: ${cause?.text ?? `it gives ${String(status)}.`}`, cause?.origin);
    return undefined;
  }
  if (view.layout === 'list') return { name: isFolder ? `${name}/` : name };
  return isFolder ? describeFolder(view, name, { path }, file) : describeFile(view, name, found, file);
}

export function parentEntry({ uri, mapped }: Request, view: View): Entry | undefined {
  const subject = { path: `${mapped.filename}..` };
  if (uri === '/' || isIgnored(view, subject.path)) return undefined;
  const { icons, alts, descriptions } = view.settings;
  // One slash only at the start, or the link would lead to another host.
  const entry = { name: folderOf(uri.replace(/\/+$/, '')).replace(/^\/+/, '/'), isParent: true };
  if (!view.flags.has('FancyIndexing')) return entry;
  return {
    ...entry,
    icon: labelFor(icons, subject) ?? labelFor(icons, FOLDER),
    alt: labelFor(alts, subject) ?? 'PARENTDIR',
    description: labelFor(descriptions, subject),
  };
}
