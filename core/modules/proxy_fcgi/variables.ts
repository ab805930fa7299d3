// The variables that a FastCGI backend is sent.
import type { Target } from '../../gateway/backend/target.ts';
import { applyFixups, fcgiSettings } from '../../gateway/fastcgi/fixups.ts';
import { addScriptVariables } from '../../gateway/variables.ts';
import type { Request, Waitable } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';
import { unescapeUrl } from '../../text/escape.ts';

/** Where the path info starts in a path, as the variable proxy-fcgi-pathinfo has it. */
function splitAt(request: Request, path: Bytes, rule: Bytes): number {
  if (rule === 'first-dot' || rule === 'last-dot') {
    const dot = rule === 'first-dot' ? path.indexOf('.') : path.lastIndexOf('.');
    return dot < 0 ? -1 : path.indexOf('/', dot);
  }
  for (let slash = path.indexOf('/', 1); slash > 0; slash = path.indexOf('/', slash + 1))
    if (request.disk.stat(unescapeUrl(path.slice(0, slash)))?.kind === 'file') return slash;
  return -1;
}

/** The script's path, after any path info has been taken off it. */
function guessPathInfo(request: Request, path: Bytes): Bytes {
  const rule = request.env.get('proxy-fcgi-pathinfo')?.toLowerCase();
  if (rule === undefined) return path;
  if (!['first-dot', 'last-dot', 'full'].includes(rule)) {
    request.mapped.pathInfo = rule === 'unescape' ? unescapeUrl(path) : path;
    return path;
  }
  const at = splitAt(request, path, rule);
  if (at < 0) return path;
  request.mapped.pathInfo = unescapeUrl(path.slice(at));
  return path.slice(0, at);
}

export function addFastCgiVariables(request: Waitable, target: Target): void {
  const { generic } = request.config.get(fcgiSettings);
  const path = guessPathInfo(request, target.path);
  // PHP-FPM knows by this prefix that it is talking to Apache.
  request.mapped.filename = generic ? path : `proxy:fcgi://${target.authority}${path}`;
  addScriptVariables(request);
  applyFixups(request);
}
