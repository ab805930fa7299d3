// A file that lists the variants of a resource, as records of headers with blank lines between them.
import fs from 'node:fs';
import { bytesBody } from '../../http/body.ts';
import { formatHttpDate } from '../../http/date.ts';
import { baseName, folderOf } from '../../platform/disk-paths.ts';
import { VARIANT_LIST_NOTE } from '../../request/conventions.ts';
import type { Handled, MaybePromise } from '../../request/module.ts';
import type { Request, Waitable } from '../../request/request.ts';
import { checkConditions } from '../../request/response/conditions.ts';
import { statTag } from '../../request/response/file-tag.ts';
import { diskPath, lowerCase, type Bytes } from '../../text/bytes.ts';
import { messageOf } from '../../text/errors.ts';
import { escapePath } from '../../text/escape.ts';
import { parseEntry } from './entries.ts';
import { negotiate } from './negotiate.ts';
import { negotiationSettings } from './settings.ts';
import { isTypeMap, type Variant } from './variant.ts';

type Fields = Map<Bytes, Bytes>;

type Complain = (code: string, problem: Bytes) => void;

/** Stops at the first mistake. A line that is no header spoils the whole map. */
function parseRecords(text: Bytes, complain: Complain): Fields[] | undefined {
  const records: Fields[] = [];
  let fields: Fields = new Map();
  const lines = /#.*\n?|(\S.*\n?(?:(?:#.*\n)*[ \t]+\S.*\n?)*)|[ \t]*(\S.*\n?)|.*\n/y;
  for (let line = lines.exec(text); line; line = lines.exec(text)) {
    if (line[0].startsWith('#')) continue;
    const header = (line[1] ?? line[2])
      ?.replace(/\n#.*/g, '')
      .replace(/\n[ \t]*/g, ' ')
      .trim();
    if (header === undefined) {
      records.push(fields);
      fields = new Map();
      continue;
    }
    const [, name, value] = /^([^:]*):\s*(.*)$/s.exec(header) ?? [];
    const end = name?.toLowerCase() === 'body' && value ? text.indexOf(value, lines.lastIndex) : undefined;
    if (name === undefined) complain('AH00681', `the line "${header}" has no colon`);
    else if (!value) complain('AH00682', `${name} has no value`);
    else if (end === -1) complain('AH00685', `a Body doesn't end with ${value}`);
    else if (/^content-length$/i.test(name) && !/^\d+$/.test(value)) complain('AH00684', `${value} is not a length`);
    else {
      fields.set(lowerCase(name), end === undefined ? value : text.slice(lines.lastIndex, end));
      if (end !== undefined) lines.lastIndex = `${text}\n`.indexOf('\n', end) + 1;
      continue;
    }
    return value ? records : undefined;
  }
  return [...records, fields];
}

function variantOf(map: Request, fields: Fields): Variant | undefined {
  const body = fields.get('body');
  const name = body === undefined ? /^[^\s;,]+/.exec(fields.get('uri') ?? '')?.[0] : baseName(map.mapped.filename);
  // A record with nothing but a URI names the resource as a whole.
  if (name === undefined || ![...fields.keys()].some((key) => key.startsWith('content-'))) return undefined;
  const declared = fields.get('content-length');
  return {
    name,
    type: parseEntry(fields.get('content-type') ?? ';qs=0'),
    languages: lowerCase(fields.get('content-language') ?? '').match(/[^\s,;]+/g) ?? [],
    encoding: fields.get('content-encoding'),
    length: body?.length ?? (declared ? Number(declared) : map.disk.stat(folderOf(map.mapped.filename) + name)?.size),
    description: fields.get('description'),
    body,
  };
}

/** The variants in the file of `map`, or the status if it can't be read. */
export function readTypeMap(request: Request, map: Request): Variant[] | number {
  let text: Bytes;
  try {
    text = fs.readFileSync(diskPath(map.mapped.filename), 'latin1');
  } catch (error) {
    const text = `The type map ${map.mapped.filename} can't be read: ${messageOf(error)}`;
    return request.refuse(map.mapped.file ? 403 : 404, 'negotiation', 'AH00683', text, undefined, error);
  }
  const tag = map.mapped.file && statTag(map, map.mapped.file);
  if (tag) request.notes.set(VARIANT_LIST_NOTE, tag.replace(/^W\/|"/g, ''));
  const complain: Complain = (code, problem) =>
    request.log('negotiation', 'error', code, `In the type map ${map.mapped.filename}, ${problem}.`);
  return parseRecords(text, complain)?.flatMap((fields) => variantOf(map, fields) ?? []) ?? 500;
}

function sendBody(request: Request, { type, languages, encoding }: Variant, body: Bytes): Handled {
  request.response.allowedMethods = ['GET', 'HEAD', 'POST', 'OPTIONS'];
  if (!request.isGet && request.method !== 'POST') return 405;
  request.response.headersOut.set('Accept-Ranges', 'bytes');
  request.typed.contentType = type.charset ? `${type.name}; charset=${type.charset}` : type.name;
  if (languages.length > 0) request.typed.contentLanguages = languages;
  request.typed.contentEncoding = encoding ?? request.typed.contentEncoding;
  return checkConditions(request) ?? bytesBody(body);
}

function serveFromMap(request: Waitable): Handled {
  const variants = readTypeMap(request, request);
  const chosen = typeof variants === 'number' ? variants : negotiate(request, variants, false);
  if (typeof chosen === 'number') return chosen;
  // An HTTP/1.0 cache knows nothing of Vary.
  const { head, receivedAt } = request.exchange;
  if (head.version < 1001 && !request.config.get(negotiationSettings).mayBeCached)
    request.response.alwaysHeaders.set('Expires', formatHttpDate(receivedAt));
  if (chosen.body !== undefined) return sendBody(request, chosen, chosen.body);
  const { uri, query } = request;
  const { pathInfo } = request.mapped;
  const folder = escapePath(folderOf(uri.slice(0, uri.length - pathInfo.length)));
  const target = folder + chosen.name + escapePath(pathInfo) + (query === undefined ? '' : `?${query}`);
  return { kind: 'redirect', target };
}

export const handleTypeMap = (request: Request): MaybePromise<Handled> =>
  isTypeMap(request) ? request.settle(serveFromMap) : undefined;
