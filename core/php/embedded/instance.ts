// PHP's WebAssembly instance, for the two things that its library gives no way to: timers, and the status line.
import fs from 'node:fs';
import type { Bytes } from '../../text/bytes.ts';
import { die } from './die.ts';
import type { TimeLimit } from './time-limit.ts';

interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
  readonly sapi_globals: { readonly value: number };
  readonly __stack_pointer: { value: number };
  readonly _emscripten_timeout: (timer: number, now: number) => void;
}

/** A function that calls no other keeps up to 128 bytes below the stack's end. */
const RED_ZONE = 256;
/** `sapi_globals` has the response's status within this many words, and its status line three words further on. */
const SEARCHED_WORDS = 96;

export class Instance {
  private readonly file: string;
  private readonly limit: TimeLimit;
  private exports: Exports | undefined;

  constructor(file: string, limit: TimeLimit) {
    this.file = file;
    this.limit = limit;
  }

  async instantiate(imports: WebAssembly.Imports): Promise<WebAssembly.Instantiated> {
    Object.assign(imports.env ?? {}, {
      _setitimer_js: (timer: number, limitMs: number) => {
        this.limit.set(limitMs, () => this.signal(timer));
        return 0;
      },
    });
    const made = await WebAssembly.instantiate(fs.readFileSync(this.file), imports);
    this.exports = made.instance.exports as Exports;
    return made;
  }

  /** The words after the status, if the script gave any, as in header('HTTP/1.1 419 Page Expired'). */
  reasonFor(status: number): Bytes | undefined {
    if (!this.exports) return undefined;
    const { buffer } = this.exports.memory;
    const words = new Uint32Array(buffer, this.exports.sapi_globals.value, SEARCHED_WORDS);
    for (let at = words.indexOf(status); at >= 0; at = words.indexOf(status, at + 1)) {
      const start = words[at + 3] ?? 0;
      const text = Buffer.from(buffer).toString('latin1', start, start + 256);
      const [, given, reason] = /^HTTP\/\S+ (\d+) ([^\0]+)/i.exec(text) ?? [];
      if (Number(given) === status) return reason;
    }
    return undefined;
  }

  /** Runs PHP's own handler, which has the script stop at its next step with the usual fatal error. */
  private signal(timer: number): void {
    if (!this.exports) return;
    const stack = this.exports.__stack_pointer;
    const end = stack.value;
    stack.value = end - RED_ZONE;
    try {
      this.exports._emscripten_timeout(timer, performance.now());
    } catch {
      // At the second signal, PHP gives up on a script that is stuck in one of its functions, and exits.
      die('a script that is out of time has not stopped');
    }
    stack.value = end;
  }
}
