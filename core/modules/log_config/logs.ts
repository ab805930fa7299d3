// Which logs a virtual host writes to, and in which formats.
import { defineSettings } from '../../config/settings.ts';
import type { Delivery } from '../../http/exchange.ts';
import type { LogTarget } from '../../log/target.ts';
import type { Configuration } from '../../request/configuration.ts';
import type { VirtualHost } from '../../request/hosts/virtual-host.ts';
import { statusForException } from '../../request/pipeline/handling.ts';
import { alongWith, type Request, type Waitable } from '../../request/request.ts';
import type { State } from '../../request/store.ts';
import { lowerCase, type Bytes } from '../../text/bytes.ts';
import type { Format } from './format.ts';

/** Whether the text is a nickname shows only once all lines are read, so it is compiled as a format either way. */
export interface WrittenFormat {
  readonly text: Bytes;
  readonly compiled: Format;
}

export interface DeclaredLog {
  readonly target: LogTarget;
  readonly format: WrittenFormat;
  /** For TransferLog: `format` applies only if no LogFormat has set a default. */
  readonly takesDefault: boolean;
  readonly isGlobal: boolean;
  readonly condition: ((request: Waitable) => boolean) | undefined;
}

interface LogSettings {
  logs: DeclaredLog[];
  /** By nickname, in lower case. */
  formats: Map<Bytes, Format>;
  defaultFormat: WrittenFormat | undefined;
}

export const logSettings = defineSettings<LogSettings>(
  { logs: [], formats: new Map(), defaultFormat: undefined },
  (inherited, own) => ({
    logs: own.logs ? [...own.logs, ...inherited.logs.filter((log) => log.isGlobal)] : inherited.logs,
    formats: new Map([...inherited.formats, ...(own.formats ?? [])]),
    defaultFormat: own.defaultFormat ?? inherited.defaultFormat,
  }),
);

export const bufferSettings = defineSettings({ isOn: false });

interface Log extends Pick<DeclaredLog, 'target' | 'condition'> {
  readonly format: Format;
  readonly isBuffered: boolean;
}

function logsOf(host: VirtualHost, main: VirtualHost): Log[] {
  const own = host.config.get(logSettings);
  const { logs, defaultFormat } = own;
  const inherited = main.config.get(logSettings);
  const isBuffered = main.config.get(bufferSettings).isOn;
  return logs.map((log) => {
    const { target, condition, format, takesDefault } = log;
    const { formats } = inherited.logs.includes(log) && !takesDefault ? inherited : own;
    const { text, compiled } = (takesDefault ? defaultFormat : undefined) ?? format;
    return { target, condition, isBuffered, format: formats.get(lowerCase(text)) ?? compiled };
  });
}

const hostLogs: State<Map<VirtualHost, Log[]>, Configuration> = {
  create: ({ main, hosts }) => new Map([main, ...hosts].map((host) => [host, logsOf(host, main)])),
};

export const targetsOf = ({ state }: Configuration): LogTarget[] =>
  [...state.get(hostLogs).values()].flat().map((log) => log.target);

function writeLine({ target, condition, format, isBuffered }: Log, request: Waitable, delivery: Delivery): void {
  // A condition sees the request as it was before any internal redirect.
  if (condition?.(alongWith(request, request.initial)) === false) return;
  const { logs } = request.runtime;
  if (isBuffered) logs.writeBuffered(target, format(request, delivery));
  else logs.write(target, format(request, delivery));
}

export function writeLogs(request: Request, delivery: Delivery): void {
  for (const log of request.configuration.state.get(hostLogs).get(request.host) ?? []) {
    // %h may have to wait for DNS.
    const written = request.settle((request) => writeLine(log, request, delivery));
    if (written instanceof Promise) written.catch((error: unknown) => statusForException(request, error));
  }
}
