// Works out the backend for a proxied request, and hands it to the module that speaks its protocol.
import { resolvePath } from '../../platform/disk-paths.ts';
import type { Configuration } from '../../request/configuration.ts';
import { PROXY_VERBATIM_NOTE } from '../../request/conventions.ts';
import { Pool } from '../../gateway/backend/pool.ts';
import { backendSettings } from '../../gateway/backend/settings.ts';
import { schemeHandlers, type SchemeHandler, type Target } from '../../gateway/backend/target.ts';
import type { Handled, MaybePromise } from '../../request/module.ts';
import { reachOut } from '../../request/pipeline/handling.ts';
import type { Request } from '../../request/request.ts';
import { connectionSettings } from '../../request/settings/connection-settings.ts';
import { serverSettings } from '../../request/settings/core-settings.ts';
import type { State } from '../../request/store.ts';
import type { Bytes } from '../../text/bytes.ts';
import { reachesBackend } from './file-handler.ts';
import { countForward } from './max-forwards.ts';
import { proxySettings, type Worker } from './settings.ts';
import { backendOf, encodeKeepingSlashes, encodePath, parseBackendUrl, type BackendUrl } from './url.ts';
import { findWorker } from './workers.ts';

export const pools: State<Map<Worker, Pool>, Configuration> = { create: () => new Map() };

const speakers: State<SchemeHandler[], Configuration> = {
  create: ({ reading }) =>
    [...new Set(reading.modules.extensions(schemeHandlers))].sort(
      (a, b) => Number(b.first ?? 0) - Number(a.first ?? 0),
    ),
};

const speakerFor = (request: Request, scheme: Bytes): SchemeHandler | undefined =>
  request.configuration.state.get(speakers).find((one) => one.accepts(request, scheme));

const UNSENDABLE = /[^!-~\x80-\xff]/;
const CONTROL = /[^ -~\x80-\xff]/;

function poolOf({ configuration }: Request, worker: Worker): Pool {
  const all = configuration.state.get(pools);
  const pool = all.get(worker) ?? new Pool(worker.options);
  all.set(worker, pool);
  return pool;
}

function noSpeaker(request: Request, scheme: Bytes): number {
  const { modules } = request.configuration.reading;
  const owner = modules.offeredBy(schemeHandlers, scheme);
  const missingModule = owner && !modules.isOn(owner) ? owner : /^(?:http|ws)s$/.test(scheme) ? 'ssl' : undefined;
  const text = `No module that is on can reach ${backendOf(request.mapped.filename)}.${missingModule ? ` It needs mod_${missingModule}.` : ''}`;
  request.cause ??= { text, origin: undefined, missingModule };
  request.log('proxy', 'warn', 'AH01144', text);
  return 500;
}

/** The path as it is sent, with its query; or a status. */
function pathOf(request: Request, rest: Bytes, speaker: SchemeHandler, isFile: boolean): Bytes | number {
  const { notes, query, config } = request;
  const given = rest.startsWith('/') ? rest : `/${rest}`;
  const whole = notes.has(PROXY_VERBATIM_NOTE);
  const asFile = isFile && speaker.takesFileNames === true;
  const raw = whole || asFile || notes.has('proxy-noencode');
  const encode = config.get(serverSettings).encodedSlashes === 'keep' ? encodeKeepingSlashes : encodePath;
  const path = raw ? given : encode(given);
  if (path === undefined) {
    request.because(`With AllowEncodedSlashes NoDecode, the % in ${given} can't be passed on.`);
    return 400;
  }
  if (raw && (asFile ? CONTROL : UNSENDABLE).test(path)) {
    const text = `The path ${path} holds a space or a control character.`;
    return request.refuse(403, speaker.module, speaker.badPathCode, text);
  }
  if (speaker.takesFileNames) return whole && query !== undefined ? path.replace(/\?.*/s, '') : path;
  if (whole || query === undefined) return path;
  if (!UNSENDABLE.test(query)) return `${path}?${query}`;
  return request.refuse(403, speaker.module, 'AH10408', `The query ${query} holds a space or a control character.`);
}

function targetOf(request: Request, url: BackendUrl, path: Bytes, worker: Worker | undefined): Target {
  const { config, configuration } = request;
  const { remotes, direct } = request.host.config.get(proxySettings);
  const { scheme, host, port, authority } = url;
  const options = worker?.options ?? {};
  const named = url.socket ?? worker?.socket;
  const socket = named && resolvePath(config.get(serverSettings).runtimeDir ?? configuration.reading.serverRoot, named);
  const isDirect =
    remotes.length === 0 || socket !== undefined || scheme === 'fcgi' || direct.some((fits) => fits(host));
  const remote = isDirect ? undefined : remotes.find((rule) => rule.matches(`${scheme}://${authority}${path}`))?.remote;
  const timeoutMs =
    options.timeoutMs ?? config.get(backendSettings).timeoutMs ?? config.get(connectionSettings).timeoutMs;
  const pool = worker && poolOf(request, worker);
  return { scheme, host, port, socket, authority, path, options, pool, remote, timeoutMs };
}

function refuseUrl(request: Request, url: Bytes): number {
  if (/^unix:[^|]*\|(?![^/]*:\/\/)/i.test(url))
    return request.refuse(400, 'proxy', 'AH10292', `In ${url}, a URL must follow the "|".`);
  const [, scheme = '', authority = ''] = /^([a-z0-9+.-]+):(?:\/\/([^/?]*))?/i.exec(url) ?? [];
  const speaker = speakerFor(request, scheme.toLowerCase());
  const hint = 'If the path has run into the host or port, end both sides of the rule in a slash, or neither.';
  const text = `${url} is not a URL that can be proxied to. ${hint}`;
  // Apache takes all that doesn't end in a port for a name, and fails to look it up.
  if (speaker && /^[^[]/.test(authority) && !/:\d*$/.test(authority))
    return request.refuse(500, 'proxy', 'AH00898', text);
  return request.refuse(400, speaker?.module ?? 'proxy', speaker?.badUrlCode ?? 'AH01083', text);
}

function dispatch(request: Request, isFile: boolean): MaybePromise<Handled> {
  const url = parseBackendUrl(backendOf(request.mapped.filename));
  if (!url) return refuseUrl(request, backendOf(request.mapped.filename));
  const { workers, blocked } = request.host.config.get(proxySettings);
  const base = `${url.scheme}://${url.authority}`;
  const worker = findWorker(workers, base + (url.rest || '/'));
  const speaker = speakerFor(request, url.scheme);
  if (!speaker) return noSpeaker(request, url.scheme);
  const path = pathOf(request, url.rest, speaker, isFile);
  if (typeof path === 'number') return path;
  request.mapped.filename = `proxy:${base}${path}`;
  if (blocked.some((word) => word === '*' || url.host.includes(word))) {
    request.log('proxy', 'warn', 'AH00916', `ProxyBlock lists ${url.host}.`);
    return request.refuse(403, 'proxy', 'AH00898', `ProxyBlock forbids connections to ${url.host}.`);
  }
  const target = targetOf(request, url, path, worker);
  return reachOut(request, `Pass the request to ${base}${path}`, () => speaker.handle(request, target));
}

export function handle(request: Request): MaybePromise<Handled> {
  const { handler } = request.typed;
  const { filename, isProxied } = request.mapped;
  const isFile = !isProxied && handler?.startsWith('proxy:') === true && !filename.startsWith('proxy:');
  if (isFile) {
    if (!reachesBackend(request, handler)) return undefined;
    request.mapped.filename = handler + filename;
    request.mapped.isProxied = true;
  } else if (!isProxied || !filename.startsWith('proxy:')) return undefined;
  return countForward(request) ?? dispatch(request, isFile);
}
