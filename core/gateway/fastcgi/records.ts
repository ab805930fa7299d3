// The FastCGI 1.0 wire format. A connection carries one request at a time, so its id is always 1.
import type { Bytes } from '../../text/bytes.ts';

export const RECORD = { begin: 1, end: 3, params: 4, stdin: 5, stdout: 6, stderr: 7 } as const;

const HEADER_SIZE = 8;
const MAX_CONTENT = 0xffff;
const RESPONDER = 1;

const header = (type: number, length: number): Bytes =>
  String.fromCharCode(1, type, 0, 1, length >> 8, length & 255, 0, 0);

/** As many records as the content needs. Empty content gives the record that ends a stream. */
export function encodeRecords(type: number, content: Buffer): Buffer {
  const parts: Buffer[] = [];
  for (let start = 0; start === 0 || start < content.length; start += MAX_CONTENT) {
    const part = content.subarray(start, start + MAX_CONTENT);
    parts.push(Buffer.from(header(type, part.length), 'latin1'), part);
  }
  return Buffer.concat(parts);
}

export const END_OF_INPUT: Bytes = header(RECORD.stdin, 0);

const lengthOf = ({ length }: Bytes): Bytes =>
  length < 128
    ? String.fromCharCode(length)
    : String.fromCharCode((length >>> 24) | 128, (length >> 16) & 255, (length >> 8) & 255, length & 255);

/** Everything before the body. PHP wants each variable whole within one record, so a larger one is left out. */
export function encodeStart(
  params: Iterable<{ readonly name: Bytes; readonly value: Bytes }>,
  keepAlive: boolean,
): Bytes {
  let text = header(RECORD.begin, 8) + String.fromCharCode(0, RESPONDER, keepAlive ? 1 : 0, 0, 0, 0, 0, 0);
  let content = '';
  for (const { name, value } of params) {
    const isShort = name.length < 128 && value.length < 128;
    const pair =
      (isShort ? String.fromCharCode(name.length, value.length) : lengthOf(name) + lengthOf(value)) + name + value;
    if (pair.length > MAX_CONTENT) continue;
    if (content.length + pair.length > MAX_CONTENT) {
      text += header(RECORD.params, content.length) + content;
      content = '';
    }
    content += pair;
  }
  return text + header(RECORD.params, content.length) + content + header(RECORD.params, 0);
}

export function decodeParams(content: Buffer): Map<Bytes, Bytes> {
  const params = new Map<Bytes, Bytes>();
  let at = 0;
  const length = (): number =>
    content.readUInt8(at) < 128 ? content.readUInt8(at++) : content.readUInt32BE((at += 4) - 4) & 0x7fffffff;
  while (at < content.length) {
    const [nameLength, valueLength] = [length(), length()];
    params.set(content.toString('latin1', at, (at += nameLength)), content.toString('latin1', at, (at += valueLength)));
  }
  return params;
}

export class NotFastCgi extends Error {}

/** Cuts a connection's bytes into records. */
export class RecordReader {
  private rest: Buffer | undefined;

  get isEmpty(): boolean {
    return this.rest === undefined;
  }

  /** Throws at something that is not a record. */
  read(chunk: Buffer, take: (type: number, content: Buffer) => void): void {
    const data = this.rest ? Buffer.concat([this.rest, chunk]) : chunk;
    let at = 0;
    while (data.length - at >= HEADER_SIZE) {
      if (data[at] !== 1) throw new NotFastCgi('it does not speak FastCGI');
      const end = at + HEADER_SIZE + data.readUInt16BE(at + 4);
      const next = end + data.readUInt8(at + 6);
      if (next > data.length) break;
      take(data.readUInt8(at + 1), data.subarray(at + HEADER_SIZE, end));
      at = next;
    }
    this.rest = at < data.length ? data.subarray(at) : undefined;
  }
}
