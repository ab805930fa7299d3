// The elements that name another file or URL: include, fsize and flastmod.
import { posix } from 'node:path';
import type { Body } from '../../http/body.ts';
import type { FileInfo } from '../../request/files/disk.ts';
import type { MaybePromise } from '../../request/module.ts';
import { runSubrequest } from '../../request/pipeline/handling.ts';
import { lookUpFile, lookUpUri } from '../../request/pipeline/subrequest.ts';
import type { Request } from '../../request/request.ts';
import { optionSettings } from '../../request/settings/core-settings.ts';
import type { Bytes } from '../../text/bytes.ts';
import { shortSize } from '../../text/size.ts';
import { strftime } from '../../text/strftime.ts';
import { decodeEntities } from './encodings.ts';
import { ElementError, pageOf, valued, type Page } from './page.ts';
import type { Attribute } from './scanner.ts';
import { expand } from './variables.ts';

const BELOW_ONLY = "file= can't leave the page's folder; use virtual=";

/** A backslash or a drive letter would leave it on Windows. */
const leavesFolder = (path: Bytes): boolean =>
  /^(?:\/|[a-z]:\/|\.\.(?:\/|$))/i.test(posix.normalize(path.replaceAll('\\', '/')));

const lookUp = ({ request }: Page, kind: Bytes, path: Bytes): MaybePromise<Request> =>
  request.settle((request) => (kind === 'file' ? lookUpFile(request, path) : lookUpUri(request, path)));

/** The content, or why there is none. */
async function contentOf(page: Page, kind: Bytes, path: Bytes): Promise<Body | Bytes> {
  if (kind === 'file' && leavesFolder(path)) return BELOW_ONLY;
  const subrequest = await lookUp(page, kind, path);
  const { status } = subrequest.response;
  const { contentType = 'text/' } = subrequest.typed;
  if (status === 200 && !page.request.config.get(optionSettings).includesExec && !contentType.startsWith('text/'))
    return `Options IncludesNOEXEC allows only text, and this is ${contentType}`;
  subrequest.state.get(pageOf).outer = page;
  const result = await runSubrequest(subrequest);
  return typeof result === 'number' ? (subrequest.cause?.text ?? `it gives status ${result}`) : result;
}

export async function* include(page: Page, attributes: readonly Attribute[]): AsyncGenerator<Body> {
  let failed = false;
  for (const [name, value] of valued(attributes)) {
    if (name !== 'file' && name !== 'virtual' && name !== 'onerror')
      page.fail('AH01342', `include takes file, virtual or onerror, not "${name}"`);
    // After a failure only onerror counts, and before one it doesn't.
    if (failed !== (name === 'onerror')) continue;
    const path = expand(page, decodeEntities(value));
    const content = await contentOf(page, name, path);
    failed = typeof content === 'string';
    if (typeof content === 'string') page.log('error', undefined, `"${path}" can't be included: ${content}`);
    else yield content;
  }
  if (failed) throw new ElementError();
}

async function* filesIn(page: Page, attributes: readonly Attribute[]): AsyncGenerator<FileInfo> {
  for (const [name, value] of valued(attributes)) {
    const path = expand(page, decodeEntities(value));
    if (name !== 'file' && name !== 'virtual')
      page.fail('AH01340', `fsize and flastmod take file or virtual, not "${name}"`);
    if (name === 'file' && leavesFolder(path)) page.fail('AH02668', `"${path}" can't be looked at: ${BELOW_ONLY}`);
    const { response, mapped, cause } = await lookUp(page, name, path);
    const code = name === 'file' ? 'AH02670' : 'AH01339';
    if (response.status === 200 && mapped.file) yield mapped.file;
    else page.fail(code, `"${path}" can't be looked at: ${cause?.text ?? 'there is no such file'}`);
  }
}

export async function* fsize(page: Page, attributes: readonly Attribute[]): AsyncGenerator<Bytes> {
  for await (const { size } of filesIn(page, attributes))
    yield page.sizeInBytes ? String(size).replace(/\B(?=(?:\d{3})+$)/g, ',') : shortSize(size);
}

export async function* flastmod(page: Page, attributes: readonly Attribute[]): AsyncGenerator<Bytes> {
  for await (const { mtimeMs } of filesIn(page, attributes)) yield strftime(page.formats.timeFormat, mtimeMs);
}
