// Unpacks gzip data, and tells apart the ways in which it can be damaged.
import { createGunzip } from 'node:zlib';
import { listMembers } from '../../http/syntax.ts';
import { errorCode } from '../../platform/system-error.ts';
import { throughEngine } from '../../compression/engine.ts';
import { isIdentity } from '../../compression/headers.ts';
import type { Bytes } from '../../text/bytes.ts';
import { messageOf } from '../../text/errors.ts';

export const DAMAGE = {
  header: "it doesn't start like gzip data",
  shortHeader: 'it ends within the gzip header',
  short: 'it ends too early',
  data: 'the compressed data is damaged',
  checksum: 'its checksum is wrong',
  length: 'its length is not the one that it states',
  extra: 'more data follows its end',
} as const;

export type Damage = keyof typeof DAMAGE;

const HEADER_SIZE = 10;

const ZLIB_MESSAGES: Readonly<Record<string, Damage>> = {
  'incorrect header check': 'header',
  'unexpected end of file': 'short',
  'incorrect data check': 'checksum',
  'incorrect length check': 'length',
};

/** The codings that remain once gzip is taken off; nothing unless gzip is the outermost. */
export function withoutGzip(header: Bytes | undefined): Bytes | undefined {
  const codings = listMembers(header).filter((coding) => !isIdentity(coding));
  return /^(?:x-)?gzip$/i.test(codings.pop() ?? '') ? codings.join(', ') : undefined;
}

export interface Unpacking {
  readonly chunkSize: number;
  /** Told the totals before each chunk is passed on. It may throw. */
  readonly onProgress?: (packed: number, unpacked: number) => void;
  /** It may throw. If it doesn't, the data ends there. */
  readonly onDamage: (damage: Damage) => void;
}

export async function* gunzip(chunks: AsyncIterable<Buffer>, unpacking: Unpacking): AsyncGenerator<Buffer> {
  let packed = 0;
  let unpacked = 0;
  let tail = Buffer.alloc(4);
  async function* counted(): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      packed += chunk.length;
      tail = Buffer.concat([tail, chunk.subarray(-4)]).subarray(-4);
      yield chunk;
    }
  }
  try {
    for await (const chunk of throughEngine(
      counted(),
      createGunzip({ chunkSize: Math.max(unpacking.chunkSize, 64) }),
    )) {
      unpacked += chunk.length;
      unpacking.onProgress?.(packed, unpacked);
      yield chunk;
    }
  } catch (error) {
    if (!errorCode(error).startsWith('Z_')) throw error;
    if (packed > 0)
      unpacking.onDamage(packed < HEADER_SIZE ? 'shortHeader' : (ZLIB_MESSAGES[messageOf(error)] ?? 'data'));
    return;
  }
  // Node reads on into a second gzip member, and skips anything else. A single member ends with its own size.
  if (tail.readUInt32LE() !== unpacked % 2 ** 32) unpacking.onDamage('extra');
}
