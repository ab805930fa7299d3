import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import type { Request } from './request.ts';
import { connectionSettings } from './settings/connection-settings.ts';
import { directorySettings } from './settings/core-settings.ts';

/** Whether `readBody` has anything to give. A body is read once, and never by a subrequest. */
export const hasUnreadBody = ({ exchange, parent, visit }: Request): boolean =>
  exchange.hasBody && !parent && !visit.bodyTaken;

// Apache leaves the limit on a proxied body to the backend.
const limitOf = ({ mapped, config }: Request): number =>
  mapped.isProxied ? 0 : config.get(directorySettings).bodyLimit;

/** The body, within LimitRequestBody and through the input filters. Let its `ProtocolError` end the handler. */
export function readBody(request: Request, limit = limitOf(request)): AsyncIterable<Buffer> {
  if (!hasUnreadBody(request)) return Readable.from([]);
  request.visit.bodyTaken = true;
  const { mergeTrailers, timeoutMs, readBufferSize } = request.config.get(connectionSettings);
  const chunks = request.exchange.readBody({ limit, pieceSize: readBufferSize, timeoutMs });
  const source = mergeTrailers ? mergingTrailers(request, chunks) : chunks;
  return request.inputFilters.reduce((input, filter) => filter.run(request, input), source);
}

async function* mergingTrailers(
  { headersIn, exchange }: Request,
  chunks: AsyncIterable<Buffer>,
): AsyncGenerator<Buffer> {
  yield* chunks;
  headersIn.addAll(exchange.trailers);
}

/** For a handler that has no use for the body, and must still refuse one that is malformed or too large. */
export function discardBody(request: Request): Promise<void> {
  // Over HTTP/2 Apache sets no limit on such a body. It is still read, since a client may wait until it has sent all.
  const chunks = request.exchange.http2 ? readBody(request, 0) : readBody(request);
  return finished(Readable.from(chunks).resume());
}
