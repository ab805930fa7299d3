import { anywhere, underFileInfo } from '../../config/directive.ts';
import type { Line } from '../../config/line.ts';
import type { Origin } from '../../config/problems.ts';
import { defineSettings } from '../../config/settings.ts';
import { asGet } from '../../request/methods.ts';
import { defineModule, type Handled } from '../../request/module.ts';
import { handlerOf } from '../../request/pipeline/handling.ts';
import type { Request } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';
import { escapePath } from '../../text/escape.ts';

interface Action {
  readonly script: Bytes;
  /** Whether it runs even if the requested file doesn't exist. */
  readonly virtual: boolean;
  readonly origin: Origin;
}

type Actions = ReadonlyMap<Bytes, Action>;

const settings = defineSettings<{ byHandler: Actions; byMethod: Actions }>(
  { byHandler: new Map(), byMethod: new Map() },
  (inherited, own) => ({
    byHandler: new Map([...inherited.byHandler, ...(own.byHandler ?? [])]),
    byMethod: new Map([...inherited.byMethod, ...(own.byMethod ?? [])]),
  }),
);

function add(line: Line, field: 'byHandler' | 'byMethod', key: Bytes): void {
  const virtual = line.args.length > 2 && line.choice({ virtual: true }, 2);
  const own = line.settings(settings);
  own[field] = new Map(own[field]).set(key, { script: line.arg(1), virtual, origin: line.origin });
}

function scriptForMethod(request: Request, actions: Actions): Action | undefined {
  if (request.isGet && request.query === undefined) return undefined;
  const action = actions.get(asGet(request.method));
  // The script's own URL may lie where the directive applies.
  return request.previous?.previous ? undefined : action;
}

function handle(request: Request): Handled {
  const { byHandler, byMethod } = request.config.get(settings);
  if (byHandler.size + byMethod.size === 0) return undefined;
  const handler = handlerOf(request);
  const named = byHandler.get(handler.toLowerCase());
  if (named && !named.virtual && !request.mapped.file)
    return request.refuse(404, 'actions', 'AH00652', `File does not exist: ${request.mapped.filename}`, named.origin);
  const action = named ?? scriptForMethod(request, byMethod);
  if (!action) return undefined;
  if (named) request.env.set('HANDLER', handler);
  request.trace?.add('change', `Hand the request to ${action.script}`, action.origin);
  const query = request.query === undefined ? '' : `?${request.query}`;
  const { contentType } = request.typed;
  return {
    kind: 'redirect',
    target: action.script + escapePath(request.uri) + query,
    adjust: (next) => (next.typed.contentType = contentType),
  };
}

export const actionsModule = defineModule({
  name: 'actions',
  summary: 'Hands files of a type, or requests with a method, to a script.',
  directives: {
    Action: {
      syntax: 'action-type cgi-script [virtual]',
      ...underFileInfo,
      help: 'Runs the script at a URL for every file that has a handler or media type.',
      takes: [2, 3],
      apply: (line) => {
        add(line, 'byHandler', line.arg().toLowerCase());
      },
    },
    Script: {
      syntax: 'method cgi-script',
      contexts: anywhere,
      help: 'Runs the script at a URL for requests with a method that nothing else handles. GET needs a query.',
      takes: 2,
      apply: (line) => {
        if (line.arg() === 'TRACE') line.fail('Script has no say over TRACE. Use TraceEnable.');
        add(line, 'byMethod', asGet(line.arg()));
      },
    },
  },
  hooks: { handle: { run: handle, order: 'late' } },
});
