// Alias and its variants.
import { anywhere, serverOrHost, underFileInfo, type Directives } from '../../config/directive.ts';
import { setsFlag } from '../../config/keywords.ts';
import type { Line } from '../../config/line.ts';
import { describeOrigin } from '../../config/problems.ts';
import { resolvePath } from '../../platform/disk-paths.ts';
import { markAsScript } from '../../request/conventions.ts';
import { parseStringExpression } from '../../request/expressions/expression.ts';
import { OK, type Outcome } from '../../request/module.ts';
import { MAX_PATH } from '../../request/pipeline/phases.ts';
import type { Request, Waitable } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';
import { restAfter, fillIn } from './matching.ts';
import { aliasSettings, type Alias } from './settings.ts';

function mapTo(request: Request, { isScript, origin }: Omit<Alias, 'to'>, file: Bytes): Outcome {
  // Apache passes over an alias whose result can't be a file's name.
  if (file.length >= MAX_PATH) return undefined;
  request.mapped.filename = resolvePath(request.configuration.reading.serverRoot, file);
  if (isScript) markAsScript(request);
  const directive = isScript ? 'ScriptAlias' : 'Alias';
  request.trace?.add('change', `${directive} maps ${request.uri} to ${request.mapped.filename}`, origin);
  return OK;
}

export function tryAliases(request: Waitable): Outcome {
  const { uri } = request;
  const { sectionAlias, preservePath, aliases } = request.config.get(aliasSettings);
  if (sectionAlias) {
    const { from, to } = sectionAlias;
    const rest = preservePath && typeof from === 'string' ? restAfter(from, uri) : undefined;
    return mapTo(request, sectionAlias, to.expand(request) + (rest ?? ''));
  }
  for (const alias of aliases) {
    const { from, to } = alias;
    const found = typeof from === 'string' ? restAfter(from, uri) : fillIn(from, uri, to);
    if (found === undefined) continue;
    if (typeof from !== 'string') return mapTo(request, alias, found);
    request.mapped.context = { prefix: from, root: to };
    return mapTo(request, alias, to + found);
  }
  return undefined;
}

function warnIfHidden(line: Line, earlier: readonly Alias[]): void {
  const path = line.arg();
  const first = earlier.find(({ from }) =>
    typeof from === 'string' ? restAfter(from, path) !== undefined : from.test(path),
  );
  if (first)
    line.warn(`${line.name} ${path} comes too late: ${describeOrigin(first.origin)} matches first.`, 'AH00671');
}

function addAlias(line: Line, isScript: boolean, byPattern: boolean): void {
  const { origin, place } = line;
  const own = line.settings(aliasSettings);
  if (line.args.length === 1) {
    line.forbidInside('directory', 'files', 'if');
    if (!line.inDirectory) line.fail(`Outside <Location>, ${line.name} takes a URL path and then a file or folder.`);
    const from = place.pattern ?? place.path ?? '';
    const to = parseStringExpression(line, line.arg(), { module: 'alias', failureCode: 'AH02825' });
    own.sectionAlias = { from, to, isScript, origin };
    return;
  }
  if (line.inDirectory) line.fail(`${line.name} with a URL path is not allowed inside a section.`);
  own.aliases ??= [];
  if (!byPattern) warnIfHidden(line, own.aliases);
  own.aliases.push({ from: byPattern ? line.pattern(line.arg()) : line.arg(), to: line.arg(1), isScript, origin });
}

const byPrefix = { syntax: '[URL-path] file-or-folder', contexts: anywhere, takes: [1, 2] } as const;
const byPattern = { syntax: 'regex file-or-folder', contexts: serverOrHost, takes: 2 } as const;

export const aliasDirectives: Directives = {
  Alias: {
    ...byPrefix,
    help: 'Serves a URL path, and all below it, from another place on disk.',
    apply: (line) => addAlias(line, false, false),
  },
  AliasMatch: {
    ...byPattern,
    help: 'Serves URL paths that match from another place on disk, which may use $1 to $9.',
    apply: (line) => addAlias(line, false, true),
  },
  ScriptAlias: {
    ...byPrefix,
    help: 'Like Alias, and runs the files there as CGI scripts.',
    apply: (line) => addAlias(line, true, false),
  },
  ScriptAliasMatch: {
    ...byPattern,
    help: 'Like AliasMatch, and runs the files there as CGI scripts.',
    apply: (line) => addAlias(line, true, true),
  },
  AliasPreservePath: {
    ...setsFlag(aliasSettings, 'preservePath'),
    ...underFileInfo,
    help: 'Has an Alias inside <Location> keep the rest of the URL path.',
  },
};
