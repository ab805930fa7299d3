// The key=value words that may follow a backend's or a balancer's URL.
import { tellNoEffect } from '../../config/inert.ts';
import type { Line } from '../../config/line.ts';
import type { WorkerOptions } from '../../gateway/backend/target.ts';
import type { Bytes } from '../../text/bytes.ts';
import { numberAtStart, parseDuration, secondsForTimer } from '../../text/numbers.ts';

/** Gives nothing for a value that it doesn't take. */
type Parameter = readonly [expected: string, read: (value: Bytes) => WorkerOptions | undefined];

const checked = (expected: string, allows: (value: Bytes) => boolean): Parameter => [
  expected,
  (value) => (allows(value) ? {} : undefined),
];

const onOff = (set: (on: boolean) => WorkerOptions): Parameter => [
  'On or Off',
  (value) => (/^(?:on|off)$/i.test(value) ? set(value.toLowerCase() === 'on') : undefined),
];

const time = (set: (ms: number) => WorkerOptions, unit: 's' | 'ms' = 's'): Parameter => [
  'a time above 0',
  (value) => {
    const ms = parseDuration(value, unit);
    return ms ? set(ms) : undefined;
  },
];

const number = (
  expected: string,
  allows: (value: number) => boolean,
  set?: (value: number) => WorkerOptions,
): Parameter => [
  expected,
  (text) => {
    const value = numberAtStart(text);
    return allows(value) ? (set?.(value) ?? {}) : undefined;
  },
];

const count = (set?: (value: number) => WorkerOptions): Parameter => number('0 or more', (value) => value >= 0, set);
const bufferSize = number('0, or 512 or more', (value) => value === 0 || value >= 512);
const anything = checked('any text', () => true);
const anySwitch = onOff(() => ({}));

function status(value: Bytes): WorkerOptions | undefined {
  if (!/^[-+DSIRHENC]*$/i.test(value)) return undefined;
  const set = value.replace(/-[^+]*/g, '');
  return { disabled: /[DSE]/i.test(set), ignoresErrors: /I/i.test(set) };
}

const tableOf = (parameters: Record<string, Parameter>): ReadonlyMap<string, Parameter> =>
  new Map(Object.entries(parameters));

/** Those that give no options tune what Roost doesn't have, or matter only in a balancer. */
const OF_WORKERS = tableOf({
  acquire: time((acquireMs) => ({ acquireMs }), 'ms'),
  addressttl: checked('a time, or -1', (value) => value === '-1' || parseDuration(value) !== undefined),
  connectiontimeout: time((connectTimeoutMs) => ({ connectTimeoutMs })),
  disablereuse: onOff((on) => ({ reuse: !on })),
  enablereuse: onOff((reuse) => ({ reuse })),
  flusher: anything,
  flushpackets: checked('On, Off or Auto', (value) => /^(?:on|off|auto)$/i.test(value)),
  flushwait: number('0 to 1000', (value) => value >= 0 && value <= 1000),
  iobuffersize: bufferSize,
  keepalive: onOff((tcpKeepAlive) => ({ tcpKeepAlive })),
  lbset: number('0 to 99', (value) => value >= 0 && value <= 99),
  loadfactor: checked('1 to 100', (value) => parseFloat(value) >= 1 && parseFloat(value) <= 100),
  max: count((max) => ({ max: max || undefined })),
  min: count(),
  ping: checked('a time', (value) => Boolean(parseDuration(value.replace(/^-/, '')))),
  receivebuffersize: bufferSize,
  redirect: anything,
  responsefieldsize: count((size) => ({ maxFieldSize: size || undefined })),
  retry: count((seconds) => ({ retryMs: seconds * 1000 })),
  route: anything,
  secret: anything,
  smax: count(),
  status: ['letters out of DSIRHEN, each after + or -', status],
  // Unlike the other times, this one has no unit: to Apache, 500ms is 500 seconds.
  timeout: number(
    '1 or more',
    (value) => value >= 1,
    (seconds) => ({ timeoutMs: secondsForTimer(seconds) }),
  ),
  ttl: number(
    '1 or more',
    (value) => value >= 1,
    (seconds) => ({ ttlMs: seconds * 1000 }),
  ),
  upgrade: ['a protocol', (upgrade) => ({ upgrade })],
});

const UNTUNED = { reason: 'Its proxy has no such setting.' };

const OF_BALANCERS = tableOf({
  failonstatus: checked('statuses with commas between them', (value) =>
    value.split(',').every((word) => word === '' || (numberAtStart(word) >= 100 && numberAtStart(word) < 600)),
  ),
  failontimeout: anySwitch,
  forcerecovery: anySwitch,
  growth: number('1 to 100', (value) => value >= 1 && value <= 100),
  lbmethod: checked('a method from an lbmethod module, of which Roost has none', () => false),
  maxattempts: count(),
  nofailover: anySwitch,
  nonce: checked('at most 36 characters', (value) => value.length <= 36),
  scolonpathdelim: anySwitch,
  stickysession: anything,
  stickysessionsep: checked('one character, or Off', (value) => /^(?:.|off)$/is.test(value)),
  timeout: number('1 or more', (value) => value >= 1),
});

function parse(
  line: Line,
  words: readonly Bytes[],
  known: ReadonlyMap<string, Parameter>,
  owner: string,
): WorkerOptions {
  const options: WorkerOptions = {};
  for (const word of words) {
    const [, key = '', value = ''] =
      /^([^=]*)=(.*)$/s.exec(word) ?? line.fail(`${line.name} expects key=value, not "${word}".`);
    const [expected, read] = known.get(key.toLowerCase()) ?? line.fail(`A ${owner} has no parameter "${key}".`);
    const given = read(value) ?? line.fail(`The parameter ${key} takes ${expected}, not "${value}".`);
    if (Object.keys(given).length === 0) tellNoEffect(line, `${key}=`, UNTUNED);
    Object.assign(options, given);
  }
  return options;
}

export const workerParameters = (line: Line, words: readonly Bytes[]): WorkerOptions =>
  parse(line, words, OF_WORKERS, 'backend');

export const checkBalancerParameters = (line: Line, words: readonly Bytes[]): void =>
  void parse(line, words, OF_BALANCERS, 'balancer');
