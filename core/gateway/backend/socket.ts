import { Socket } from 'node:net';

/**
 * Node's own values. Its constructor copies its options and then adds these, and adding to such a copy makes V8 build new
 * object shapes every time. That costs a tenth of a small request to PHP-FPM, which has a socket to itself.
 */
const STREAM_OPTIONS = { allowHalfOpen: false, emitClose: false, autoDestroy: true, decodeStrings: false };

/** A socket that has yet to connect. */
export const createSocket = (): Socket => new Socket(STREAM_OPTIONS);
