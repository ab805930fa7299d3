// The operators and functions of expressions that look at files.
import fs from 'node:fs';
import { ExprError } from '../../expr/compile.ts';
import { errorCode } from '../../platform/system-error.ts';
import { beforeNul, diskPath, type Bytes } from '../../text/bytes.ts';
import type { FileInfo } from '../files/disk.ts';
import { lookUpFile, lookUpUri } from '../pipeline/subrequest.ts';
import type { Request, Waitable } from '../request.ts';

type Test = (request: Waitable, operand: Bytes) => boolean;

const MAX_FILE_BYTES = 10 << 20;

function linkInfo({ disk }: Request, path: Bytes): FileInfo | undefined {
  const look = disk.lookAtLink(path);
  return typeof look === 'string' ? undefined : look;
}

function sizeOf({ disk }: Request, path: Bytes): number {
  const info = disk.stat(path);
  return info?.kind === 'file' ? info.size : 0;
}

const isLink: Test = (request, path) => linkInfo(request, path)?.kind === 'link';

export const FILE_TESTS: ReadonlyMap<Bytes, Test> = new Map(
  Object.entries<Test>({
    d: ({ disk }, path) => disk.stat(path)?.kind === 'directory',
    e: ({ disk }, path) => disk.stat(path) !== undefined,
    f: ({ disk }, path) => disk.stat(path)?.kind === 'file',
    s: (request, path) => sizeOf(request, path) > 0,
    x: (request, path) => ((linkInfo(request, path)?.mode ?? 0) & 0o111) !== 0,
    L: isLink,
    h: isLink,
  }),
);

/** A subrequest for the URL of its own parent would make the same test again, without end. */
export const mayLookUp = ({ parent, uri }: Request): boolean => parent?.uri !== uri;

const urlIsAccessible: Test = (request, url) => mayLookUp(request) && lookUpUri(request, url).response.status < 400;

const fileIsAccessible: Test = (request, path) => {
  if (!mayLookUp(request)) return false;
  const { response, mapped } = lookUpFile(request, path);
  return response.status < 300 && request.disk.stat(mapped.filename) !== undefined;
};

export const ACCESS_TESTS: ReadonlyMap<Bytes, Test> = new Map([
  ['F', fileIsAccessible],
  ['U', urlIsAccessible],
  ['A', urlIsAccessible],
]);

function contentOf({ disk }: Request, path: Bytes): Bytes {
  const info = disk.look(path);
  const failure = (reason: Bytes): ExprError => new ExprError(`file() can't read ${path} (${reason})`);
  if (typeof info === 'string') throw failure(info);
  if (info.kind !== 'file') throw failure('it is not a regular file');
  if (info.size > MAX_FILE_BYTES) throw failure(`it is larger than ${String(MAX_FILE_BYTES >> 20)} MB`);
  try {
    return beforeNul(fs.readFileSync(diskPath(path), 'latin1'));
  } catch (error) {
    throw failure(errorCode(error));
  }
}

export const FILE_FUNCTIONS: ReadonlyMap<Bytes, (request: Request, path: Bytes) => Bytes> = new Map([
  ['file', contentOf],
  ['filesize', (request, path) => String(sizeOf(request, path))],
]);
