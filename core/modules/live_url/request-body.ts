// Coming in, the local origin becomes the live one in forms and JSON. An uploaded file stays as it is.
import type { Request } from '../../request/request.ts';
import { toBuffer, type Bytes } from '../../text/bytes.ts';
import type { Swap } from './swap.ts';

const WHOLLY_TEXT = /^application\/(?:x-www-form-urlencoded|(?:[\w.-]+\+)?json|x-ndjson)\s*(?:;|$)/i;
const MULTIPART = /^multipart\/form-data\s*;.*?\bboundary=(?:"([^"]+)"|([^\s;]+))/i;

/** A longer one is no part's head, and the rest of the body is passed on as it is. */
const LONGEST_HEAD = 16 * 1024;

type Feed = (piece: Bytes, isLast: boolean) => Bytes;

const unchanged: Feed = (piece) => piece;

async function* inFields(chunks: AsyncIterable<Buffer>, boundary: Bytes, swap: Swap): AsyncGenerator<Buffer> {
  const delimiter = `--${boundary}`;
  /** For the content of the current part. Missing within a part's head. */
  let feed: Feed | undefined;
  let isBroken = false;
  let text = '';
  for await (const chunk of chunks) {
    let result = '';
    text += chunk.toString('latin1');
    while (!isBroken) {
      const end = text.indexOf(feed ? `\r\n${delimiter}` : '\r\n\r\n');
      if (end < 0) break;
      const taken = text.slice(0, feed ? end : end + 4);
      result += feed ? feed(taken, true) : taken;
      text = text.slice(taken.length);
      feed = feed ? undefined : /;\s*filename\*?=/i.test(taken) ? unchanged : swap.feeder();
    }
    isBroken ||= !feed && text.length > LONGEST_HEAD;
    const certain = isBroken ? text.length : feed ? Math.max(0, text.length - delimiter.length - 1) : 0;
    result += (feed ?? unchanged)(text.slice(0, certain), false);
    text = text.slice(certain);
    if (result) yield toBuffer(result);
  }
  const rest = (feed ?? unchanged)(text, true);
  if (rest) yield toBuffer(rest);
}

export function translateRequestBody(request: Request, swap: Swap): void {
  const { headersIn, exchange } = request;
  if (!exchange.hasBody || headersIn.has('content-encoding')) return;
  const type = headersIn.get('content-type') ?? '';
  const [, quoted, boundary = quoted] = MULTIPART.exec(type) ?? [];
  // With Content-Disposition, the body itself is an uploaded file.
  if ((boundary === undefined && !WHOLLY_TEXT.test(type)) || headersIn.has('content-disposition')) return;
  request.inputFilters.push({
    keepsLength: true,
    run: (_, chunks) => (boundary === undefined ? swap.inChunks(chunks) : inFields(chunks, boundary, swap)),
  });
}
