// Rehearses the request that a browser would send for a URL.
import { PassThrough } from 'node:stream';
import { TLSSocket } from 'node:tls';
import { ASKED_AT } from '../live/settings.ts';
import type { Configuration } from '../request/configuration.ts';
import { explain, type Rehearsal } from '../request/pipeline/explain.ts';
import type { Runtime } from '../request/runtime.ts';
import { bracketed } from '../text/address.ts';
import type { Bytes } from '../text/bytes.ts';
import type { Table } from '../text/table.ts';
import { connectionTo, speaksTls, type Landing } from './routes.ts';

export interface Browser {
  readonly configuration: Configuration;
  readonly runtime: Runtime;
  /** This machine, if not given. */
  readonly client?: string;
}

export interface Asking {
  /** Whole, and spelt as it is to be sent. */
  readonly url: Bytes;
  readonly method: Bytes;
  readonly headers: Table;
  readonly landing: Landing;
}

export function partsOf(url: Bytes): Record<'origin' | 'authority' | 'target' | 'path', Bytes> {
  const [, origin = '', authority = '', target = ''] = /^(\w+:\/\/([^/]*))(.*)$/s.exec(url) ?? [];
  return { origin, authority, target, path: target.replace(/[?#].*/s, '') };
}

/** Stands for an encrypted connection on which the client named a host. Nothing is ever sent over it. */
const idleTlsSocket = (servername: string): TLSSocket =>
  Object.assign(new TLSSocket(new PassThrough()), { servername });

export async function ask({ configuration, runtime, client }: Browser, asking: Asking): Promise<Rehearsal> {
  const { method } = asking;
  const { port, standIn } = asking.landing;
  const { origin, authority, target } = partsOf(asking.url);
  const host = standIn ? `${bracketed(standIn.name)}:${port}` : authority;
  const headers = asking.headers.clone();
  if (standIn) headers.set(ASKED_AT, origin);
  if (standIn || !headers.has('Host')) headers.set('Host', host);
  const head = { line: `${method} ${target} HTTP/1.1`, method, target, protocol: 'HTTP/1.1', version: 1001, headers };
  const tls = speaksTls(configuration, port) ? idleTlsSocket(host.replace(/:\d+$/, '').toLowerCase()) : undefined;
  try {
    return await explain(configuration, runtime, { ...connectionTo(port, client), tls }, head);
  } finally {
    tls?.destroy();
  }
}
