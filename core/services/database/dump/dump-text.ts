import { toBuffer } from '../../../text/bytes.ts';
import { decode } from './file/decode.ts';
import { unpack } from './file/unpack.ts';

/**
 * A dump's SQL, unpacked and read as UTF-8, in pieces that may end anywhere. Leaving the loop closes the file.
 * Throws a `DumpError` for a file that can't be read.
 */
export async function* readDumpText(file: string): AsyncIterable<string> {
  for await (const part of unpack(file)) {
    const decoder = new TextDecoder();
    const { text } = await decode(part.chunks);
    for await (const bytes of text) yield decoder.decode(toBuffer(bytes), { stream: true });
    yield decoder.decode();
  }
}
