// Options MultiViews: a request for a missing file `name` is answered with the best of the files `name.*`.
import { baseName, folderOf, rootOf } from '../../platform/disk-paths.ts';
import { UNKNOWN_EXTENSIONS_NOTE, VARIANT_LIST_NOTE } from '../../request/conventions.ts';
import { OK, type Outcome } from '../../request/module.ts';
import { adopt, lookUpEntry, lookUpFile } from '../../request/pipeline/subrequest.ts';
import type { Request, Waitable } from '../../request/request.ts';
import { optionSettings } from '../../request/settings/core-settings.ts';
import type { Bytes } from '../../text/bytes.ts';
import { parseEntry } from './entries.ts';
import { negotiate } from './negotiate.ts';
import { readTypeMap } from './type-map.ts';
import { isTypeMap, SCRIPT_TYPE, type Variant } from './variant.ts';

/** Whether each extension that the file has beyond the name asked for means something: `page.html.bak` is no variant. */
function addsOnlyKnownExtensions(asked: Bytes, subrequest: Request): boolean {
  const unknown = subrequest.notes.get(UNKNOWN_EXTENSIONS_NOTE)?.split('/');
  if (!unknown) return false;
  for (const part of asked.match(/^\.*[^.]*|[^.]+/g) ?? []) if (part === unknown[0]) unknown.shift();
  return unknown.length === 0;
}

function findVariants(request: Waitable, names: readonly Bytes[]): Variant[] | number {
  const variants: Variant[] = [];
  for (const name of names) {
    if (request.disk.stat(folderOf(request.mapped.filename) + name)?.kind !== 'file') continue;
    const subrequest = lookUpEntry(request, name, true);
    const { status } = subrequest.response;
    const { contentLanguages = [], contentEncoding: encoding } = subrequest.typed;
    const { file } = subrequest.mapped;
    if (subrequest.typed.handler !== undefined) subrequest.typed.contentType ??= SCRIPT_TYPE;
    if (status !== 200 || !subrequest.typed.contentType) continue;
    if (!addsOnlyKnownExtensions(baseName(request.mapped.filename), subrequest)) continue;
    if (isTypeMap(subrequest)) return readTypeMap(request, subrequest);
    const type = parseEntry(subrequest.typed.contentType);
    variants.push({ name, type, languages: contentLanguages, encoding, length: file?.size, subrequest });
  }
  if (variants.length > 0) return variants.sort((a, b) => b.type.quality - a.type.quality);
  const text = `MultiViews found ${names.join(', ')} for ${request.mapped.filename}, but none is an accessible file whose extensions are all known. See AddType and MultiviewsMatch.`;
  return request.refuse(404, 'negotiation', 'AH00687', text);
}

function serve(request: Waitable, variant: Variant): Outcome {
  const subrequest = variant.subrequest ?? lookUpFile(request, variant.name);
  if (subrequest.response.status !== 200) return subrequest.response.status;
  if (subrequest.mapped.file?.kind !== 'file') return 404;
  adopt(request, subrequest);
  return OK;
}

export function searchMultiViews(request: Waitable): Outcome {
  const { filename } = request.mapped;
  const { multiViews, origin } = request.config.get(optionSettings);
  if (!multiViews || request.mapped.file || !rootOf(filename)) return undefined;
  const all = request.disk.namesIn(folderOf(filename));
  if (!all) {
    const text = `MultiViews can't read the folder ${folderOf(filename)}.`;
    return request.refuse(403, 'negotiation', 'AH00686', text, origin);
  }
  // Apache marks the ETag even if it finds no variant, and the request is then rewritten to a file.
  const changedAt = request.disk.stat(folderOf(filename))?.mtimeMs ?? 0;
  request.notes.set(VARIANT_LIST_NOTE, Math.floor(changedAt * 1000).toString(16));
  const start = `${baseName(filename)}.`;
  const names = [...all].filter((name) => name.startsWith(start)).sort();
  if (names.length === 0) return undefined;
  request.trace?.add('change', `${filename} is missing, so Options MultiViews tries ${names.join(', ')}`, origin);
  const variants = findVariants(request, names);
  // Only a script can use a body, a query or path info.
  const prefersScripts = !request.isGet || request.query !== undefined || request.mapped.pathInfo !== '';
  const chosen = typeof variants === 'number' ? variants : negotiate(request, variants, prefersScripts);
  return typeof chosen === 'number' ? chosen : serve(request, chosen);
}
