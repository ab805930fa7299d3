import { bytesBody, EMPTY_BODY } from '../../http/body.ts';
import { ProtocolError } from '../../http/exchange.ts';
import { forbidsBody } from '../../http/status.ts';
import { FastCgiCall } from '../../gateway/fastcgi/call.ts';
import { trustedLength } from '../../gateway/script-head.ts';
import { announceLength, prepareScriptUpload } from '../../gateway/upload.ts';
import { addScriptVariables } from '../../gateway/variables.ts';
import { PHP_HANDLER } from '../../request/conventions.ts';
import { readingFor } from '../../request/files/htaccess.ts';
import type { DatabaseAccess } from '../../request/local-services.ts';
import type { Handled, MaybePromise } from '../../request/module.ts';
import { handlerOf, reachOut } from '../../request/pipeline/handling.ts';
import { hasUnreadBody } from '../../request/request-body.ts';
import type { Request } from '../../request/request.ts';
import { directorySettings } from '../../request/settings/core-settings.ts';
import type { Bytes } from '../../text/bytes.ts';
import { messageOf } from '../../text/errors.ts';
import { LONGEST_TIMER_MS } from '../../text/numbers.ts';
import { checkAddedFiles, describeUnreadable, showsCauses } from './added-files.ts';
import { actsAsFpm, addFpmVariables, adoptFpmHead, fileNotFound } from './as-fpm.ts';
import { routeToDatabase } from '../../php/database.ts';
import { databaseOf } from './database.ts';
import { takeMessages } from './errors.ts';
import type { ScriptEvent } from '../../php/prelude.ts';
import type { Lease, PhpPool } from '../../php/pool.ts';
import { phpPools } from './pools.ts';
import { adoptFields, readFields } from './response-head.ts';
import { phpSettings } from './settings.ts';
import { settingsFor } from './user-ini.ts';
import { paramsFor } from './variables.ts';

const SOURCE_HANDLER = 'application/x-httpd-php-source';
const HANDLERS: ReadonlySet<string> = new Set([PHP_HANDLER, 'php-script', SOURCE_HANDLER]);

/** mod_php waits for a script as long as it takes, which a debugger's breakpoint needs. */
const NO_TIMEOUT = LONGEST_TIMER_MS;

function reportCrash(request: Request, error: unknown): number {
  const text = `PHP crashed or was ended while it ran ${request.mapped.filename}: ${messageOf(error)}.`;
  request.log('php', 'error', undefined, text, undefined, error);
  return 503;
}

/** A script that has been started, and what its prelude has reported so far. */
interface Run {
  readonly call: FastCgiCall;
  readonly lease: Lease;
  readonly events: ReadonlySet<ScriptEvent>;
}

async function answer(request: Request, { call, lease, events }: Run): Promise<Handled> {
  const { output } = call;
  let instead: Handled;
  try {
    if (actsAsFpm(request)) instead = await adoptFpmHead(request, output);
    else adoptFields(request, await readFields(output));
  } catch (error) {
    call.close();
    if (error instanceof ProtocolError) throw error;
    return reportCrash(request, error);
  }
  if (!call.isOver) {
    const earlier = request.visit.outlasting;
    request.visit.outlasting = new Promise((resolve) => (lease.onEnd = () => resolve(earlier)));
  }
  if (events.has('no-prepend') && showsCauses(request)) instead = 500;
  if (events.has('finished-empty')) instead ??= EMPTY_BODY;
  if (instead !== undefined) {
    call.leave('ignore');
    return instead;
  }
  const isHead = request.exchange.head.method === 'HEAD';
  if (output.ended && !isHead && !actsAsFpm(request)) return bytesBody(output.takeAll());
  // As under mod_php, a script learns that its client has left only by printing, and then decides whether to stop.
  const leave = (): void => call.leave(isHead || forbidsBody(request.response.status) ? 'ignore' : 'hang up');
  return output.toBody(request, trustedLength(request), leave, (error) => {
    if (!call.abandoned) reportCrash(request, error);
  });
}

async function runScript(request: Request, showsSource: boolean): Promise<Handled> {
  const asFpm = actsAsFpm(request);
  const upload = hasUnreadBody(request) ? await prepareScriptUpload(request, true) : undefined;
  // An ErrorDocument may come after another handler has read the body.
  if (asFpm && !upload && request.exchange.hasBody && !request.parent) announceLength(request, 0);
  await request.settle(asFpm ? addFpmVariables : addScriptVariables);
  const settings = settingsFor(request);
  const { ini } = settings;
  const refusal = checkAddedFiles(request, ini);
  if (refusal) {
    upload?.close?.();
    return refusal;
  }
  const pools = request.runtime.services.get(phpPools);
  let pool: PhpPool;
  let lease: Lease;
  let database: DatabaseAccess | undefined;
  try {
    database = await databaseOf(request);
    pool = await pools.poolFor(request, settings, database);
    lease = await pool.acquire(request.exchange.receivedAt);
  } catch (error) {
    upload?.close?.();
    request.log('php', 'error', undefined, `PHP can't be started: ${messageOf(error)}.`, settings.choiceOrigin, error);
    return 503;
  }
  const { php } = pool;
  const events = new Set<ScriptEvent>();
  const onEvent = (event: ScriptEvent, detail: Bytes): void => {
    events.add(event);
    if (event === 'finished') call.finish();
    if (event !== 'no-prepend') return;
    const text = describeUnreadable('auto_prepend_file', detail, readingFor(request.configuration, request.host));
    if (request.cause?.text !== text)
      request.log('php', 'error', undefined, text, ini.get('auto_prepend_file')?.origin);
  };
  const call = new FastCgiCall(lease.link, {
    params: paramsFor(request, { showsSource, php, ini, asFpm, database: database && routeToDatabase(database, php) }),
    upload,
    keepAlive: true,
    timeoutMs: NO_TIMEOUT,
    onErrors: (text) => takeMessages(request, text, { mark: pools.mark, isEmbedded: php.kind === 'embedded', onEvent }),
  });
  return answer(request, { call, lease, events });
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
  if (pathInfo && config.get(directorySettings).acceptPathInfo === false && !actsAsFpm(request)) {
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
    return actsAsFpm(request) && !file ? fileNotFound(request) : file ? 403 : 404;
  }
  const refusal = request.trace && checkAddedFiles(request, settingsFor(request).ini);
  if (refusal) return refusal;
  return reachOut(
    request,
    `Run the PHP script ${filename}`,
    () => runScript(request, handler === SOURCE_HANDLER),
    choiceOrigin,
  );
}
