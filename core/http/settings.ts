// What the server tells the HTTP layer. It is asked afresh for each request, so a reload needs no new listener.
import type { TlsOptions, TLSSocket } from 'node:tls';
import type { Bytes } from '../text/bytes.ts';
import type { Connection, Exchange, ProtocolError } from './exchange.ts';

/** How long one stage of a request may take to arrive. */
export interface ReadTimeout {
  readonly initialMs: number;
  /** 0 for no upper limit. */
  readonly maxMs: number;
  /** Each time that this many bytes arrive, the stage gains a second. 0 for never. */
  readonly minRate: number;
}

export interface Http2Settings {
  /** Whether a client may open with HTTP/2 without asking. Unset means yes, but only without TLS. */
  readonly direct: boolean | undefined;
  /** Whether `Upgrade` may switch to HTTP/2. Unset means yes, but only without TLS. */
  readonly upgrade: boolean | undefined;
  readonly maxStreams: number;
  readonly windowSize: number;
  /** How much of one response may wait in memory. */
  readonly streamMaxMemory: number;
  readonly maxStreamErrors: number;
  readonly maxHeaderBlockLength: number;
  readonly modernTlsOnly: boolean;
  readonly pushDiarySize: number;
}

/** The settings that apply before a request has named its host: those of the address's first virtual host. */
export interface ProtocolSettings {
  readonly limitRequestLine: number;
  /** 0 for no limit. */
  readonly limitRequestFields: number;
  readonly limitRequestFieldSize: number;
  /** `HttpProtocolOptions Strict`, as against `Unsafe`. */
  readonly strict: boolean;
  readonly allowHttp09: boolean;
  readonly registeredMethodsOnly: boolean;
  /** The methods that are known besides the standard ones. */
  readonly extraMethods: readonly Bytes[];
  readonly keepAliveTimeoutMs: number;
  readonly timeoutMs: number;
  readonly readBufferSize: number;
  /** -1 for no limit. */
  readonly flushMaxPipelined: number;
  readonly flushMaxThreshold: number;
  readonly handshakeTimeout: ReadTimeout | undefined;
  readonly headerTimeout: ReadTimeout | undefined;
  readonly bodyTimeout: ReadTimeout | undefined;
  readonly protocols: readonly string[];
  readonly protocolsHonorOrder: boolean;
  /** Missing while the http2 module is off. */
  readonly http2: Http2Settings | undefined;
}

export const DEFAULT_PROTOCOL_SETTINGS: ProtocolSettings = {
  limitRequestLine: 8190,
  limitRequestFields: 100,
  limitRequestFieldSize: 8190,
  strict: true,
  allowHttp09: true,
  registeredMethodsOnly: false,
  extraMethods: [],
  keepAliveTimeoutMs: 5000,
  timeoutMs: 60_000,
  readBufferSize: 8192,
  flushMaxPipelined: 5,
  flushMaxThreshold: 65_535,
  handshakeTimeout: undefined,
  headerTimeout: undefined,
  bodyTimeout: undefined,
  protocols: ['http/1.1'],
  protocolsHonorOrder: true,
  http2: undefined,
};

/** The virtual host that a TLS handshake is made for. */
export interface TlsHost {
  /** The same object for as long as the configuration stands: a TLS context is kept for each. */
  readonly options: TlsOptions;
  readonly settings: ProtocolSettings;
  /** Why the client's certificate is refused, if it is. */
  readonly checkClient?: (socket: TLSSocket) => Bytes | undefined;
}

export interface TlsSettings {
  /** Picks the host for the name that the client asks for. Without one, the handshake is refused. */
  select(serverName: Bytes | undefined): Promise<TlsHost> | undefined;
}

export interface ConnectionHost {
  /** Called for each request, so it should hand out a ready object. */
  protocolSettings(connection: Connection): ProtocolSettings;
  /** Missing where the address speaks plain HTTP. */
  tls(connection: Connection): TlsSettings | undefined;
  /** Whether the connection must open with the PROXY protocol's header. */
  expectsProxyHeader?(connection: Connection): boolean;
  handle(exchange: Exchange): void;
  /** Told of trouble that belongs to no request, such as a failed handshake, for the ErrorLog. */
  report?(connection: Connection, problem: ProtocolError): void;
}
