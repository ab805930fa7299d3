import { EMPTY_BODY } from '../../http/body.ts';
import { ProtocolError } from '../../http/exchange.ts';
import { connectBackend } from '../../gateway/backend/connect.ts';
import { overridesError } from '../../gateway/backend/settings.ts';
import { describeAddress, type Target } from '../../gateway/backend/target.ts';
import { FastCgiCall } from '../../gateway/fastcgi/call.ts';
import { NotFastCgi } from '../../gateway/fastcgi/records.ts';
import { TimedOut } from '../../gateway/inflow.ts';
import { applyScriptHead, readScriptHead, trustedLength } from '../../gateway/script-head.ts';
import { announceLength, prepareScriptUpload } from '../../gateway/upload.ts';
import type { Handled } from '../../request/module.ts';
import { hasUnreadBody } from '../../request/request-body.ts';
import type { Request } from '../../request/request.ts';
import { messageOf } from '../../text/errors.ts';
import { addFastCgiVariables } from './variables.ts';

const MODULE = 'proxy_fcgi';

function reportFailure(request: Request, target: Target, error: unknown): number {
  const backend = describeAddress(target);
  const timedOut = error instanceof TimedOut;
  const code = error instanceof NotFastCgi ? 'AH01068' : 'AH01067';
  if (!timedOut)
    request.log(MODULE, 'error', code, `${backend} gave no whole answer: ${messageOf(error)}.`, undefined, error);
  const text = `The FastCGI request to ${backend} failed: ${messageOf(error)}.`;
  return request.refuse(timedOut ? 504 : 503, MODULE, 'AH01075', text, undefined, error);
}

async function answer(request: Request, target: Target, call: FastCgiCall): Promise<Handled> {
  const { fields, failure } = await readScriptHead(request, call.output, MODULE);
  if (failure)
    return request.refuse(failure, MODULE, 'AH01070', `The headers from ${describeAddress(target)} can't be used.`);
  const condition = applyScriptHead(request, fields);
  // After an internal redirect the script may itself be the error page, so its answer stands.
  const overridden = !request.previous && !request.parent && overridesError(request);
  if (condition === undefined && !overridden) {
    const body = call.output.toBody(request, trustedLength(request), call.close.bind(call), (error) => {
      if (!call.abandoned) reportFailure(request, target, error);
    });
    return { inPieces: true, ...body };
  }
  await call.output.discard();
  if (condition === undefined) return request.response.status;
  request.response.status = condition;
  return EMPTY_BODY;
}

export async function handleFastCgi(request: Request, target: Target): Promise<Handled> {
  const upload = hasUnreadBody(request)
    ? await prepareScriptUpload(request, request.env.has('proxy-sendcl'))
    : undefined;
  // An ErrorDocument may come after another handler has read the body, and must not wait for it.
  if (!upload && request.exchange.hasBody && !request.parent) announceLength(request, 0);
  const pending = request.settle((request) => addFastCgiVariables(request, target));
  if (pending) await pending;
  const keepAlive = target.options.reuse === true;
  const link = await connectBackend(request, target, {
    module: MODULE,
    code: 'AH01079',
    reuse: keepAlive,
    writesOnce: !keepAlive && !upload,
  });
  if (typeof link === 'number') {
    upload?.close?.();
    return link;
  }
  const call = new FastCgiCall(link, {
    params: request.env.entries,
    upload,
    keepAlive,
    timeoutMs: target.timeoutMs,
    onErrors: (text) => {
      request.log(MODULE, 'error', 'AH01071', `Got error '${text.trimEnd()}'`);
    },
  });
  try {
    const handled = await answer(request, target, call);
    if (typeof handled === 'number') call.close();
    return handled;
  } catch (error) {
    call.close();
    if (error instanceof ProtocolError) throw error;
    return reportFailure(request, target, error);
  }
}
