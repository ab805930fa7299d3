// What runs beside the server for its scripts. It belongs to the server's host, and a site asks for it by name.
import { defineSettings } from '../config/settings.ts';

/** How a site's scripts reach its database. Strings are text here, not Bytes. */
export interface DatabaseAccess {
  /** Only this user can reach it, and so it takes any user and password. On Windows it is a named pipe. */
  readonly socket: string;
  /** Of 127.0.0.1, for a program that can't use the socket. It takes `user` and `password`. */
  readonly port: number;
  readonly user: string;
  readonly password: string;
  /** The ports of this machine at which the project expects its database. */
  readonly expectedPorts: readonly number[];
  /** To put in the place of the project's own. */
  readonly variables: Readonly<Record<string, string>>;
}

export interface LocalServices {
  /** Starts no database: the first connection does. */
  database(name: string): Promise<DatabaseAccess>;
}

export const serviceSettings = defineSettings<{ database: string | undefined }>({ database: undefined });

export const isServersOwn = (name: string): boolean =>
  /^(?:mysql|sys|information_schema|performance_schema)$/i.test(name);

export const DATABASE_NAME_RULE =
  "A database's name is up to 64 letters, digits, hyphens and underscores, and not one of the server's own.";

export const isDatabaseName = (name: string): boolean => /^\w[\w-]{0,63}$/.test(name) && !isServersOwn(name);
