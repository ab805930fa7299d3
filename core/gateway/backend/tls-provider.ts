import type { ConnectionOptions, TLSSocket } from 'node:tls';
import { ExtensionPoint } from '../../config/extensions.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { Request } from '../../request/request.ts';

/** How to reach a backend over TLS, as the SSLProxy directives have it. */
export interface BackendTls extends ConnectionOptions {
  /** To be asked once the handshake is over: why the backend's certificate is refused, if it is. */
  readonly checkPeer: (socket: TLSSocket) => Bytes | undefined;
}

export const backendTlsProviders = new ExtensionPoint<(request: Request, hostname: Bytes) => BackendTls | undefined>();

/** Nothing unless mod_ssl and SSLProxyEngine are on. */
export const backendTls = (request: Request, hostname: Bytes): BackendTls | undefined =>
  request.configuration.reading.modules.extension(backendTlsProviders, 'tls')?.(request, hostname);
