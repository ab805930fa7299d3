// Undoes what Windows does to a file: a byte order mark, UTF-16 and CRLF. All other bytes stay as they are.
import { toBytes, type Bytes } from '../../../../text/bytes.ts';
import { peek, type Chunks } from './peek.ts';

export interface Decoded {
  /** The file was saved as Unicode, so its text is UTF-8 whatever `SET NAMES` in it says. */
  unicode: boolean;
  text: AsyncIterable<Bytes>;
}

async function* fromUtf16(chunks: Chunks, encoding: string): AsyncIterable<Bytes> {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of chunks) yield toBytes(decoder.decode(chunk, { stream: true }));
  yield toBytes(decoder.decode());
}

async function* asBytes(chunks: Chunks, skip: number): AsyncIterable<Bytes> {
  for await (const chunk of chunks) {
    yield chunk.toString('latin1', skip);
    skip = 0;
  }
}

/** In a file whose first line ends in LF alone, a CR is data. */
async function* withUnixLines(text: AsyncIterable<Bytes>): AsyncIterable<Bytes> {
  let lineEnd: string | undefined;
  let held = '';
  for await (const chunk of text) {
    const joined = held + chunk;
    held = lineEnd !== '\n' && joined.endsWith('\r') ? '\r' : '';
    const ready = held ? joined.slice(0, -1) : joined;
    lineEnd ??= /\r?\n|\r(?!\r)/.exec(ready)?.[0];
    yield lineEnd === undefined || lineEnd === '\n' ? ready : ready.replaceAll(lineEnd, '\n');
  }
  yield held && '\n';
}

function utf16Order(head: Bytes): string | undefined {
  if (/^(\xff\xfe|([^\0]\0){2})/.test(head)) return 'utf-16le';
  return /^(\xfe\xff|(\0[^\0]){2})/.test(head) ? 'utf-16be' : undefined;
}

export async function decode(source: Chunks): Promise<Decoded> {
  const { head, chunks } = await peek(source, 4);
  const utf16 = utf16Order(head);
  const marked = head.startsWith('\xef\xbb\xbf');
  const text = utf16 ? fromUtf16(chunks, utf16) : asBytes(chunks, marked ? 3 : 0);
  return { unicode: marked || utf16 !== undefined, text: withUnixLines(text) };
}
