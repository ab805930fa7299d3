// A header's value: text with % formats, or an expression.
import { performance } from 'node:perf_hooks';
import type { Line } from '../../config/line.ts';
import { inMicroseconds } from '../../log/clock.ts';
import { loadAverages } from '../../platform/system.ts';
import { expressionFunctions } from '../../request/expressions/expression-library.ts';
import { parseStringExpression } from '../../request/expressions/expression.ts';
import type { Waitable } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';

export type Value = (request: Waitable) => Bytes;

type Format = (request: Waitable, name: Bytes) => Bytes;

const oneLine = (text: Bytes | undefined): Bytes => text?.replace(/\r\n|[\r\n]/g, ' ') ?? '(null)';

/** Roost has one thread where Apache counts busy workers, so this is the share of time that the thread has worked. */
const busyPercent = (): number => Math.round(performance.eventLoopUtilization().utilization * 100);

const loads = (): string[] => loadAverages().map((load) => load.toFixed(2));

function sslVariable(request: Waitable, name: Bytes): Bytes {
  const value = request.configuration.reading.modules.extension(expressionFunctions, 'ssl')?.(request, name);
  return oneLine(value === '' ? undefined : value);
}

const FORMATS: ReadonlyMap<Bytes, Format> = new Map(
  Object.entries<Format>({
    t: ({ visit }) => `t=${String(inMicroseconds(visit.startedAt))}`,
    D: ({ visit }) => `D=${String(inMicroseconds(visit.elapsedMs))}`,
    l: () => `l=${loads().join('/')}`,
    i: () => `i=${String(100 - busyPercent())}`,
    b: () => `b=${String(busyPercent())}`,
    e: ({ env }, name) => oneLine(env.get(name)),
    s: sslVariable,
  }),
);

const ESCAPES: Readonly<Record<string, Bytes>> = { '\\': '\\', r: '\r', n: '\n', t: '\t' };

function parsePart(line: Line, [text, name = '', letter]: RegExpMatchArray): Value | Bytes {
  if (text === '%' || text === '%%') return '%';
  if (letter === undefined) return text.replace(/\\([\\rnt])/g, (_, char: string) => ESCAPES[char] ?? char);
  if (letter === 't' || letter === 'D') line.reading.clock.useMicroseconds();
  if (letter === 'b' || letter === 'i')
    line.warn(`In Apache, %${letter} is a share of the workers. Roost has one thread, and gives a share of its time.`);
  const format = FORMATS.get(letter);
  if (format) return (request) => format(request, name);
  const advice = text.includes('{')
    ? 'Write %{NAME}e for an environment variable, or start the value with expr= for %{NAME}.'
    : 'Write %% for a percent sign.';
  return line.fail(`${line.name} doesn't know the format ${text}. ${advice}`);
}

export function parseValue(line: Line, source: Bytes): Value {
  if (source.startsWith('expr=')) {
    const expression = parseStringExpression(line, source.slice(5), { module: 'headers', failureCode: 'AH02557' });
    return (request) => expression.expand(request);
  }
  const parts = Array.from(source.matchAll(/[^%]+|%%|%(?:\{([^}]*)\}?)?(.?)/gs), (match) => parsePart(line, match));
  if (parts.every((part) => typeof part === 'string')) {
    const constant = parts.join('');
    return () => constant;
  }
  return (request) => parts.map((part) => (typeof part === 'string' ? part : part(request))).join('');
}
