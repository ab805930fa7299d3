// The API at the far end of a transport. The renderer runs this too, so it imports nothing from Node.
import { Channel } from '../workspace/channel.ts';
import { FailureError } from '../workspace/failure-error.ts';
import type {
  CallName,
  CallParams,
  CallResult,
  ClientMessage,
  ControlApi,
  EventName,
  HostMessage,
  Subscribe,
} from './api.ts';

export { LOG_LEVELS, reaches } from '../log/levels.ts';
export { FailureError };

export interface Client {
  /** Parameters must be plain data: Svelte's state proxies can't cross IPC. */
  readonly call: <Name extends CallName>(name: Name, ...params: CallParams<Name>) => Promise<CallResult<Name>>;
  readonly subscribe: Subscribe;
  receive(message: HostMessage): void;
  /** Fails the calls under way, and all later ones. */
  disconnect(): void;
}

interface Pending {
  resolve(result: unknown): void;
  reject(error: FailureError): void;
}

/** Every name is a call, except `then`, which would make it look like a promise. */
export const apiOver = (call: (name: CallName, params: never) => Promise<unknown>): ControlApi =>
  new Proxy({} as ControlApi, {
    get: (_, name: CallName | 'then') => (name === 'then' ? undefined : call.bind(undefined, name)),
  });

const gone = (): FailureError =>
  new FailureError({ code: 'not-running', message: 'Roost has closed. Start it again.' });

export function createClient(send: (message: ClientMessage) => void): Client {
  const pending = new Map<number, Pending>();
  const channels = new Map<EventName, Channel<unknown>>();
  let lastId = 0;
  let isConnected = true;

  // Here the wire's untyped data takes the API's types: the host is the same program, and answers as they say.
  const call: Client['call'] = (name, ...[params]) =>
    new Promise((resolve, reject) => {
      if (!isConnected) throw gone();
      pending.set(++lastId, { resolve, reject });
      send({ type: 'call', id: lastId, name, params });
    });

  const subscribe = (event: EventName, listener: (data: unknown) => void): (() => void) => {
    const channel =
      channels.get(event) ??
      new Channel<unknown>((wanted) => {
        if (isConnected) send({ type: wanted ? 'subscribe' : 'unsubscribe', event });
      });
    channels.set(event, channel);
    return channel.subscribe(listener);
  };

  return {
    call,
    subscribe: subscribe as Subscribe,
    receive(message) {
      if (message.type === 'event') return channels.get(message.event)?.emit(message.data);
      const waiting = pending.get(message.id);
      pending.delete(message.id);
      if (message.type === 'result') waiting?.resolve(message.result);
      else waiting?.reject(new FailureError(message.failure));
    },
    disconnect() {
      isConnected = false;
      for (const waiting of pending.values()) waiting.reject(gone());
      pending.clear();
    },
  };
}
