// Serves one client, over whatever carries its messages. Nothing that it sends gets past here unchecked.
import * as v from 'valibot';
import { fail, toFailure } from '../workspace/failure-error.ts';
import type { ControlApi, Controller, HostMessage } from './api.ts';
import { CALLS, EVENTS, type CallInput, type CallName } from './calls/table.ts';

const clientMessage = v.variant('type', [
  v.object({ type: v.literal('call'), id: v.number(), name: v.string(), params: v.optional(v.unknown()) }),
  v.object({ type: v.picklist(['subscribe', 'unsubscribe']), event: v.string() }),
]);

const isIn = <Table extends object>(table: Table, name: PropertyKey): name is keyof Table => Object.hasOwn(table, name);

function checkedCall<Name extends CallName>(
  api: { readonly [Each in Name]: (params: CallInput<Each>) => Promise<unknown> },
  name: Name,
  params: unknown,
): Promise<unknown> {
  const schema: v.GenericSchema<unknown, CallInput<Name>> = CALLS[name].schema;
  // The library asks only about issues that the schema doesn't word itself, and its wording doesn't name the field.
  const unworded = new Set<unknown>();
  const result = v.safeParse(schema, params, { message: (issue) => (unworded.add(issue), issue.message) });
  if (result.success) return api[name](result.output);
  const [issue] = result.issues;
  const { message, path = [] } = issue;
  const [outer, inner] = path.map(({ key }) => String(key));
  const field = outer === 'changes' ? (inner ?? outer) : outer;
  return fail('bad-input', field !== undefined && unworded.has(issue) ? `${field}: ${message}` : message, { field });
}

async function dispatch(api: ControlApi, name: string, params: unknown): Promise<unknown> {
  if (isIn(CALLS, name)) return checkedCall(api, name, params);
  fail('not-found', `There is no call named ${JSON.stringify(name)}. Is a different version of Roost running?`);
}

export interface Session {
  /** Takes anything. What isn't a `ClientMessage` has no id to answer to, and is dropped. */
  receive(message: unknown): void;
  close(): void;
}

export function openSession({ api, subscribe }: Controller, post: (message: HostMessage) => void): Session {
  const subscriptions = new Map<string, () => void>();
  let isOpen = true;
  const send = (message: HostMessage): void => {
    if (isOpen) post(message);
  };
  return {
    receive(received) {
      if (!isOpen || !v.is(clientMessage, received)) return;
      if (received.type === 'call') {
        const { id, name, params } = received;
        dispatch(api, name, params).then(
          (result) => send({ type: 'result', id, result }),
          (error: unknown) => send({ type: 'failure', id, failure: toFailure(error) }),
        );
        return;
      }
      const { type, event } = received;
      if (type === 'subscribe' && isIn(EVENTS, event) && !subscriptions.has(event)) {
        subscriptions.set(
          event,
          subscribe(event, (data) => send({ type: 'event', event, data })),
        );
      } else if (type === 'unsubscribe') {
        subscriptions.get(event)?.();
        subscriptions.delete(event);
      }
    },
    close() {
      isOpen = false;
      for (const unsubscribe of subscriptions.values()) unsubscribe();
    },
  };
}
