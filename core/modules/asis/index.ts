import fs from 'node:fs/promises';
import { chunksOf, EMPTY_BODY } from '../../http/body.ts';
import type { FileInfo } from '../../request/files/disk.ts';
import { Inflow } from '../../gateway/inflow.ts';
import { applyScriptHead, readScriptHead } from '../../gateway/script-head.ts';
import { defineModule, type Handled, type MaybePromise } from '../../request/module.ts';
import { handlerOf } from '../../request/pipeline/handling.ts';
import type { Request } from '../../request/request.ts';
import { diskPath, type Bytes } from '../../text/bytes.ts';
import { messageOf } from '../../text/errors.ts';

const MAX_HEAD_BYTES = 64 << 10;

async function readStart(path: Bytes): Promise<Buffer> {
  const file = await fs.open(diskPath(path));
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(MAX_HEAD_BYTES));
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}

async function send(request: Request, file: FileInfo): Promise<Handled> {
  const path = request.mapped.filename;
  let head: Buffer;
  try {
    head = await readStart(path);
  } catch (error) {
    return request.refuse(403, 'asis', 'AH01234', `${path} can't be read: ${messageOf(error)}`, undefined, error);
  }
  const source = new Inflow({ pause: () => undefined, resume: () => undefined }, 0);
  source.push(head);
  source.end();
  const { fields, failure } = await readScriptHead(request, source, 'asis');
  // Apache logs a bad header, and still answers 200.
  if (failure) return EMPTY_BODY;
  applyScriptHead(request, fields);
  const target = request.response.headersOut.get('location');
  if (target?.startsWith('/')) {
    request.response.status = 200;
    return { kind: 'redirect', target };
  }
  request.trace?.add('pass', `Send the file ${path} with the headers that it starts with`);
  // Apache gives no length for HEAD.
  if (request.method === 'HEAD') return { kind: 'stream', chunks: chunksOf(EMPTY_BODY), length: undefined };
  const start = head.length - source.takeAll().length;
  return { kind: 'file', path, start, length: file.size - start };
}

function handle(request: Request): MaybePromise<Handled> {
  if (!['send-as-is', 'httpd/send-as-is'].includes(handlerOf(request)) || !request.isGet) return undefined;
  if (request.mapped.file) return send(request, request.mapped.file);
  return request.refuse(404, 'asis', 'AH01233', `File does not exist: ${request.mapped.filename}`);
}

export const asisModule = defineModule({
  name: 'asis',
  summary: 'Sends files that start with their own headers: the handler send-as-is.',
  hooks: { handle },
});
