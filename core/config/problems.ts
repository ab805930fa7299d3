import type { Bytes } from '../text/bytes.ts';

/** Where a value was written. */
export interface Origin {
  readonly file: Bytes;
  readonly line: number;
  /** For a line that stands in no file: what made it. */
  readonly via?: Bytes;
}

export const describeOrigin = ({ file, line }: Origin): Bytes => `line ${String(line)} of ${file}`;

/** Something that the reader accepted, and that the user should know about. */
export interface ConfigWarning {
  readonly message: Bytes;
  readonly origin: Origin | undefined;
  /** Set when Roost reads the file as it was meant, and a real Apache won't. */
  readonly breaksApache?: boolean;
  /** Set when Apache would not start on this machine, for want of something that Roost does without. */
  readonly stopsApache?: boolean;
  /** Apache's log code, where it warns too. */
  readonly code?: string;
}

/** A configuration that can't be used. */
export class ConfigError extends Error {
  readonly origin: Origin | undefined;
  /** The module that is off, when switching it on is the fix. */
  readonly missingModule: string | undefined;

  constructor(message: Bytes, origin?: Origin, missingModule?: string) {
    super(message);
    this.origin = origin;
    this.missingModule = missingModule;
  }

  /** The message with its place, in the form that people know from Apache. */
  get report(): Bytes {
    const { origin, message } = this;
    if (!origin) return message;
    return `Syntax error on ${describeOrigin(origin)}:\n${message}${origin.via ? `\n${origin.via}` : ''}`;
  }
}

/** An included file that can't be read. The origin is the line that includes it. */
export class UnreadableInclude extends ConfigError {
  readonly path: Bytes;

  constructor(path: Bytes, reason: Bytes, origin: Origin) {
    super(`${path} can't be read: ${reason}.`, origin);
    this.path = path;
  }
}
