// Compiles a log format into a function that writes one line.
import type { Line } from '../../config/line.ts';
import type { Delivery } from '../../http/exchange.ts';
import { logItems, type LogValue } from '../../request/log-items.ts';
import { alongWith, type Waitable } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';

export type Format = (request: Waitable, delivery: Delivery) => Bytes;

const ITEM = /%%|%((?:[!<>,\d]|\{[^}]*\}?)*)(\^..|.?)/gs;

/** These describe what the client asked for; all others describe the last internal redirect. */
const OF_THE_ORIGINAL = ['s', 'U', 'T', 'D', 'r', 'R'];

const ESCAPES: Record<string, string> = { '\\\\': '\\', '\\n': '\n', '\\r': '\r', '\\t': '\t' };

const literal = (text: Bytes): Bytes => text.replace(/\\[\\nrt]/g, (escape) => ESCAPES[escape] ?? escape);

function compileItem(line: Line, modifiers: Bytes, tag: Bytes): LogValue {
  const compile = line.reading.modules.extensions(logItems).find((items) => tag in items)?.[tag];
  if (!compile) line.fail(tag ? `%${tag} is not an item of a log format.` : 'The log format ends inside a % item.');
  const read = compile(/.*\{([^}]*)\}/s.exec(modifiers)?.[1] ?? '', line);
  const flags = modifiers.replace(/\{[^}]*\}/g, ' ');
  const original = /[<>]/.test(flags) ? /<[^>]*$/.test(flags) : OF_THE_ORIGINAL.includes(tag);
  const value: LogValue = original ? (request, delivery) => read(alongWith(request, request.initial), delivery) : read;
  const statuses = flags.match(/\d+/g)?.map(Number);
  if (!statuses) return value;
  const wanted = flags.split('!').length % 2 === 1;
  return (request, delivery) =>
    statuses.includes(request.response.status) === wanted ? value(request, delivery) : undefined;
}

export function compileFormat(line: Line, text: Bytes): Format {
  const parts: { before: Bytes; value: LogValue }[] = [];
  let end = 0;
  for (const { 0: whole, 1: modifiers, 2: tag = '', index } of text.matchAll(ITEM)) {
    const value = modifiers === undefined ? (): Bytes => '%' : compileItem(line, modifiers, tag);
    parts.push({ before: literal(text.slice(end, index)), value });
    end = index + whole.length;
  }
  const tail = `${literal(text.slice(end))}\n`;
  return (request, delivery) => {
    let entry = '';
    for (const { before, value } of parts) entry += before + (value(request, delivery) ?? '-');
    return entry + tail;
  };
}
