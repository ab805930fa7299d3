// `SetHandler proxy:URL`, which hands a file to a backend.
import { schemeHandlers } from '../../gateway/backend/target.ts';
import type { Request } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';
import { backendOf } from './url.ts';

/** Where no module knows the URL's scheme, Apache sends the file itself without a word. Roost sends it too, and says why. */
export function reachesBackend(request: Request, handler: Bytes): boolean {
  const { modules } = request.configuration.reading;
  const [, socket, written = ''] = /^(unix:[^|]*\|)?(?:([^:/]*):)?/i.exec(backendOf(handler)) ?? [];
  const scheme = written.toLowerCase();
  // What follows a socket must be a URL, and is refused later if it isn't.
  if (modules.extension(schemeHandlers, scheme) || (socket && !scheme)) return true;
  const missingModule = modules.offeredBy(schemeHandlers, scheme);
  const why = missingModule
    ? `needs mod_${missingModule}, which is off`
    : 'names no backend such as fcgi://127.0.0.1:9000';
  const text = `SetHandler "${handler}" ${why}, so ${request.mapped.filename} is treated as a plain file.`;
  request.cause ??= { text, origin: undefined, missingModule };
  request.log('proxy', 'warn', undefined, text);
  return false;
}
