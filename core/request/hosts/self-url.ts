// The name and port by which the server refers to itself.
import { bracketed, defaultPortOf } from '../../text/address.ts';
import type { Bytes } from '../../text/bytes.ts';
import type { Request } from '../request.ts';
import { directorySettings } from '../settings/core-settings.ts';
import { knownName } from './host-names.ts';

export function serverNameOf(request: Request): Bytes {
  const { canonicalName } = request.config.get(directorySettings);
  if (canonicalName === 'dns') return knownName(request, request.connection.localAddress) ?? request.identity.name;
  return (canonicalName === 'off' ? request.hostname : undefined) ?? request.identity.name;
}

export function serverPortOf(request: Request): number {
  const { canonicalName, canonicalPhysicalPort } = request.config.get(directorySettings);
  const physical = canonicalPhysicalPort ? request.connection.localPort : 0;
  const configured = request.identity.port;
  if (canonicalName === 'on') return configured || physical || defaultPortOf(request.scheme);
  return request.port ?? (physical || configured || defaultPortOf(request.scheme));
}

/** The absolute URL of an encoded path on this server. */
export function selfUrl(request: Request, path: Bytes): Bytes {
  const { scheme, serverName, serverPort: port } = request;
  return `${scheme}://${bracketed(serverName)}${port === defaultPortOf(scheme) ? '' : `:${port}`}${path}`;
}
