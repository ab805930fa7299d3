// Reads HTTP/1.x responses from what a server sent. Text is latin1: one character is one byte.

export interface RawResponse {
  /** 0 for bytes with no status line, as HTTP/0.9 sends. */
  status: number;
  /** The rest of the status line, which HTTP/2 doesn't have. */
  reason?: string;
  /** Names are in lower case, and a repeated field's values are joined with ", ". */
  headers: Record<string, string>;
  body: string;
  /** Whether it answers a HEAD request. */
  head: boolean;
  /** Whether the body ended before its framing said it would. */
  truncated: boolean;
}

interface Framed {
  body: string;
  rest: string;
  truncated: boolean;
}

export function joinFields(fields: [string, string][]): Record<string, string> {
  const joined = new Map<string, string>();
  for (const [field, value] of fields) {
    const name = field.toLowerCase();
    joined.set(name, joined.has(name) ? `${joined.get(name)}, ${value}` : value);
  }
  return Object.fromEntries(joined);
}

/** Splits at the first colon. */
export function splitField(line: string): [string, string] {
  const colon = line.indexOf(':');
  return [line.slice(0, colon), line.slice(colon + 1).replace(/^[ \t]+|[ \t]+$/g, '')];
}

function readChunks(bytes: string): Framed {
  let body = '';
  let rest = bytes;
  for (;;) {
    const sizeLine = /^([0-9a-f]+)[^\r\n]*\r\n/i.exec(rest);
    if (!sizeLine) return { body, rest: '', truncated: true };
    const size = parseInt(sizeLine[1], 16);
    rest = rest.slice(sizeLine[0].length);
    if (size === 0) break;
    body += rest.slice(0, size);
    if (!rest.startsWith('\r\n', size)) return { body, rest: '', truncated: true };
    rest = rest.slice(size + 2);
  }
  const trailers = /^(?:[^\r\n]+\r\n)*\r\n/.exec(rest);
  return { body, rest: trailers ? rest.slice(trailers[0].length) : '', truncated: !trailers };
}

function readBody(bytes: string, status: number, headers: Record<string, string>, head: boolean): Framed {
  if (status === 101) return { body: bytes, rest: '', truncated: false };
  if (head || status < 200 || status === 204 || status === 304) return { body: '', rest: bytes, truncated: false };
  if (headers['transfer-encoding'] === 'chunked') return readChunks(bytes);
  const length = parseInt(headers['content-length'] ?? String(bytes.length), 10);
  if (!(length >= 0)) return { body: bytes, rest: '', truncated: true };
  return { body: bytes.slice(0, length), rest: bytes.slice(length), truncated: bytes.length < length };
}

/** `methods` are those of the requests, in order: a response to HEAD has no body whatever its headers say. */
export function parseResponses(bytes: string, methods: string[] = []): RawResponse[] {
  const responses: RawResponse[] = [];
  let answered = 0;
  let rest = bytes;
  while (rest) {
    const status = Number(/^HTTP\/1\.[01] (\d{3})/.exec(rest)?.[1]);
    const headEnd = rest.indexOf('\r\n\r\n');
    if (!status || headEnd < 0) {
      return [...responses, { status: 0, headers: {}, body: rest, head: false, truncated: false }];
    }
    const [statusLine, ...fields] = rest.slice(0, headEnd).split('\r\n');
    const reason = statusLine.slice('HTTP/1.1 200 '.length);
    const headers = joinFields(fields.map(splitField));
    const head = status >= 200 && methods[answered++] === 'HEAD';
    const framed = readBody(rest.slice(headEnd + 4), status, headers, head);
    responses.push({ status, reason, headers, body: framed.body, head, truncated: framed.truncated });
    rest = framed.rest;
  }
  return responses;
}
