// The phases between reading a request and handling it, in Apache's order.
import { rootOf, withSlash } from '../../platform/disk-paths.ts';
import { beforeNul } from '../../text/bytes.ts';
import { unescapeUrl } from '../../text/escape.ts';
import { walkDirectories } from '../files/directory-walk.ts';
import { clientName, nameOfAddress } from '../hosts/host-names.ts';
import { OK, type Outcome, type Phase, type Phases } from '../module.ts';
import type { Request, Waitable } from '../request.ts';
import { directorySettings, serverSettings } from '../settings/core-settings.ts';
import { applyConditionals, applyFiles, applyLocations } from '../settings/sections.ts';
import { confinePath, decodePath, decodeUnreserved, normalizePath, removeDotSegments } from '../url.ts';
import { asksAboutServer } from './server-methods.ts';

type CheckPhase = { [P in Phase]: Phases[P] extends Phases['translate'] ? P : never }[Phase];

/** Until a hook gives a status. */
export function runEach(request: Waitable, phase: CheckPhase): Outcome {
  if (request.trace) request.trace.phase = phase;
  for (const hook of request.configuration.hooks[phase]) {
    const outcome = hook(request);
    if (outcome) return outcome;
  }
  return undefined;
}

/** Until a hook gives a status or `OK`. */
function runFirst(request: Waitable, phase: CheckPhase): Outcome {
  if (request.trace) request.trace.phase = phase;
  for (const hook of request.configuration.hooks[phase]) {
    const outcome = hook(request);
    if (outcome !== undefined) return outcome;
  }
  return undefined;
}

export const MAX_PATH = 4096;

const failure = (outcome: Outcome): Outcome => (outcome === OK ? undefined : outcome);

function tidyUri(request: Request): Outcome {
  const { mergeSlashes, encodedSlashes } = request.config.get(serverSettings);
  const normal = normalizePath(request.uri, mergeSlashes);
  if (normal === undefined) {
    request.log('core', 'error', 'AH10244', `The path of ${request.target} is malformed, or climbs above the root.`);
    request.uri = confinePath(decodeUnreserved(request.uri), mergeSlashes);
    return 400;
  }
  const decoded = decodePath(normal, encodedSlashes);
  if (decoded === undefined) {
    const cause = normal.includes('%00')
      ? 'an encoded NUL (%00)'
      : `an encoded slash (%2F), and AllowEncodedSlashes is Off${request.host.origin ? ' in this virtual host' : ''}`;
    request.because(`The path holds ${cause}.`);
    request.log('core', 'info', 'AH00026', `The path ${normal} holds ${cause}.`);
    request.uri = beforeNul(unescapeUrl(normal));
    return 404;
  }
  // Decoded slashes can bring new dot segments to light. These stop at the root.
  request.uri = decoded === normal ? normal : confinePath(decoded, mergeSlashes);
  return undefined;
}

/** The translation that applies when no module has one. */
export function translateToDocumentRoot(request: Request): Outcome {
  const { uri, documentRoot, mapped, config } = request;
  const start = withSlash(request.identity.path ?? '/');
  const path = uri.startsWith(start) ? uri.slice(start.length - 1) : uri;
  if (!path.startsWith('/'))
    return request.refuse(400, 'core', 'AH00126', `The target of "${request.exchange.head.line}" is not a path.`);
  const inside = removeDotSegments(path, true);
  if (inside === undefined || documentRoot.length + inside.length >= MAX_PATH) {
    const text = `${uri} lies outside the DocumentRoot, or is too long for a file name.`;
    return request.refuse(403, 'core', 'AH00127', text);
  }
  mapped.filename = (documentRoot.endsWith('/') ? documentRoot.slice(0, -1) : documentRoot) + inside;
  request.trace?.add('note', `${uri} maps to ${mapped.filename}`, config.get(serverSettings).documentRootOrigin);
  return OK;
}

function translate(request: Waitable): Outcome {
  const refusal = tidyUri(request);
  if (refusal) return refusal;
  // <Location> and <If> count for translation already. They are merged again later, after the directories.
  const { trace } = request;
  const steps = trace?.steps.length ?? 0;
  applyLocations(request);
  applyConditionals(request);
  trace?.steps.splice(steps);
  return failure(runFirst(request, 'translate') ?? translateToDocumentRoot(request));
}

function findSections(request: Waitable): Outcome {
  request.config = request.host.config;
  const mapped = runFirst(request, 'mapToStorage');
  const refusal = mapped ?? walkDirectories(request);
  if (refusal) {
    // Nothing of a walk that failed counts, so the error has neither the folders' headers nor their ErrorDocument.
    request.config = request.host.config;
    return refusal;
  }
  if (mapped === undefined) applyFiles(request);
  applyLocations(request);
  applyConditionals(request);
  return undefined;
}

function lacksModule(request: Request, problem: string, module: string): number {
  request.log('core', 'crit', 'AH00025', `${problem} Is mod_${module} off?`);
  return 500;
}

function checkUser(request: Waitable): Outcome {
  const anonymous = runFirst(request, 'authorizeAnonymous');
  if (anonymous !== undefined) return failure(anonymous);
  const authenticated = runFirst(request, 'authenticate');
  if (authenticated) return authenticated;
  if (authenticated === undefined)
    return lacksModule(request, 'Access here depends on the user, and no module can ask who that is.', 'authn_core');
  if (request.access.user === undefined) {
    const text =
      'Access here depends on the user, but no module asked who that is. Check AuthType, and that mod_authz_core and mod_auth_basic are on.';
    return request.refuse(500, 'core', 'AH00027', text);
  }
  const authorized = runFirst(request, 'authorize');
  return failure(authorized ?? lacksModule(request, 'No module decides whether this user has access.', 'authz_core'));
}

function checkAccess(request: Waitable): Outcome {
  const earlier = request.previous ?? request.parent;
  // Under the very same settings, Apache doesn't check access a second time.
  if (earlier?.config === request.config) {
    request.access.user = earlier.access.user;
    request.access.authType = earlier.access.authType;
    return undefined;
  }
  const refusal = runEach(request, 'checkAccess');
  if (!request.access.satisfyAny) return refusal ?? checkUser(request);
  if (refusal === undefined) return undefined;
  request.cause = undefined;
  return checkUser(request);
}

function runPhases(request: Waitable): Outcome {
  const startsAtFile = request.parent !== undefined && rootOf(request.mapped.filename) !== '';
  if (request.uri === '*' && asksAboutServer(request)) return undefined;
  const untranslated = startsAtFile ? (request.uri ? tidyUri(request) : undefined) : translate(request);
  if (untranslated !== undefined) return untranslated;
  if (asksAboutServer(request)) {
    request.config = request.host.config;
    return undefined;
  }
  return (
    findSections(request) ??
    (request.parent ? undefined : runEach(request, 'parseHeaders')) ??
    checkAccess(request) ??
    failure(runFirst(request, 'findType')) ??
    runEach(request, 'fixups')
  );
}

/** Takes a request as far as its handler, and gives the status that ends it early, if any. */
export function prepare(request: Waitable): Outcome {
  const refusal = runPhases(request);
  // If either has to wait, the phases run again and then know the name.
  const { hostnameLookups, canonicalName } = request.config.get(directorySettings);
  if (hostnameLookups !== 'off') clientName(request);
  if (canonicalName === 'dns') nameOfAddress(request, request.connection.localAddress);
  return refusal;
}
