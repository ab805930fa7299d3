// Reads a file's extensions from left to right. Each can give a type, charset, language, encoding, handler or filters.
import type { Origin } from '../../config/problems.ts';
import { baseName } from '../../platform/disk-paths.ts';
import { DIRECTORY_TYPE, UNKNOWN_EXTENSIONS_NOTE } from '../../request/conventions.ts';
import { OK, type Outcome } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { addInputFilterByName, addOutputFilterByName } from '../../request/response/filters.ts';
import { lowerCase, type Bytes } from '../../text/bytes.ts';
import { extensions, mimeSettings, type Meaning, type MimeSettings } from './settings.ts';
import { typeTable } from './type-table.ts';

/** Whether MultiViews may add an extension with this meaning to the name that was asked for. */
function isNegotiable(meaning: Meaning | undefined, { multiviewsMatch }: MimeSettings): boolean {
  if (multiviewsMatch.includes('any')) return true;
  if (!meaning) return false;
  if (meaning.charset ?? meaning.language ?? meaning.encoding) return true;
  if (meaning.handler && multiviewsMatch.includes('handlers')) return true;
  return (meaning.inputFilters ?? meaning.outputFilters) !== undefined && multiviewsMatch.includes('filters');
}

function applyMeaning(request: Request, extension: Bytes, meaning: Meaning): void {
  const { language, encoding, handler, inputFilters, outputFilters } = meaning;
  if (language) request.typed.contentLanguages = [...(request.typed.contentLanguages ?? []), language.value];
  if (encoding) {
    const earlier = request.typed.contentEncoding;
    request.typed.contentEncoding = earlier === undefined ? encoding.value : `${earlier}, ${encoding.value}`;
    request.trace?.add('change', `.${extension} gives the encoding ${encoding.value}`, encoding.origin);
  }
  if (handler && !request.mapped.isProxied) {
    request.typed.handler = handler.value;
    request.typed.handlerOrigin = handler.origin;
    request.trace?.add('change', `.${extension} picks the handler ${handler.value}`, handler.origin);
  }
  if (inputFilters) for (const name of inputFilters.value.split(';')) addInputFilterByName(request, name);
  if (outputFilters) for (const name of outputFilters.value.split(';')) addOutputFilterByName(request, name);
}

/** Writes each parameter as `; name=value`. A charset from an extension replaces the type's own. */
function withParameters(type: Bytes, charset: Bytes | undefined): Bytes {
  // One that Apache can't take apart is sent as it is.
  if (!/^[^/]+\/./.test(type) || /;$|;\s*=/.test(type)) return type;
  if (!type.includes(';')) return charset === undefined ? type : `${type}; charset=${charset}`;
  const [essence = '', ...rest] = type.match(/(?:"(?:\\.|[^"\\])*"|[^;])+/g) ?? [];
  const parameters = rest.map((text) => text.trim().replace(/\s*=\s*/, '=')).filter((text) => text.includes('='));
  if (charset !== undefined) {
    const at = parameters.findIndex((text) => text.startsWith('charset='));
    parameters[at < 0 ? parameters.length : at] = `charset=${charset}`;
  }
  return [essence.trim(), ...parameters].join('; ');
}

export function findType(request: Request): Outcome {
  if (request.mapped.file?.kind === 'directory') {
    request.typed.contentType = DIRECTORY_TYPE;
    return OK;
  }
  const settings = request.config.get(mimeSettings);
  const { meanings } = extensions.under(request.config);
  const types = request.configuration.state.get(typeTable);
  const { filename, pathInfo } = request.mapped;
  const name = baseName(settings.usePathInfo ? filename + pathInfo : filename);
  let start = 0;
  while (name[start] === '.') start++;
  let end = name.indexOf('.', start);
  // Only MultiViews wants to know, and it asks by subrequest.
  const unknown = request.parent ? [end < 0 ? name : name.slice(0, end)] : undefined;
  let charset: Bytes | undefined;
  let origin: Origin | undefined;
  let isKnown = false;
  while (end >= 0) {
    start = end + 1;
    end = name.indexOf('.', start);
    const written = name.slice(start, end < 0 ? undefined : end);
    const extension = lowerCase(written);
    const meaning = meanings.get(extension);
    const type = meaning?.type?.value ?? types.get(extension);
    if (type) {
      request.typed.contentType = type;
      origin = meaning?.type?.origin;
    }
    if (meaning) applyMeaning(request, extension, meaning);
    charset = meaning?.charset?.value ?? charset;
    if (!unknown || !written) continue;
    if (type || isNegotiable(meaning, settings)) isKnown = true;
    else unknown.push(written);
  }
  if (unknown && isKnown) request.notes.set(UNKNOWN_EXTENSIONS_NOTE, unknown.join('/'));
  if (settings.defaultLanguage !== undefined) request.typed.contentLanguages ??= [settings.defaultLanguage];
  if (request.typed.contentType === undefined) return undefined;
  request.typed.contentType = withParameters(request.typed.contentType, charset);
  request.typed.handlerOrigin ??= origin;
  request.trace?.add('note', `The name ${name} gives the type ${request.typed.contentType}`, origin);
  return OK;
}
