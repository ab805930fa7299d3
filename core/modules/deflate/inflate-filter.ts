// The output filter INFLATE, which unpacks a response for the filters that follow.
import { transformBody, type Body } from '../../http/body.ts';
import type { LogLevel } from '../../log/levels.ts';
import { leaveAlone } from '../../compression/compress.ts';
import { markRecoded } from '../../compression/headers.ts';
import type { Request } from '../../request/request.ts';
import { RANK, type OutputFilter } from '../../request/response/filters.ts';
import { FilterFailure, lookAhead, startOrRefuse } from '../../request/response/look-ahead.ts';
import { DAMAGE, gunzip, withoutGzip, type Damage } from './gunzip.ts';
import { deflateSettings } from './settings.ts';

const name = 'INFLATE';

/** Apache lets the other kinds pass. */
const LOGGED_AS: Partial<Record<Damage, readonly [LogLevel, string]>> = {
  data: ['warn', 'AH01409'],
  checksum: ['error', 'AH01399'],
  length: ['error', 'AH01400'],
};

/** Takes gzip off the headers, if they name it. */
function claimEncoding({ response, typed }: Request): boolean {
  const table = [response.headersOut, response.alwaysHeaders].find((headers) => headers.has('content-encoding'));
  const remaining = withoutGzip(table?.get('content-encoding') ?? typed.contentEncoding);
  if (remaining === undefined) return false;
  table?.unset('content-encoding');
  typed.contentEncoding = remaining || undefined;
  return true;
}

async function inflate(request: Request, packed: Body): Promise<Body | number> {
  const { start, body } = await lookAhead({ ...transformBody(packed, (chunks) => chunks), length: packed.length }, 2);
  if (start[0] !== 0x1f || start[1] !== 0x8b) return leaveAlone(request, body, name, DAMAGE.header);
  request.trace?.add('change', `${name} unpacks the response`);
  const onDamage = (damage: Damage): void => {
    const logged = LOGGED_AS[damage];
    if (!logged) return;
    const message = `The response can't be unpacked: ${DAMAGE[damage]}.`;
    request.logCause('deflate', ...logged, message);
    throw new FilterFailure(message);
  };
  const chunkSize = request.host.config.get(deflateSettings).bufferSize;
  return startOrRefuse(transformBody(body, (chunks) => gunzip(chunks, { chunkSize, onDamage })));
}

export const inflateFilter: OutputFilter = {
  name,
  rank: RANK.resource - 1,
  run(request, body) {
    if (request.parent || request.response.status === 204 || request.response.headersOut.has('content-range'))
      return leaveAlone(request, body, name, 'it is not a whole response');
    if (!claimEncoding(request)) return leaveAlone(request, body, name, 'it is not encoded as gzip');
    markRecoded(request, 'gunzip', request.host.config.get(deflateSettings).etag);
    return body.length === 0 ? body : inflate(request, body);
  },
};
