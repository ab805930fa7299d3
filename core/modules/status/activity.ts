// What the server is doing and has done, counted for the status page.
import type { Delivery } from '../../http/exchange.ts';
import type { Request } from '../../request/request.ts';
import type { Runtime } from '../../request/runtime.ts';
import type { State } from '../../request/store.ts';
import type { Visit } from '../../request/visit.ts';
import type { Bytes } from '../../text/bytes.ts';
import { statusSettings } from '../status-settings.ts';

const RECENT_REQUESTS = 20;

export interface Summary {
  readonly client: string;
  readonly host: Bytes;
  readonly line: Bytes;
  readonly durationMs: number;
  /** Missing while the request is under way. */
  readonly status?: number;
  readonly bytes?: number;
}

export interface Activity {
  readonly active: Map<Visit, Request>;
  /** A ring, in which `accesses` gives the next place. */
  readonly recent: Summary[];
  accesses: number;
  bytes: number;
  durationMs: number;
}

export const activity: State<Activity, Runtime> = {
  create: () => ({ active: new Map(), recent: [], accesses: 0, bytes: 0, durationMs: 0 }),
};

export const isExtended = ({ configuration }: Request): boolean =>
  configuration.main.config.get(statusSettings).extendedStatus;

export const summaryOf = (request: Request, delivery?: Delivery): Summary => ({
  client: request.clientAddress,
  host: request.host.name,
  line: request.exchange.head.line,
  durationMs: Math.round(request.visit.elapsedMs),
  status: delivery && request.response.status,
  bytes: delivery?.bodyBytes,
});

export function noteStart(request: Request): undefined {
  if (!request.trace) request.runtime.services.get(activity).active.set(request.visit, request);
}

export function noteEnd(request: Request, delivery: Delivery): void {
  const counts = request.runtime.services.get(activity);
  counts.active.delete(request.visit);
  if (!isExtended(request)) return;
  const summary = summaryOf(request, delivery);
  counts.recent[counts.accesses++ % RECENT_REQUESTS] = summary;
  counts.bytes += delivery.bodyBytes;
  counts.durationMs += summary.durationMs;
}

export function newestFirst({ recent, accesses }: Activity): Summary[] {
  const next = accesses % RECENT_REQUESTS;
  return [...recent.slice(next), ...recent.slice(0, next)].reverse();
}
