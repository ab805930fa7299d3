// Answers a Range header from a body whose length is known.
import { parseHttpDate } from '../../http/date.ts';
import { randomBytes } from 'node:crypto';
import { chunksOf, type Body, type BytesBody, type FileBody } from '../../http/body.ts';
import { toBuffer, type Bytes } from '../../text/bytes.ts';
import { directorySettings } from '../settings/core-settings.ts';
import type { Request } from '../request.ts';
import { fullContentType } from './response-headers.ts';

interface Range {
  start: number;
  /** Inclusive. */
  end: number;
}

/** The ranges that lie in the body; nothing if the header is malformed. */
function parseRanges(header: Bytes, length: number): Range[] | undefined {
  if (!/^bytes=/i.test(header)) return undefined;
  const ranges: Range[] = [];
  for (const spec of header.slice('bytes='.length).split(/,+(?=.)/)) {
    const [, first, last] = /^(\d{1,18})?-(\d{1,18})?,*$/.exec(spec) ?? [];
    if (first === undefined && !Number(last)) return undefined;
    const start = first === undefined ? Math.max(0, length - Number(last)) : Number(first);
    const end = first === undefined || last === undefined ? Infinity : Number(last);
    if (start > end) return undefined;
    if (start < length) ranges.push({ start, end: Math.min(end, length - 1) });
  }
  return ranges;
}

/** Joins each range to the one before it where they touch, and gives nothing if that breaks a limit. */
function joinRanges(request: Request, ranges: readonly Range[], length: number): Range[] | undefined {
  const joined: Range[] = [];
  let reversals = 0;
  for (const range of ranges) {
    const last = joined.at(-1);
    if (!last || range.start > last.end + 1 || range.end < last.start - 1) {
      joined.push(range);
      continue;
    }
    if (range.start < last.start) reversals++;
    last.start = Math.min(last.start, range.start);
    last.end = Math.max(last.end, range.end);
  }
  const { maxRanges, maxRangeOverlaps, maxRangeReversals } = request.config.get(directorySettings);
  const total = joined.reduce((sum, { start, end }) => sum + end - start + 1, 0);
  const overlaps = ranges.length - joined.length;
  return joined.length > maxRanges || overlaps > maxRangeOverlaps || reversals > maxRangeReversals || total > length
    ? undefined
    : joined;
}

function isStale({ headersIn, response }: Request): boolean {
  const validator = headersIn.get('if-range');
  if (validator === undefined || validator.startsWith('"'))
    return validator !== undefined && validator !== response.headersOut.get('etag');
  const time = parseHttpDate(validator);
  return time === undefined || time !== parseHttpDate(response.headersOut.get('last-modified') ?? '');
}

const slice = (body: BytesBody | FileBody, { start, end }: Range): Body =>
  body.kind === 'bytes'
    ? { kind: 'bytes', bytes: body.bytes.subarray(start, end + 1), length: end - start + 1 }
    : { kind: 'file', path: body.path, start: body.start + start, length: end - start + 1 };

const contentRange = ({ start, end }: Range, length: number): string =>
  `bytes ${String(start)}-${String(end)}/${String(length)}`;

function multipart(request: Request, body: BytesBody | FileBody, ranges: readonly Range[]): Body {
  const boundary = randomBytes(8).toString('hex');
  const type = fullContentType(request);
  const opening = `\r\n--${boundary}\r\n${type ? `Content-Type: ${type}\r\n` : ''}Content-Range: `;
  const parts = ranges.map((range) => ({
    head: toBuffer(`${opening}${contentRange(range, body.length)}\r\n\r\n`),
    range,
  }));
  const closing = toBuffer(`\r\n--${boundary}--\r\n`);
  request.typed.contentType = `multipart/byteranges; boundary=${boundary}`;
  async function* chunks(): AsyncGenerator<Buffer> {
    for (const { head, range } of parts) {
      yield head;
      yield* chunksOf(slice(body, range));
    }
    yield closing;
  }
  const length = parts.reduce(
    (sum, { head, range }) => sum + head.length + range.end - range.start + 1,
    closing.length,
  );
  return { kind: 'stream', chunks: chunks(), length };
}

/** The parts that were asked for, the whole body where the header doesn't count, or 416. */
export function applyRanges(request: Request, body: Body): Body | 416 {
  const { response } = request;
  const header = request.headersIn.get('range');
  if (header === undefined || response.status !== 200 || body.kind === 'stream' || body.length === 0) return body;
  if (request.exchange.head.version < 1000 || response.headersOut.has('content-range') || isStale(request)) return body;
  const asked = parseRanges(header, body.length);
  if (asked?.length === 0) {
    request.because(`The range ${header} lies beyond the ${String(body.length)} bytes of the content.`);
    // The filters have run already, and run again for the error page.
    response.alwaysHeaders.clear();
    return 416;
  }
  const ranges = asked && joinRanges(request, asked, body.length);
  if (!ranges?.[0]) return body;
  response.status = 206;
  response.reason = undefined;
  if (ranges.length > 1) return multipart(request, body, ranges);
  response.headersOut.set('Content-Range', contentRange(ranges[0], body.length));
  return slice(body, ranges[0]);
}
