// The sections that confine directives to some folders, files, URLs, conditions or methods.
import { inSections, serverOrHost, underAnyOverride, type Directive, type Directives } from '../../config/directive.ts';
import type { Line } from '../../config/line.ts';
import type { Place } from '../../config/place.ts';
import { Section } from '../../config/settings.ts';
import { STANDARD_METHODS } from '../../http/methods.ts';
import { withSlash } from '../../platform/disk-paths.ts';
import type { Pattern } from '../../regex/pattern.ts';
import { compileWildcard, hasWildcard } from '../../regex/wildcard.ts';
import { parseCondition } from '../../request/expressions/expression.ts';
import { isUnder } from '../../request/hosts/host-table.ts';
import { asGet, isKnownAt } from '../../request/methods.ts';
import { connectionSettings } from '../../request/settings/connection-settings.ts';
import { sectionSettings, type MatchedSection, type ScopedSection } from '../../request/settings/sections.ts';
import type { Bytes } from '../../text/bytes.ts';

function open(line: Line, changes: Pick<Place, 'kind' | 'path' | 'pattern'>): ScopedSection {
  const section = new Section();
  line.enter({ ...changes, section });
  return { section, origin: line.origin, title: `<${line.name} ${line.text}>`.replace(' >', '>') };
}

/** The section's argument, compiled if the section is a `Match` form or has `~` first. */
function subjectOf(line: Line): { text: Bytes; pattern: Pattern | undefined } {
  const isMatch = line.name.endsWith('Match');
  const tilde = line.arg() === '~' && (!isMatch || line.name === 'DirectoryMatch');
  const text = line.arg(tilde ? 1 : 0);
  if (line.text === '') line.fail(`<${line.name}> needs an argument.`);
  if (line.args.length > (tilde ? 2 : 1)) line.fail(`<${line.name}> takes one argument. Quote one that has spaces.`);
  return { text, pattern: tilde || isMatch ? line.pattern(text) : undefined };
}

function matcher(
  text: Bytes,
  pattern: Pattern | undefined,
  plain: (subject: Bytes) => boolean,
): Pick<MatchedSection, 'matches' | 'pattern'> {
  if (pattern) return { pattern, matches: (subject) => pattern.test(subject) };
  return { pattern, matches: hasWildcard(text) ? compileWildcard(text, { pathname: true }) : plain };
}

function directory(line: Line): void {
  const { text, pattern } = subjectOf(line);
  // A relative path never matches, as in Apache.
  const isAbsolute = /^(?:[a-z]:[/\\]|[/\\].)/i.test(text);
  const path = pattern ? text : withSlash(isAbsolute ? line.path(text) : text);
  const section = {
    ...open(line, { kind: 'directory', path, pattern }),
    ...matcher(path, pattern, (folder) => folder === path),
  };
  (line.settings(sectionSettings).directories ??= []).push({ ...section, path: pattern ? undefined : path });
}

function location(line: Line): void {
  const { text, pattern } = subjectOf(line);
  const { matches } = matcher(text, pattern, (uri) => text === '' || isUnder(uri, text));
  // Under MergeSlashes Off only a regular expression sees repeated slashes, so they can't get round a plain path.
  const merged = (uri: Bytes): boolean => matches(uri.includes('//') ? uri.replace(/\/+/g, '/') : uri);
  const section = open(line, { kind: 'location', path: text, pattern });
  (line.settings(sectionSettings).locations ??= []).push({ ...section, pattern, matches: pattern ? matches : merged });
}

function files(line: Line): void {
  line.forbidInside('location', 'limit');
  const { text, pattern } = subjectOf(line);
  const section = open(line, { kind: 'files', path: text, pattern });
  (line.settings(sectionSettings).files ??= []).push({
    ...section,
    ...matcher(text, pattern, (name) => name === text),
  });
}

function conditional(line: Line): void {
  line.forbidInside('limit');
  const isElse = line.name !== 'If';
  const conditionals = (line.settings(sectionSettings).conditionals ??= []);
  if (isElse && !conditionals.at(-1)?.condition)
    line.fail(`<${line.name}> needs an <If> or <ElseIf> before it in the same section.`);
  const condition = line.name === 'Else' ? undefined : parseCondition(line, line.arg(), { failureCode: 'AH00039' });
  conditionals.push({ ...open(line, { kind: 'if', path: '*If', pattern: undefined }), condition, isElse });
}

function limit(line: Line): void {
  const except = line.name === 'LimitExcept';
  if (!except && line.args.includes('TRACE')) line.fail('<Limit> has no say over TRACE. Use TraceEnable.');
  const unknown = line.args.filter((method) => !STANDARD_METHODS.has(method));
  const unregistered = unknown.find((method) => !isKnownAt(line, method));
  if (unregistered && line.place.overrides)
    line.fail(
      `A .htaccess file can name the method ${unregistered} only after RegisterHttpMethod in the main configuration.`,
    );
  if (unregistered) (line.mainSettings(connectionSettings).extraMethods ??= []).push(...unknown);
  const listed = new Set(line.args.map(asGet));
  const outer = line.place.limit ?? ((): boolean => true);
  const applies = (method: Bytes): boolean => outer(method) && listed.has(asGet(method)) !== except;
  const samples = [...STANDARD_METHODS, ...unknown, ''];
  if (!samples.some(applies)) line.fail(`<${line.name}> leaves no method of those that the section around it covers.`);
  if (samples.every((method) => applies(method) === outer(method)))
    line.fail(`<${line.name}> names only what the section around it has named already.`);
  line.enter({ limit: applies });
}

const perHost = (syntax: string, help: string, apply: Directive['apply']): Directive => ({
  syntax,
  contexts: serverOrHost,
  help,
  takes: 'raw',
  apply,
});

const everywhere = (syntax: string, help: string, takes: Directive['takes'], apply: Directive['apply']): Directive => ({
  syntax,
  ...underAnyOverride,
  help,
  takes,
  apply,
});

const limiting = (help: string): Directive => ({
  syntax: 'method ...',
  contexts: inSections,
  override: ['AuthConfig', 'Limit'],
  help,
  takes: [1, Infinity],
  apply: limit,
});

export const sectionDirectives: Directives = {
  '<Directory': perHost(
    'directory-path',
    'Applies to a folder and everything in it. The path may hold wildcards.',
    directory,
  ),
  '<DirectoryMatch': perHost('regex', 'Applies to the paths on disk that match a regular expression.', directory),
  '<Location': perHost('URL-path', 'Applies to a URL path and those below it.', location),
  '<LocationMatch': perHost('regex', 'Applies to the URL paths that match a regular expression.', location),
  '<Files': everywhere(
    'file-name',
    'Applies to files of a name, in any folder. The name may hold wildcards.',
    'raw',
    files,
  ),
  '<FilesMatch': everywhere('regex', 'Applies to files whose name matches a regular expression.', 'raw', files),
  '<If': everywhere('expression', 'Applies to the requests for which an expression is true.', 1, conditional),
  '<ElseIf': everywhere(
    'expression',
    'Applies if the branches before it did not, and an expression is true.',
    1,
    conditional,
  ),
  '<Else': everywhere('', 'Applies if the branches before it did not.', 0, conditional),
  '<Limit': limiting('Confines the access rules inside it to some methods.'),
  '<LimitExcept': limiting('Confines the access rules inside it to all methods but some.'),
};
