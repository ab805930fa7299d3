// The one API that the window, the tray and the command line call. Each call takes one object, or nothing.
// A call that changes the configuration returns once the change is live; if it fails, nothing has changed.
import type { Channel } from '../../workspace/channel.ts';
import { activityCalls } from './activity.ts';
import type { Call, Parts } from './call.ts';
import { configurationCalls } from './configuration.ts';
import { databaseCalls } from './databases.ts';
import { serverCalls } from './server.ts';
import { siteCalls } from './sites.ts';

const calls = { ...serverCalls, ...siteCalls, ...configurationCalls, ...activityCalls, ...databaseCalls };

const events = {
  state: ({ workspace }: Parts) => workspace.stateChanged,
  /** The whole list, whenever it differs. */
  sites: ({ sites }: Parts) => sites.changed,
  /** Configuration files that changed on disk, whoever wrote them. Modules and settings may differ too. */
  files: ({ workspace }: Parts) => workspace.filesChanged,
  /** Sites whose old address a change has just made their live address. */
  addressesKept: ({ workspace }: Parts) => workspace.addressesKept,
  /** New lines, in batches. */
  log: ({ logs }: Parts) => logs.lines,
  /** New requests, in batches. Under heavy load, only the newest of each batch. */
  requests: ({ workspace }: Parts) => workspace.requests,
  /** The status of the database's server. */
  database: ({ workspace }: Parts) => workspace.databases.statusChanged,
  /** Of an import or a restore. */
  databaseProgress: ({ workspace }: Parts) => workspace.databases.progress,
  /** The button on one of the server's pages asks the window to explain a URL. */
  show: ({ workspace }: Parts) => workspace.urlsToShow,
};

export type CallName = keyof typeof calls;
export type CallInput<Name extends CallName> = Parameters<(typeof calls)[Name]['run']>[1];
export type CallResult<Name extends CallName> = Awaited<ReturnType<(typeof calls)[Name]['run']>>;
export type EventName = keyof typeof events;
export type EventData<Name extends EventName> = Parameters<ReturnType<(typeof events)[Name]>['emit']>[0];

// Typed name by name, so that the compiler pairs an entry with its own data where the name is a variable.
export const CALLS: { readonly [Name in CallName]: Call<CallInput<Name>, CallResult<Name>> } = calls;
export const EVENTS: { readonly [Name in EventName]: (parts: Parts) => Channel<EventData<Name>> } = events;
