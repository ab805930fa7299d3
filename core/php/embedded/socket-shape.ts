import { EventEmitter } from 'node:events';

/** Emscripten carries a program's TCP connections over WebSockets. This is what it needs of one. */
export abstract class SocketShape extends EventEmitter {
  readonly CONNECTING = 0;
  readonly OPEN = 1;
  readonly CLOSING = 2;
  readonly CLOSED = 3;
  readyState = 0;

  abstract send(data: ArrayBuffer): void;

  abstract close(): void;

  abstract setSocketOpt(): void;

  addEventListener(event: string, listener: () => void): void {
    this.on(event, listener);
  }

  removeEventListener(event: string, listener: () => void): void {
    this.off(event, listener);
  }
}
