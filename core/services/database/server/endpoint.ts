// How a running server is reached. It is kept in a file, for another Roost that needs the same server.
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import type { Connection, ConnectionOptions } from 'mysql2/promise';
import * as v from 'valibot';
import { systemCode } from '../../../platform/system-error.ts';
import { replaceFile } from '../replace-file.ts';

const schema = v.object({
  address: v.union([v.object({ path: v.string() }), v.object({ host: v.string(), port: v.number() })]),
  /** The administrator's, which is new at each start. */
  password: v.string(),
  /** On a port, MySQL takes a password only sealed with the key in this file. MariaDB has none. */
  keyFile: v.string(),
});

export type Endpoint = v.InferOutput<typeof schema>;
export type Address = Endpoint['address'];

/** `.ht` keeps it from being served, should a site's folder hold the workspace. */
const fileIn = (folder: string): string => path.join(folder, '.ht-server.json');

export const writeEndpoint = (folder: string, endpoint: Endpoint): Promise<void> =>
  replaceFile(fileIn(folder), JSON.stringify(endpoint));

export const readEndpoint = (folder: string): Promise<Endpoint | undefined> =>
  readFile(fileIn(folder), 'utf8')
    .then((text) => v.parse(schema, JSON.parse(text)))
    .catch(() => undefined);

/** Nothing listens there. */
export const isGone = (error: unknown): boolean => ['ECONNREFUSED', 'ENOENT'].includes(systemCode(error) ?? '');

export const isCutOff = (error: unknown): boolean =>
  ['ECONNRESET', 'EPIPE', 'PROTOCOL_CONNECTION_LOST'].includes(systemCode(error) ?? '');

/** As the administrator, unless the options name another user. */
export async function connectTo(
  { address, password, keyFile }: Endpoint,
  options: ConnectionOptions = {},
): Promise<Connection> {
  const { createConnection } = await import('mysql2/promise');
  const where =
    'path' in address
      ? { socketPath: address.path }
      : { ...address, serverPublicKey: await readFile(keyFile, 'utf8').catch(() => undefined) };
  const connection = await createConnection({ ...where, user: 'root', password, connectTimeout: 60_000, ...options });
  // A server that dies between two statements fails the next one.
  return connection.on('error', () => undefined);
}

export async function using<T>(opening: Promise<Connection>, work: (connection: Connection) => Promise<T>): Promise<T> {
  const connection = await opening;
  try {
    return await work(connection);
  } finally {
    await connection.end().catch(() => connection.destroy());
  }
}
