// The handler that lists a folder. It works in short turns, so that a huge folder holds up no other request.
import fs from 'node:fs/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { bytesBody, EMPTY_BODY, type Body } from '../../http/body.ts';
import { withSlash } from '../../platform/disk-paths.ts';
import { DIRECTORY_TYPE } from '../../request/conventions.ts';
import type { FileInfo } from '../../request/files/disk.ts';
import type { Handled, MaybePromise } from '../../request/module.ts';
import { handlerOf } from '../../request/pipeline/handling.ts';
import type { Request, Waitable } from '../../request/request.ts';
import { setLastModified } from '../../request/response/conditions.ts';
import { statTag } from '../../request/response/file-tag.ts';
import { optionSettings } from '../../request/settings/core-settings.ts';
import { diskPath, toBuffer, type Bytes } from '../../text/bytes.ts';
import { messageOf } from '../../text/errors.ts';
import { entryFor, parentEntry, type Entry } from './entries.ts';
import { frameOf, type Frame } from './frame.ts';
import { layoutOf } from './layouts.ts';
import { entryOrder, sortInTurns } from './order.ts';
import { indexSettings } from './settings.ts';
import { viewOf, type View } from './view.ts';

const ENTRIES_PER_TURN = 100;

async function* inTurns<T>(items: readonly T[]): AsyncGenerator<[batch: T[], start: number]> {
  for (let start = 0; start < items.length; start += ENTRIES_PER_TURN) {
    if (start > 0) await nextTurn();
    yield [items.slice(start, start + ENTRIES_PER_TURN), start];
  }
}

/** The subrequests all walk the same folders, and one look at those serves a whole batch. */
function describeBatch(request: Waitable, view: View, names: readonly Bytes[]): Entry[] {
  let entries: Entry[] = [];
  request.disk.share(() => {
    entries = names.flatMap((name) => entryFor(request, view, name) ?? []);
  });
  return entries;
}

async function entriesOf(request: Request, view: View, names: readonly Bytes[]): Promise<Entry[]> {
  const entries: Entry[] = [];
  const client = { isGone: false };
  request.exchange.onAbort(() => (client.isGone = true));
  for await (const [batch] of inTurns(names)) {
    if (client.isGone) break;
    entries.push(...(await request.settle((request) => describeBatch(request, view, batch))));
  }
  const sorted = await sortInTurns(entries, entryOrder(view));
  const parent = parentEntry(request, view);
  return parent ? [parent, ...sorted] : sorted;
}

async function render(view: View, frame: Frame, entries: readonly Entry[]): Promise<Body> {
  const layout = layoutOf(view, entries);
  const parts = [toBuffer(frame.top + layout.start)];
  for await (const [batch, start] of inTurns(entries))
    parts.push(toBuffer(batch.map((entry, index) => layout.row(entry, start + index)).join('')));
  parts.push(toBuffer(layout.end + frame.bottom));
  return bytesBody(Buffer.concat(parts));
}

function trackChanges(request: Request, folder: FileInfo): void {
  setLastModified(request, folder.mtimeMs);
  const tag = statTag(request, folder);
  if (tag !== undefined) request.response.headersOut.set('ETag', tag);
}

async function list(request: Request, folder: FileInfo): Promise<Handled> {
  let names: Bytes[];
  try {
    names = await fs.readdir(diskPath(request.mapped.filename), 'latin1');
  } catch (error) {
    const text = `The folder ${request.mapped.filename} can't be read: ${messageOf(error)}`;
    return request.refuse(403, 'autoindex', 'AH01275', text, undefined, error);
  }
  const settings = request.config.get(indexSettings);
  const view = viewOf(settings, request.query);
  const frame = await frameOf(request, view);
  const body = await render(view, frame, await entriesOf(request, view, names));
  // A page that the site starts itself gets the charset that it will have on an Apache host.
  const { type = 'text/html', charset = frame.isSitesOwn ? 'ISO-8859-1' : 'UTF-8' } = settings;
  request.typed.contentType = `${type};charset=${charset}`;
  if (view.flags.has('TrackModified')) trackChanges(request, folder);
  // Apache writes no listing for HEAD, so the filters have nothing to act on.
  return request.exchange.head.method === 'HEAD' ? EMPTY_BODY : body;
}

export function listFolder(request: Request): MaybePromise<Handled> {
  const { file } = request.mapped;
  if (file?.kind !== 'directory' || !request.isGet || ![DIRECTORY_TYPE, ''].includes(handlerOf(request)))
    return undefined;
  const { indexes, origin } = request.config.get(optionSettings);
  if (!indexes) {
    const text = `The folder ${request.mapped.filename} has no index file, and is not listed because Options lacks Indexes.`;
    return request.refuse(403, 'autoindex', 'AH01276', text, origin);
  }
  request.mapped.filename = withSlash(request.mapped.filename);
  request.trace?.add('pass', `List the folder ${request.mapped.filename}`, origin);
  return list(request, file);
}
