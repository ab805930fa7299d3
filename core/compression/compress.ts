// Compresses a body: from the cache, in one piece, or as a stream.
import { buffer } from 'node:stream/consumers';
import { LRUCache } from 'lru-cache';
import { bytesBody, chunksOf, transformBody, type Body, type BytesBody, type FileBody } from '../http/body.ts';
import type { Bytes } from '../text/bytes.ts';
import { andThen, type MaybePromise } from '../request/module.ts';
import type { Request } from '../request/request.ts';
import { throughEngine, type Engine } from './engine.ts';
import { markRecoded } from './headers.ts';
import type { CompressionSettings } from './settings.ts';

export interface Codec {
  /** The filter's name. */
  readonly name: string;
  /** As in Content-Encoding. */
  readonly coding: string;
  /** Equal only for settings that give equal output. */
  readonly key: string;
  /** The bytes of header and trailer, which the notes leave out. */
  readonly framing: number;
  /** The kind of flush after which a client can decode all that it has. */
  readonly flush: number;
  /** Up to this size, compressing on the spot costs less than a trip to the thread pool. */
  readonly quickSize: number;
  compressNow(bytes: Buffer): Buffer;
  createEngine(): Engine;
}

/** Larger files are compressed as they are sent, each time. */
const MAX_WHOLE_SIZE = 4 << 20;

const compressedBodies = {
  create: () =>
    new LRUCache<string, BytesBody>({
      max: 4096,
      maxSize: 16 << 20,
      sizeCalculation: (body, key) => body.bytes.buffer.byteLength + key.length,
    }),
};

/** zlib's result is a view of a larger block, which the cache would keep alive. */
function ownCopy(bytes: Buffer): Buffer {
  const copy = Buffer.allocUnsafeSlow(bytes.length);
  bytes.copy(copy);
  return copy;
}

function compressWhole(request: Request, body: BytesBody | FileBody, codec: Codec): MaybePromise<BytesBody> {
  const cache = request.runtime.services.get(compressedBodies);
  const key = body.identity === undefined ? undefined : codec.key + body.identity;
  const cached = key === undefined ? undefined : cache.get(key);
  if (cached) return cached;
  const compressed =
    body.kind === 'bytes' && body.length <= codec.quickSize
      ? codec.compressNow(body.bytes)
      : buffer(throughEngine(chunksOf(body), codec.createEngine()));
  return andThen(compressed, (bytes) => {
    if (key === undefined) return bytesBody(bytes);
    const result = bytesBody(ownCopy(bytes), key);
    cache.set(key, result);
    return result;
  });
}

function leaveNotes({ notes }: Request, settings: CompressionSettings, input: number, output: number): void {
  const { inputNote, outputNote, ratioNote } = settings;
  if (inputNote !== undefined) notes.set(inputNote, input > 0 ? String(input) : '-');
  if (outputNote !== undefined) notes.set(outputNote, input > 0 ? String(output) : '-');
  if (ratioNote !== undefined) notes.set(ratioNote, input > 0 ? String(Math.floor((output * 100) / input)) : '-');
}

export function compress(
  request: Request,
  body: Body,
  codec: Codec,
  settings: CompressionSettings,
): MaybePromise<Body> {
  request.trace?.add('change', `${codec.name} compresses the response (${codec.coding})`);
  request.response.headersOut.set('Content-Encoding', codec.coding);
  request.typed.contentEncoding &&= codec.coding;
  markRecoded(request, codec.coding, settings.etag);
  if (request.response.status === 304) return body;
  if (body.kind !== 'stream' && body.length <= MAX_WHOLE_SIZE) {
    return andThen(compressWhole(request, body, codec), (result) => {
      leaveNotes(request, settings, body.length, result.length - codec.framing);
      return result;
    });
  }
  return transformBody(body, async function* (chunks) {
    const engine = codec.createEngine();
    let output = -codec.framing;
    for await (const chunk of throughEngine(chunks, engine, body.kind === 'stream' ? codec.flush : undefined)) {
      output += chunk.length;
      yield chunk;
    }
    leaveNotes(request, settings, engine.bytesWritten, output);
  });
}

export function leaveAlone(request: Request, body: Body, filter: string, reason: Bytes): Body {
  request.trace?.add('skip', `${filter} leaves the response as it is: ${reason}`);
  return body;
}

/** Makes a codec once for each set of settings. */
export function codecsFor<T extends object>(make: (settings: T) => Codec): (request: Request, settings: T) => Codec {
  const codecs = { create: () => new WeakMap<T, Codec>() };
  return (request, settings) => {
    const known = request.configuration.state.get(codecs);
    let codec = known.get(settings);
    if (!codec) known.set(settings, (codec = make(settings)));
    return codec;
  };
}
