import { bytesBody } from '../../http/body.ts';
import { ProtocolError } from '../../http/exchange.ts';
import { forbidsBody } from '../../http/status.ts';
import { FastCgiCall } from '../../gateway/fastcgi/call.ts';
import { trustedLength } from '../../gateway/script-head.ts';
import { prepareScriptUpload } from '../../gateway/upload.ts';
import { addScriptVariables } from '../../gateway/variables.ts';
import type { Handled, MaybePromise } from '../../request/module.ts';
import { handlerOf, reachOut } from '../../request/pipeline/handling.ts';
import { hasUnreadBody } from '../../request/request-body.ts';
import type { Request } from '../../request/request.ts';
import { directorySettings } from '../../request/settings/core-settings.ts';
import { messageOf } from '../../text/errors.ts';
import { LONGEST_TIMER_MS } from '../../text/numbers.ts';
import { takeMessages } from './errors.ts';
import type { Lease, PhpPool } from '../../php/pool.ts';
import { phpPools } from './pools.ts';
import { adoptFields, readFields } from './response-head.ts';
import { phpSettings } from './settings.ts';
import { paramsFor } from './variables.ts';

const SOURCE_HANDLER = 'application/x-httpd-php-source';
const HANDLERS: ReadonlySet<string> = new Set(['application/x-httpd-php', 'php-script', SOURCE_HANDLER]);

/** mod_php waits for a script as long as it takes, which a debugger's breakpoint needs. */
const NO_TIMEOUT = LONGEST_TIMER_MS;

function reportCrash(request: Request, error: unknown): number {
  const text = `PHP crashed or was ended while it ran ${request.mapped.filename}: ${messageOf(error)}.`;
  request.log('php', 'error', undefined, text, undefined, error);
  return 503;
}

async function answer(request: Request, call: FastCgiCall, lease: Lease): Promise<Handled> {
  const { output } = call;
  try {
    adoptFields(request, await readFields(output));
  } catch (error) {
    call.close();
    if (error instanceof ProtocolError) throw error;
    return reportCrash(request, error);
  }
  const isHead = request.exchange.head.method === 'HEAD';
  if (output.ended && !isHead) return bytesBody(output.takeAll());
  if (!output.ended) {
    const earlier = request.visit.outlasting;
    request.visit.outlasting = new Promise((resolve) => (lease.onEnd = () => resolve(earlier)));
  }
  // As under mod_php, a script learns that its client has left only by printing, and then decides whether to stop.
  const leave = (): void => call.leave(isHead || forbidsBody(request.response.status) ? 'ignore' : 'hang up');
  return output.toBody(request, trustedLength(request), leave, (error) => {
    if (!call.abandoned) reportCrash(request, error);
  });
}

async function runScript(request: Request, showsSource: boolean): Promise<Handled> {
  const settings = request.config.get(phpSettings);
  const upload = hasUnreadBody(request) ? await prepareScriptUpload(request, true) : undefined;
  await request.settle(addScriptVariables);
  const pools = request.runtime.services.get(phpPools);
  let pool: PhpPool;
  let lease: Lease;
  try {
    pool = await pools.poolFor(request, settings);
    lease = await pool.acquire(request.exchange.receivedAt);
  } catch (error) {
    upload?.close?.();
    request.log('php', 'error', undefined, `PHP can't be started: ${messageOf(error)}.`, settings.choiceOrigin, error);
    return 503;
  }
  const { php } = pool;
  const call = new FastCgiCall(lease.link, {
    params: paramsFor(request, { showsSource, php }),
    upload,
    keepAlive: true,
    timeoutMs: NO_TIMEOUT,
    onErrors: (text) => takeMessages(request, text, pools.mark, php.kind === 'embedded'),
  });
  return answer(request, call, lease);
}

export function handlePhp(request: Request): MaybePromise<Handled> {
  const handler = handlerOf(request);
  if (!HANDLERS.has(handler)) return undefined;
  const { config } = request;
  const { file, filename, pathInfo } = request.mapped;
  const { ini, choiceOrigin } = config.get(phpSettings);
  if (/^(?:0|off|)$/i.test(ini.get('engine')?.value ?? '1')) {
    request.trace?.add('skip', 'PHP is switched off here by its setting "engine"');
    return undefined;
  }
  if (pathInfo && config.get(directorySettings).acceptPathInfo === false) {
    request.because(`AcceptPathInfo is Off, so nothing may follow the name of ${filename}.`);
    return 404;
  }
  if (!file || file.kind === 'directory') {
    request.log(
      'php',
      'error',
      undefined,
      file ? `${filename} is a folder, not a script.` : `The script ${filename} does not exist.`,
    );
    return file ? 403 : 404;
  }
  return reachOut(
    request,
    `Run the PHP script ${filename}`,
    () => runScript(request, handler === SOURCE_HANDLER),
    choiceOrigin,
  );
}
