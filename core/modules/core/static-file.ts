// The handler of last resort: sends the file that the URL maps to.
import { anywhere, underFileInfo, type Directive, type Directives } from '../../config/directive.ts';
import { checkFlag } from '../../config/inert.ts';
import { leadingInteger } from '../../config/numbers.ts';
import { EMPTY_BODY, type Body } from '../../http/body.ts';
import { NO_ETAG_NOTE } from '../../request/conventions.ts';
import type { FileInfo } from '../../request/files/disk.ts';
import { allowHeader, isKnownMethod } from '../../request/methods.ts';
import type { Handled, MaybePromise } from '../../request/module.ts';
import { discardBody, hasUnreadBody } from '../../request/request-body.ts';
import type { Request } from '../../request/request.ts';
import { checkConditions, setLastModified } from '../../request/response/conditions.ts';
import { statTag, validatorSettings } from '../../request/response/file-tag.ts';
import { directorySettings } from '../../request/settings/core-settings.ts';
import type { Bytes } from '../../text/bytes.ts';
import { messageOf } from '../../text/errors.ts';
import { digestOf } from './validators.ts';

const FILE_METHODS = ['GET', 'HEAD', 'POST', 'OPTIONS'];

function notFound(request: Request, code: string, text: Bytes): number {
  request.logCause('core', 'info', code, text);
  return 404;
}

function otherMethod(request: Request): Handled {
  if (request.method === 'OPTIONS') {
    request.response.headersOut.set('Allow', allowHeader(request));
    return EMPTY_BODY;
  }
  request.because(`A plain file doesn't take the method ${request.method}.`);
  if (isKnownMethod(request)) return 405;
  return request.refuse(501, 'core', 'AH00135', `The method in "${request.exchange.head.line}" is not known.`);
}

function conclude(request: Request, body: Body, tag: Bytes | undefined): Body {
  const { response, config } = request;
  if (tag === undefined) request.notes.set(NO_ETAG_NOTE, 'omit');
  else response.headersOut.set('ETag', tag);
  response.headersOut.set('Accept-Ranges', config.get(directorySettings).maxRanges > 0 ? 'bytes' : 'none');
  const status = checkConditions(request);
  if (status === undefined) return body;
  request.trace?.add('change', status === 304 ? "The client's copy is current" : "The request's conditions don't hold");
  response.status = status;
  // To HEAD, Apache gives the file's length even with 412.
  return request.exchange.head.method === 'HEAD' ? body : EMPTY_BODY;
}

async function concludeWithDigests(request: Request, body: Body, file: FileInfo): Promise<Body> {
  const { digest, md5 } = request.config.get(validatorSettings);
  if (md5) request.response.headersOut.set('Content-MD5', await digestOf(body, 'md5'));
  return conclude(request, body, digest ? `"${await digestOf(body, 'sha1')}"` : statTag(request, file));
}

function sendFile(request: Request, file: FileInfo): MaybePromise<Handled> {
  let body: Body;
  try {
    body = request.disk.body(request.mapped.filename, file);
  } catch (error) {
    const text = `${request.mapped.filename} can't be read: ${messageOf(error)}`;
    return request.refuse(403, 'core', 'AH00132', text, undefined, error);
  }
  request.trace?.add('pass', `Send the file ${request.mapped.filename}`);
  setLastModified(request, Math.max(file.mtimeMs, request.response.modifiedAt ?? 0));
  const { digest, md5 } = request.config.get(validatorSettings);
  return digest || md5 ? concludeWithDigests(request, body, file) : conclude(request, body, statTag(request, file));
}

export function serveFile(request: Request): MaybePromise<Handled> {
  if (hasUnreadBody(request)) return discardBody(request).then(() => serveFile(request));
  const { file, filename, pathInfo } = request.mapped;
  request.response.allowedMethods = FILE_METHODS;
  if (!request.isGet && request.method !== 'POST') return otherMethod(request);
  if (!file) return notFound(request, 'AH00128', `File does not exist: ${filename}${pathInfo}`);
  if (file.kind === 'directory')
    return notFound(request, 'AH00129', `${filename} is a folder, and no module serves its index or a listing.`);
  if (pathInfo && request.config.get(directorySettings).acceptPathInfo !== true) {
    return notFound(request, 'AH00130', `${filename} is a file, so nothing lies at ${pathInfo} below it.`);
  }
  return sendFile(request, file);
}

const rangeLimit = (field: 'maxRanges' | 'maxRangeOverlaps' | 'maxRangeReversals', what: string): Directive => ({
  syntax: 'default|unlimited|none|number',
  contexts: anywhere,
  default: String(directorySettings.defaults[field]),
  help: `How many ${what} a request may ask for before it gets the whole file instead.`,
  takes: 1,
  apply: (line) => {
    const keywords = { default: directorySettings.defaults[field], unlimited: Infinity, none: 0 };
    line.settings(directorySettings)[field] = /^\d/.test(line.arg()) ? leadingInteger(line, 1) : line.choice(keywords);
  },
});

const delivery = (call: string, fallback: string): Directive => ({
  syntax: 'On|Off',
  ...underFileInfo,
  default: fallback,
  help: `Whether files may be delivered with the system's ${call}.`,
  takes: 1,
  noEffect: { reason: `Node has no ${call}.` },
  apply: checkFlag,
});

export const staticFileDirectives: Directives = {
  MaxRanges: rangeLimit('maxRanges', 'ranges'),
  MaxRangeOverlaps: rangeLimit('maxRangeOverlaps', 'overlapping ranges'),
  MaxRangeReversals: rangeLimit('maxRangeReversals', 'ranges in reverse order'),
  EnableMMAP: delivery('mmap', 'On'),
  EnableSendfile: delivery('sendfile', 'Off'),
};
