// What mod_proxy hands to the module that speaks a backend's protocol.
import { ExtensionPoint } from '../../config/extensions.ts';
import { hostAndPort } from '../../text/address.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { Handled } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import type { Pool } from './pool.ts';

export interface Address {
  /** In lower case, and without the brackets of an IPv6 address. */
  readonly host: Bytes;
  readonly port: number;
  /** A Unix socket, to connect to in place of the host. */
  readonly socket?: Bytes;
}

/** The `key=value` parameters of ProxyPass and ProxySet that have an effect. */
export interface WorkerOptions {
  reuse?: boolean;
  timeoutMs?: number;
  connectTimeoutMs?: number;
  /** How long the backend is left alone after a failure to connect. */
  retryMs?: number;
  ttlMs?: number;
  max?: number;
  acquireMs?: number;
  tcpKeepAlive?: boolean;
  maxFieldSize?: number;
  upgrade?: Bytes;
  disabled?: boolean;
  ignoresErrors?: boolean;
}

/** Another proxy through which the backend is reached. */
export interface Remote extends Address {
  readonly authorization: Bytes | undefined;
}

export interface Target extends Address {
  readonly scheme: Bytes;
  /** The host, with its port unless that is the scheme's own. */
  readonly authority: Bytes;
  /** Encoded, with the query. */
  readonly path: Bytes;
  readonly options: Readonly<WorkerOptions>;
  /** Missing if no ProxyPass or `<Proxy>` defines a worker for it. */
  readonly pool: Pool | undefined;
  readonly remote: Remote | undefined;
  readonly timeoutMs: number;
}

export interface SchemeHandler {
  /** The module to log under. */
  readonly module: string;
  /** The code for a host or port that can't be read. */
  readonly badUrlCode: string;
  /** The code for a path that holds a space or a control character. */
  readonly badPathCode: string;
  /** Whether the path names a file to the backend, and so goes without the query. */
  readonly takesFileNames?: boolean;
  accepts(request: Request, scheme: Bytes): boolean;
  /** Goes ahead of handlers without it. */
  readonly first?: boolean;
  handle(request: Request, target: Target): Promise<Handled>;
}

/** Offered under the name of each scheme that a module speaks. */
export const schemeHandlers = new ExtensionPoint<SchemeHandler>();

export const describeAddress = ({ host, port, socket }: Address): Bytes => socket ?? hostAndPort(host, port);
