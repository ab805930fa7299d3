// One place in the request list, used again and again. Keeping the request's own objects instead would make each of them
// outlive a garbage collection, which cost a quarter of the server's speed.
import type { Delivery } from '../../http/exchange.ts';
import type { Request } from '../../request/request.ts';
import { toText, type Bytes } from '../../text/bytes.ts';
import type { Table } from '../../text/table.ts';
import type { HeaderList, RequestEntry } from '../model/activity.ts';

const USUAL_BYTES = 1024;
const MOST_BYTES = 32 * 1024;

/** No name or value holds a line break. */
function toLines({ entries }: Table): Bytes {
  let lines = '';
  for (const { name, value } of entries) lines += `\n${name}:${value}`;
  return lines;
}

const toHeaders = (lines: readonly string[]): HeaderList =>
  lines.map((line) => [line.slice(0, line.indexOf(':')), line.slice(line.indexOf(':') + 1)]);

export class RequestSlot {
  /** 0 while it is empty. */
  id = 0;
  site: string | undefined = undefined;
  private time = 0;
  private isSecure = false;
  private port = 0;
  private client = '';
  private status = 0;
  private milliseconds = 0;
  private bytes = 0;
  private requestHeaderCount = 0;
  /** A line each for the method, the target, the request's headers and the response's. */
  private text: Buffer | undefined = undefined;
  private length = 0;

  fill(id: number, site: string | undefined, request: Request, { bodyBytes }: Delivery): void {
    const { head, connection, receivedAt } = request.exchange;
    this.id = id;
    this.site = site;
    this.time = receivedAt;
    this.isSecure = connection.tls !== undefined;
    this.port = connection.localPort;
    this.client = connection.remoteAddress;
    this.status = request.response.status;
    this.milliseconds = Date.now() - receivedAt;
    this.bytes = bodyBytes;
    this.requestHeaderCount = head.headers.entries.length;
    const text = `${head.method}\n${head.target}${toLines(head.headers)}${toLines(request.response.headersOut)}`;
    const needed = Math.min(text.length, MOST_BYTES);
    if (!this.text || this.text.length < needed) this.text = Buffer.allocUnsafeSlow(needed + USUAL_BYTES);
    this.length = this.text.write(text, 0, needed, 'latin1');
  }

  toEntry(): RequestEntry {
    const { id, site, time, port, client, status, milliseconds, bytes } = this;
    const [method = '', target = '', ...lines] = toText(this.text?.toString('latin1', 0, this.length) ?? '').split(
      '\n',
    );
    const requestHeaders = toHeaders(lines.slice(0, this.requestHeaderCount));
    const responseHeaders = toHeaders(lines.slice(this.requestHeaderCount));
    const host = requestHeaders.find(([name]) => name.toLowerCase() === 'host')?.[1] ?? `localhost:${port}`;
    const url = `${this.isSecure ? 'https' : 'http'}://${host}/${target.replace(/^(?:\w+:\/\/[^/]*)?\/?/, '')}`;
    return { id, site, time, port, client, status, milliseconds, bytes, method, url, requestHeaders, responseHeaders };
  }
}
