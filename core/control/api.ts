// The API as its callers see it, derived from the table in calls/. This file holds types only.
import type { Failure } from '../workspace/model/failure.ts';
import type { CallInput, CallName, CallResult, EventData, EventName } from './calls/table.ts';

export type { LogLevel } from '../log/levels.ts';
export type * from '../workspace/model/activity.ts';
export type * from '../workspace/model/configuration.ts';
export type * from '../workspace/model/database.ts';
export type * from '../workspace/model/failure.ts';
export type * from '../workspace/model/site.ts';
export type * from '../workspace/model/state.ts';
export type { CallName, CallResult, EventName };

export type CallParams<Name extends CallName> = undefined extends CallInput<Name> ? [] : [params: CallInput<Name>];

/** Through a client, a failed call rejects with a `FailureError`. */
export type ControlApi = { readonly [Name in CallName]: (...params: CallParams<Name>) => Promise<CallResult<Name>> };

/**
 * Returns the function that ends the subscription. Streams cost nothing until somebody subscribes. Subscribe first and
 * then ask for the past, dropping repeated ids.
 */
export type Subscribe = <Name extends EventName>(event: Name, listener: (data: EventData<Name>) => void) => () => void;

/** A workspace to control, in this process or in another. */
export interface Controller {
  readonly api: ControlApi;
  readonly subscribe: Subscribe;
}

// The wire format, the same over Electron's IPC (as objects) and over the WebSocket (as JSON text).

export type ClientMessage =
  | { readonly type: 'call'; readonly id: number; readonly name: CallName; readonly params?: unknown }
  | { readonly type: 'subscribe' | 'unsubscribe'; readonly event: EventName };

export type HostMessage =
  | { readonly type: 'result'; readonly id: number; readonly result?: unknown }
  | { readonly type: 'failure'; readonly id: number; readonly failure: Failure }
  | { readonly type: 'event'; readonly event: EventName; readonly data: unknown };
