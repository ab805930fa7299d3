import { EMPTY_BODY } from '../../http/body.ts';
import { allowHeader } from '../../request/methods.ts';
import type { Handled } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { connectionSettings } from '../../request/settings/connection-settings.ts';
import { proxySettings } from './settings.ts';

function answerHere(request: Request): Handled {
  if (request.method === 'OPTIONS') {
    request.response.headersOut.set('Allow', allowHeader(request));
    return EMPTY_BODY;
  }
  return request.refuse(400, 'proxy', 'AH00898', 'Max-Forwards has run down to 0. Do the proxies form a loop?');
}

/** Counts Max-Forwards down, and answers a request that may go no further. */
export function countForward(request: Request): Handled {
  const given = request.headersIn.get('max-forwards');
  if (given !== undefined && !/^\d{1,15}$/.test(given)) {
    request.log('proxy', 'warn', 'AH10188', `Max-Forwards must be a whole number, not "${given}".`);
    return request.refuse(400, 'proxy', 'AH00898', 'The request is not passed on.');
  }
  if (given !== undefined && Number(given) === 0) return answerHere(request);
  const left = given === undefined ? request.config.get(proxySettings).maxForwards : Number(given) - 1;
  if (left >= 0) request.headersIn.set('Max-Forwards', String(left));
  if (request.method !== 'TRACE' || request.config.get(connectionSettings).traceMethod !== 'off') return undefined;
  return request.refuse(405, 'proxy', 'AH01139', 'TraceEnable is Off.');
}
