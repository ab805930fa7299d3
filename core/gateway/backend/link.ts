import type { Socket } from 'node:net';

/** Reads one response from a link. */
export interface Receiver {
  data(chunk: Buffer): void;
  closed(error: Error | undefined): void;
}

/** A connection to a backend. Its listeners are set once, since it may carry thousands of requests. */
export class Link {
  readonly socket: Socket;
  receiver: Receiver | undefined;
  /** How many requests it has carried to their end. */
  uses = 0;
  idleSince = 0;
  private onRelease: ((reusable: boolean) => void) | undefined;
  private error: Error | undefined;

  constructor(socket: Socket) {
    this.socket = socket;
    socket.on('data', this.onData).on('close', this.onClose);
    socket.on('error', (error) => (this.error = error));
  }

  get isOpen(): boolean {
    return this.socket.writable && this.socket.readable;
  }

  /** Names who gets it back after the request. Without that, it is closed then. */
  lend(onRelease: (reusable: boolean) => void): this {
    this.onRelease = onRelease;
    return this;
  }

  release(reusable: boolean): void {
    const { onRelease } = this;
    this.receiver = this.onRelease = undefined;
    this.uses++;
    if (!reusable || !onRelease) this.socket.destroy();
    onRelease?.(reusable && this.isOpen);
  }

  /** Gives up the socket, paused, for another protocol. */
  detach(): Socket {
    this.onRelease?.(false);
    this.receiver = this.onRelease = undefined;
    return this.socket.off('data', this.onData).off('close', this.onClose).pause();
  }

  private readonly onData = (chunk: Buffer): void => {
    // Bytes that nobody asked for would be taken for the next response.
    if (this.receiver) this.receiver.data(chunk);
    else this.socket.destroy();
  };

  private readonly onClose = (): void => {
    this.receiver?.closed(this.error);
  };
}
