import type { Socket } from 'node:net';
import { ChunkDecoder, LengthDecoder, type BodyDecoder } from '../../http/http1/body-decoder.ts';
import { Input } from '../../http/http1/input.ts';
import { DEFAULT_PROTOCOL_SETTINGS } from '../../http/settings.ts';
import { forbidsBody } from '../../http/status.ts';
import { hasToken } from '../../http/syntax.ts';
import { toBuffer } from '../../text/bytes.ts';
import { Table } from '../../text/table.ts';
import type { Link, Receiver } from '../backend/link.ts';
import { Inflow } from '../inflow.ts';
import { BadResponse, HeadReader, type HeadRules, type ResponseHead } from './response-head.ts';

const CHUNK_RULES = { ...DEFAULT_PROTOCOL_SETTINGS, strict: false };

export interface ReaderOptions extends HeadRules {
  readonly timeoutMs: number;
  readonly headOnly: boolean;
  /** Whether the backend was asked to keep the connection. */
  readonly keepAlive: boolean;
}

function lengthOf(fields: Table): number | undefined {
  const given = fields.getAll('content-length');
  const [first] = given;
  if (first === undefined) return undefined;
  if (!/^\d{1,15}$/.test(first) || given.some((other) => other !== first))
    throw new BadResponse('length', `"${given.join(', ')}" is not a Content-Length`);
  return Number(first);
}

/** Reads one HTTP/1.x response from a link, and releases the link when it is over. */
export class ResponseReader implements Receiver {
  readonly body: Inflow;
  /** Of the body, once the final head is read, if the backend has said. */
  length: number | undefined;
  /** Whether any byte has come. */
  started = false;
  /** While this is set, the connection can't carry another request. */
  sending = false;
  private link: Link | undefined;
  private readonly options: ReaderOptions;
  private readonly input = new Input();
  private readonly headReader: HeadReader;
  private readonly heads: ResponseHead[] = [];
  private decoder: BodyDecoder | 'until closed' | 'upgraded' | undefined;
  private reusable = false;

  constructor(link: Link, options: ReaderOptions) {
    this.link = link;
    this.options = options;
    this.headReader = new HeadReader(options);
    this.body = new Inflow(link.socket, options.timeoutMs);
    link.receiver = this;
  }

  /** Interim heads come first. Rejects if the backend fails, or stays silent. */
  async nextHead(): Promise<ResponseHead> {
    for (;;) {
      const head = this.heads.shift();
      if (head) return head;
      await this.body.more();
    }
  }

  data(chunk: Buffer): void {
    this.started = true;
    this.input.push(chunk);
    try {
      this.readHeads();
      this.readBody();
      this.body.stir();
    } catch (error) {
      this.close(error instanceof BadResponse ? error : new Error('its body is not validly chunked'));
    }
  }

  closed(error: Error | undefined): void {
    if (this.decoder === 'until closed' && !error) this.body.end();
    if (this.headReader.isMidway) this.close(new BadResponse('cut', 'it closed the connection amid its headers'));
    else this.close(error ?? new Error('it closed the connection'));
  }

  /** Drops the connection, unless the response is over. */
  close(error?: Error): void {
    if (!this.link) return;
    this.body.fail(error ?? new Error('the client went away'));
    this.release(false);
  }

  /** After a 101: the connection, with what has come after the head. */
  detach(): Socket | undefined {
    const socket = this.link?.detach();
    this.link = undefined;
    if (this.input.size > 0) socket?.unshift(this.input.readAll());
    return socket;
  }

  private readHeads(): void {
    while (!this.decoder) {
      const head = this.headReader.read(this.input);
      if (!head) return;
      if (head.status === 101) this.decoder = 'upgraded';
      else if (head.status >= 200) this.decoder = this.frame(head);
      this.heads.push(head);
    }
  }

  private frame({ status, fields, version, stray }: ResponseHead): BodyDecoder | 'until closed' {
    const coding = fields.get('transfer-encoding');
    const length = coding === undefined ? lengthOf(fields) : undefined;
    const ambiguous = coding !== undefined && fields.has('content-length');
    const persistent = version === '1.1' && !hasToken(fields.get('connection'), 'close');
    this.reusable = this.options.keepAlive && persistent && !ambiguous && stray === undefined;
    if (this.options.headOnly || forbidsBody(status)) return new LengthDecoder(0);
    if (stray !== undefined) {
      this.body.push(toBuffer(stray));
      return 'until closed';
    }
    if (hasToken(coding, 'chunked')) return new ChunkDecoder(new Table(), CHUNK_RULES);
    this.length = length;
    return length === undefined ? 'until closed' : new LengthDecoder(length);
  }

  private readBody(): void {
    const { decoder, input, body } = this;
    if (decoder === undefined || decoder === 'upgraded') return;
    if (decoder === 'until closed') {
      if (input.size > 0) body.push(input.readAll());
      return;
    }
    for (let piece = decoder.read(input, Infinity); piece; piece = decoder.read(input, Infinity)) body.push(piece);
    if (!decoder.done) return;
    body.end();
    this.release(this.reusable && !this.sending && input.size === 0);
  }

  private release(reusable: boolean): void {
    const { link } = this;
    this.link = undefined;
    link?.release(reusable);
  }
}
