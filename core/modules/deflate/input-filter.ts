// The input filter DEFLATE, which unpacks request bodies.
import { ProtocolError } from '../../http/exchange.ts';
import type { LogLevel } from '../../log/levels.ts';
import type { Request } from '../../request/request.ts';
import type { InputFilter } from '../../request/response/filters.ts';
import { directorySettings } from '../../request/settings/core-settings.ts';
import type { Bytes } from '../../text/bytes.ts';
import { DAMAGE, gunzip, withoutGzip, type Damage } from './gunzip.ts';
import { deflateSettings, inflateLimits } from './settings.ts';

const LOGGED_AS: Record<Damage, readonly [LogLevel, string]> = {
  header: ['warn', 'AH01387'],
  shortHeader: ['error', 'AH02619'],
  short: ['error', 'AH02481'],
  data: ['warn', 'AH01392'],
  checksum: ['warn', 'AH01394'],
  length: ['warn', 'AH01395'],
  extra: ['error', 'AH02485'],
};

function refuse(request: Request, status: number, [level, code]: readonly [LogLevel, string], reason: Bytes): never {
  const message = `The request's body can't be unpacked: ${reason}.`;
  request.log('deflate', level, code, message);
  throw new ProtocolError(status, message);
}

function limiter(request: Request): (packed: number, unpacked: number) => void {
  const { size, ratio, burst } = request.config.get(inflateLimits);
  const limit = size || request.config.get(directorySettings).bodyLimit || Infinity;
  let excesses = 0;
  return (packed, unpacked) => {
    if (unpacked > limit) {
      const directive = size ? 'DeflateInflateLimitRequestBody' : 'LimitRequestBody';
      refuse(request, 413, ['warn', 'AH02648'], `it grows beyond the ${limit} bytes that ${directive} allows`);
    }
    excesses = Math.floor(unpacked / packed) > ratio ? excesses + 1 : 0;
    if (excesses > burst) {
      const text = `it grows more than the ${ratio} times that DeflateInflateRatioLimit allows`;
      refuse(request, 400, ['warn', 'AH02649'], text);
    }
  };
}

export const inputFilter: InputFilter = {
  async *run(request, chunks) {
    const { headersIn } = request;
    const remaining = withoutGzip(headersIn.get('content-encoding'));
    if (remaining === undefined || headersIn.has('content-range')) {
      yield* chunks;
      return;
    }
    request.trace?.add('change', "DEFLATE unpacks the request's body");
    for (const name of ['content-encoding', 'content-length', 'content-md5']) headersIn.unset(name);
    if (remaining) headersIn.set('Content-Encoding', remaining);
    yield* gunzip(chunks, {
      chunkSize: request.host.config.get(deflateSettings).bufferSize,
      onProgress: limiter(request),
      onDamage: (damage) => refuse(request, 400, LOGGED_AS[damage], DAMAGE[damage]),
    });
  },
};
