// What scripts answered along a past chain of redirects, from the request list.
import type { Recall } from '../../redirects/chain.ts';
import { toBytes } from '../../text/bytes.ts';
import { Table } from '../../text/table.ts';
import type { HeaderList, RequestEntry } from '../model/activity.ts';

/** A browser follows at once, so a later request for the same URL is another visit. */
const MOST_PAUSE_MS = 5000;

export function toTable(headers: HeaderList): Table {
  const table = new Table();
  for (const [name, value] of headers) table.add(name, toBytes(value));
  return table;
}

/** `entries` are oldest first, and the chain starts with the one that has this id. Each is used once. */
export function recallFrom(entries: readonly RequestEntry[], id: number): Recall {
  let rest = entries.filter((entry) => entry.id >= id);
  let [last] = rest;
  return ({ url, method }) => {
    if (!last) return undefined;
    const { client, time, milliseconds } = last;
    const latest = time + milliseconds + MOST_PAUSE_MS;
    const entry = rest.find(
      (each) => toBytes(each.url) === url && each.method === method && each.client === client && each.time <= latest,
    );
    if (!entry) return undefined;
    last = entry;
    rest = rest.slice(rest.indexOf(entry) + 1);
    return { status: entry.status, headers: toTable(entry.responseHeaders) };
  };
}
