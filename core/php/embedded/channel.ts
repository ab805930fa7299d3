// What the embedded PHP's two threads share. A script that computes blocks the main one, so the attendant does whatever
// can't wait for that: it talks to the server, and keeps the time.
import type { NetConnectOpts } from 'node:net';
import type { MessagePort } from 'node:worker_threads';
import type { DatabaseAccess } from '../../request/local-services.ts';
import type { Bytes } from '../../text/bytes.ts';

/** The process's one argument, as JSON. */
export interface EmbeddedSetup {
  /** A socket, or 127.0.0.1:PORT. */
  readonly address: string;
  readonly iniFolder: string | undefined;
  /** These follow php.ini. */
  readonly iniLines: readonly string[];
  readonly localAuthority: string | undefined;
  readonly database: Pick<DatabaseAccess, 'socket' | 'port' | 'expectedPorts'> | undefined;
}

export interface AttendantSetup {
  readonly address: string;
  readonly cells: Int32Array;
}

/** The places in `cells`, which both threads see at once. */
export const CELL = {
  /** How many bytes of output have yet to reach the server. */
  backlog: 0,
  /** 1 once the running script's connection has closed. */
  clientLeft: 1,
  /** Counts what has arrived on the blocking sockets. */
  arrivals: 2,
  /** 1 while the script waits for one of them. */
  blocked: 3,
} as const;

/** Beyond this, a script waits for its client. */
export const MAX_BACKLOG = 1 << 20;

/** The global function that the attendant has the main thread run when an alarm is due. */
export const ALARM_FUNCTION = 'roostAlarm';

export type ToAttendant =
  | { readonly kind: 'ready' | 'ended' | 'pong' }
  | { readonly kind: 'record'; readonly type: number; readonly content: Uint8Array }
  /** Bytes go both ways over `port`, and `null` for the end. */
  | { readonly kind: 'connect'; readonly to: NetConnectOpts; readonly port: MessagePort }
  /** Replaces the last one. 0 sets none. */
  | { readonly kind: 'alarm'; readonly afterMs: number };

export type ToMain =
  { readonly kind: 'ping' } | { readonly kind: 'run'; readonly params: Map<Bytes, Bytes>; readonly body: Uint8Array };

export type Tell<Message> = (message: Message) => void;
