import { Readable } from 'node:stream';
import type { Origin } from '../../config/problems.ts';
import { EMPTY_BODY, transformBody } from '../../http/body.ts';
import { baseName } from '../../platform/disk-paths.ts';
import { SCRIPT_ALIAS_NOTE } from '../../request/conventions.ts';
import { TimedOut } from '../../gateway/inflow.ts';
import {
  applyScriptHead,
  followLocation,
  readScriptHead,
  trustedLength,
  type ScriptHead,
} from '../../gateway/script-head.ts';
import { mustMeasure, prepareScriptUpload, type Upload } from '../../gateway/upload.ts';
import { addScriptVariables } from '../../gateway/variables.ts';
import type { Handled, MaybePromise } from '../../request/module.ts';
import { handlerOf, reachOut } from '../../request/pipeline/handling.ts';
import { hasUnreadBody, readBody } from '../../request/request-body.ts';
import type { Request } from '../../request/request.ts';
import { directorySettings, optionSettings } from '../../request/settings/core-settings.ts';
import type { Bytes } from '../../text/bytes.ts';
import { messageOf } from '../../text/errors.ts';
import { commandFor, explainSpawnError } from './command.ts';
import type { Flavour } from './flavour.ts';
import { answerAsWritten } from './nph.ts';
import { Run } from './run.ts';
import { logFailure } from './script-log.ts';

const writesOwnHead = ({ mapped }: Request): boolean => baseName(mapped.filename).startsWith('nph-');

function refusalOf(request: Request, { name, codes }: Flavour): number | undefined {
  const { filename, file } = request.mapped;
  const { config } = request;
  const refuse = (status: number, code: string, text: Bytes, origin?: Origin): number => {
    request.log(name, 'error', code, text, origin);
    logFailure(request, name, status, text);
    return status;
  };
  const { execCgi, origin } = config.get(optionSettings);
  if (!execCgi && request.notes.get(SCRIPT_ALIAS_NOTE)?.toLowerCase() !== 'cgi-script')
    return refuse(403, codes.noExec, `${filename} is a script, but Options ExecCGI is off for its folder.`, origin);
  if (writesOwnHead(request) && request.parent)
    return refuse(403, codes.nphIncluded, `${filename} writes its own response, so it can't be included.`);
  if (!file) return refuse(404, codes.missing, `The script ${filename} does not exist.`);
  if (file.kind === 'directory') return refuse(403, codes.folder, `${filename} is a folder, not a script.`);
  if (request.mapped.pathInfo && config.get(directorySettings).acceptPathInfo === false)
    return refuse(404, codes.pathInfo, `AcceptPathInfo is Off, so nothing may follow the name of ${filename}.`);
  return undefined;
}

async function failed(request: Request, flavour: Flavour, run: Run, { fields }: ScriptHead): Promise<number> {
  await run.settle();
  const output = run.output.takeAll().toString('latin1');
  logFailure(request, flavour.name, 500, { input: run.input, errors: run.errors, fields, output });
  return 500;
}

const KEPT_SIZE = 1024;

/** The script may have work left after its headers, so it gets to finish. Gives the start of its output. */
async function finish(run: Run): Promise<Buffer> {
  let start = Buffer.alloc(0);
  try {
    for await (const chunk of run.output) if (start.length < KEPT_SIZE) start = Buffer.concat([start, chunk]);
  } catch {
    run.logTimeout();
  }
  return start;
}

async function answer(request: Request, flavour: Flavour, run: Run, upload: Upload | undefined): Promise<Handled> {
  await run.feed(upload?.chunks ?? (hasUnreadBody(request) ? readBody(request) : undefined));
  if (writesOwnHead(request)) return answerAsWritten(request, run, flavour.name);
  const head = await readScriptHead(request, run.output, flavour.name);
  if (head.failure) return failed(request, flavour, run, head);
  const condition = applyScriptHead(request, head.fields);
  const instead = condition ?? followLocation(request);
  if (instead === undefined && request.method !== 'HEAD') return run.body(trustedLength(request));
  const start = await finish(run);
  // A filter goes by the content in choosing headers, so HEAD must show it some.
  if (instead !== 304) return instead ?? transformBody(run.body(), () => Readable.from(start));
  request.response.status = 304;
  return EMPTY_BODY;
}

async function runScript(request: Request, flavour: Flavour): Promise<Handled> {
  const upload = mustMeasure(request) ? await prepareScriptUpload(request, true) : undefined;
  await request.settle(addScriptVariables);
  let run: Run;
  try {
    run = await Run.start(request, flavour, commandFor(request), upload?.close);
  } catch (error) {
    upload?.close?.();
    const text = `${request.mapped.filename} can't be started: ${messageOf(explainSpawnError(error))}.`;
    request.log(flavour.name, 'error', flavour.codes.spawn, text, undefined, error);
    logFailure(request, flavour.name, 500, text);
    return 500;
  }
  let handled: Handled;
  try {
    return (handled = await answer(request, flavour, run, upload));
  } catch (error) {
    if (!(error instanceof TimedOut)) throw error;
    run.logTimeout();
    request.log(
      flavour.name,
      'error',
      undefined,
      `${request.mapped.filename} timed out before it had printed its headers.`,
    );
    return 504;
  } finally {
    if (typeof handled !== 'object' || handled.kind !== 'stream') run.close();
  }
}

export function handleScript(request: Request, flavour: Flavour): MaybePromise<Handled> {
  const handler = handlerOf(request);
  if (handler !== 'cgi-script' && handler !== 'application/x-httpd-cgi') return undefined;
  return (
    refusalOf(request, flavour) ??
    reachOut(request, `Run the CGI script ${request.mapped.filename}`, () => runScript(request, flavour))
  );
}
