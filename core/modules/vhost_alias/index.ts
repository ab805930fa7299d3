import { serverOrHost, type Directive } from '../../config/directive.ts';
import type { Origin } from '../../config/problems.ts';
import { defineSettings } from '../../config/settings.ts';
import { rootOf } from '../../platform/disk-paths.ts';
import { markAsScript } from '../../request/conventions.ts';
import { defineModule, OK, type Outcome } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { lowerCase, type Bytes } from '../../text/bytes.ts';
import { checkFormat, fillFormat } from './name-format.ts';

type Kind = 'documents' | 'scripts';

interface Root {
  readonly format: Bytes;
  readonly by: 'name' | 'address';
  readonly origin: Origin;
}

const rootSettings = defineSettings<Record<Kind, Root | undefined>>({ documents: undefined, scripts: undefined });

const SCRIPT_PREFIX = '/cgi-bin';

function translate(request: Request): Outcome {
  const { uri } = request;
  const { documents, scripts } = request.config.get(rootSettings);
  const isScript = scripts !== undefined && uri.startsWith(`${SCRIPT_PREFIX}/`);
  const root = isScript ? scripts : documents;
  if (!root || !uri.startsWith('/')) return undefined;
  const name = root.by === 'name' ? lowerCase(request.serverName) : request.connection.localAddress;
  const folder = fillFormat(root.format, name, request.serverPort).replace(/\/$/, '');
  const prefix = isScript ? SCRIPT_PREFIX : '';
  request.mapped.filename = folder + uri.slice(prefix.length);
  request.mapped.documentRootOverride = folder;
  request.mapped.context = { prefix, root: folder };
  if (isScript) markAsScript(request);
  request.trace?.add('change', `The ${root.by} ${name} maps ${uri} to ${request.mapped.filename}`, root.origin);
  return OK;
}

const rootDirective = (kind: Kind, by: Root['by']): Directive => ({
  syntax: 'interpolated-folder|none',
  contexts: serverOrHost,
  default: 'none',
  help: `Finds the folder of ${kind === 'scripts' ? '/cgi-bin/' : 'a site'} from the server's ${by}: %0 is all of it, %1 its first part.`,
  takes: 1,
  apply: (line) => {
    const format = line.arg();
    const isOff = format.toLowerCase() === 'none';
    if (!isOff && !rootOf(format)) line.fail(`${line.name} takes an absolute path or none, not "${format}".`);
    checkFormat(line, format);
    line.settings(rootSettings)[kind] = isOff ? undefined : { format, by, origin: line.origin };
  },
});

export const vhostAliasModule = defineModule({
  name: 'vhost_alias',
  summary: 'Serves many sites from one pattern, each from a folder named after its host.',
  directives: {
    VirtualDocumentRoot: rootDirective('documents', 'name'),
    VirtualDocumentRootIP: rootDirective('documents', 'address'),
    VirtualScriptAlias: rootDirective('scripts', 'name'),
    VirtualScriptAliasIP: rootDirective('scripts', 'address'),
  },
  hooks: { translate },
});
