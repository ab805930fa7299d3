// What PHP sends as FastCGI's error stream: its own messages, and the prelude's.
import type { LogLevel } from '../../log/levels.ts';
import { serviceSettings } from '../../request/local-services.ts';
import type { Request } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';
import { adviceOnDatabase } from '../../php/database.ts';
import { adviceOnExtension } from '../../php/missing-extensions.ts';
import { SCRIPT_EVENTS, type ScriptEvent } from '../../php/prelude.ts';

/** The levels that mod_php logs at. What a script passes to error_log() is a notice. */
function levelOf(message: Bytes): LogLevel {
  if (/^PHP (?:(?:Recoverable f|F)atal|Parse) error:|^Fatal error: Maximum execution time/.test(message))
    return 'error';
  return message.startsWith('PHP Warning:') ? 'warn' : 'notice';
}

/** PHP-FPM marks each message, and the others end it. */
function messagesIn(text: Bytes): Bytes[] {
  const parts = text.includes('PHP message: ')
    ? text.split(/(?:; )?PHP message: /)
    : text.split(/\n(?!Stack trace:|#\d|\s|Next )/);
  return parts.map((part) => part.replace(/[\r\n]+$/, '')).filter(Boolean);
}

const fromHex = (hex = ''): Bytes => Buffer.from(hex, 'hex').toString('latin1');

export interface Listener {
  /** Starts the messages in which the prelude reports events, apache_setenv() and apache_note(). */
  readonly mark: string;
  readonly isEmbedded: boolean;
  readonly onEvent: (event: ScriptEvent, detail: Bytes) => void;
}

export function takeMessages(request: Request, text: Bytes, { mark, isEmbedded, onEvent }: Listener): void {
  for (const message of messagesIn(text)) {
    if (message.startsWith(mark)) {
      const [, table, name, value] = message.split(' ');
      const event = SCRIPT_EVENTS.find((known) => table === 'event' && known === fromHex(name));
      if (event) onEvent(event, fromHex(value));
      else (table === 'env' ? request.env : request.notes).set(fromHex(name), fromHex(value));
      continue;
    }
    const level = levelOf(message);
    const advice =
      (isEmbedded && level !== 'notice' ? adviceOnExtension(message) : undefined) ??
      (request.config.get(serviceSettings).database === undefined ? undefined : adviceOnDatabase(message));
    request.log('php', level, undefined, advice ? message.replace(/$/m, ` ${advice}`) : message);
  }
}
