// Options, and the directives that say what a .htaccess file may do.
import {
  inSections,
  OVERRIDE_CLASSES,
  serverOrHost,
  underOptions,
  type Directives,
  type OverrideClass,
} from '../../config/directive.ts';
import { listOf, type Line } from '../../config/line.ts';
import {
  NO_OPTIONS,
  optionSettings,
  overrideSettings,
  serverSettings,
  type Option,
} from '../../request/settings/core-settings.ts';
import type { Bytes } from '../../text/bytes.ts';

const SWITCHES: Record<string, readonly Option[]> = {
  Indexes: ['indexes'],
  Includes: ['includes', 'includesExec'],
  IncludesNOEXEC: ['includes'],
  FollowSymLinks: ['followSymLinks'],
  SymLinksIfOwnerMatch: ['symLinksIfOwnerMatch'],
  ExecCGI: ['execCgi'],
  MultiViews: ['multiViews'],
  RunScripts: ['multiViews', 'execCgi'],
  None: [],
  All: ['indexes', 'includes', 'includesExec', 'followSymLinks', 'execCgi'],
};

const switchesOf = (line: Line, name: Bytes): readonly Option[] =>
  Object.entries(SWITCHES).find(([known]) => known.toLowerCase() === name.toLowerCase())?.[1] ??
  line.fail(`${name} is not an option. There are ${listOf(Object.keys(SWITCHES))}.`);

function setOptions(line: Line): void {
  const own = line.settings(optionSettings);
  const allowed = line.place.overrides?.options;
  const isAllOrNone = (name: Bytes): boolean => /^(?:all|none)$/i.test(name);
  const hasSign = (word: Bytes): boolean => /^[+-]/.test(word);
  const [first = ''] = line.args;
  if (!isAllOrNone(first) && line.args.some((word) => hasSign(word) !== hasSign(first))) {
    line.fail('Options takes a + or - before every option, or before none.');
  }
  line.args.forEach((word, index) => {
    const name = hasSign(word) ? word.slice(1) : word;
    const switches = switchesOf(line, name);
    if (isAllOrNone(name) && (index > 0 || hasSign(word)))
      line.fail(`Options takes ${name} only first, and without + or -.`);
    if (!hasSign(word) && line.args.slice(0, index).some(hasSign))
      line.fail('Options takes no bare option after one with + or -.');
    if (allowed && !switches.every((one) => allowed.includes(one)))
      line.fail(`Option ${name} not allowed here: AllowOverride Options=... doesn't list it.`);
    if (index === 0 && !hasSign(word)) Object.assign(own, NO_OPTIONS, { startsAfresh: true });
    for (const one of switches) {
      own[one] = !word.startsWith('-');
      if (hasSign(word)) (own.signed ??= {})[one] = own[one];
    }
  });
  own.origin = line.origin;
}

function warnIfIneffective(line: Line): void {
  if (line.place.kind !== 'directory' || line.place.pattern)
    line.warn(`${line.name} counts only in a <Directory> section without a regular expression.`, 'AH00114');
}

function allowOverride(line: Line): void {
  warnIfIneffective(line);
  const own = line.settings(overrideSettings);
  let classes: OverrideClass[] = [];
  Object.assign(own, { options: undefined, skipForbidden: false, skipUnknown: false, origin: line.origin });
  for (const word of line.args) {
    const [name = '', value] = word.toLowerCase().split(/=(.*)/s);
    const named = OVERRIDE_CLASSES.find((one) => one.toLowerCase() === name);
    if (named) classes.push(named);
    else if (name === 'all' || name === 'none') classes = name === 'all' ? [...OVERRIDE_CLASSES] : [];
    else if (name !== 'nonfatal')
      line.fail(
        `${word} is not an override class. There are ${listOf([...OVERRIDE_CLASSES, 'All', 'None', 'Nonfatal=...'])}.`,
      );
    else if (value === undefined) line.fail('Nonfatal takes =Override, =Unknown or =All.');
    if (name === 'nonfatal' && (value === 'override' || value === 'all')) own.skipForbidden = true;
    if (name === 'nonfatal' && (value === 'unknown' || value === 'all')) own.skipUnknown = true;
    if (name === 'options')
      own.options = (value ?? 'All')
        .split(',')
        .filter(Boolean)
        .flatMap((option) => switchesOf(line, option));
  }
  own.classes = classes;
}

function allowOverrideList(line: Line): void {
  warnIfIneffective(line);
  const names = line.args.map((name) => name.toLowerCase());
  if (names.includes('none') && names.length > 1) line.fail('AllowOverrideList takes None only by itself.');
  line.settings(overrideSettings).list = names.filter((name) => {
    const directive = line.reading.modules.directive(name)?.directive;
    if (name === 'none' || directive?.override) return name !== 'none';
    line.warn(
      `AllowOverrideList leaves out ${name}, which ${directive ? 'may never stand in a .htaccess file' : 'is not a directive'}.`,
      directive ? 'AH00115' : 'AH00116',
    );
    return false;
  });
}

export const optionDirectives: Directives = {
  Options: {
    syntax: '[+|-]option ...',
    ...underOptions,
    default: 'FollowSymLinks',
    help: 'What a folder allows: Indexes, FollowSymLinks, SymLinksIfOwnerMatch, ExecCGI, Includes, IncludesNOEXEC, MultiViews.',
    takes: 'raw',
    apply: setOptions,
  },
  AllowOverride: {
    syntax: 'All|None|class ...',
    contexts: inSections,
    default: 'None',
    help: 'Which kinds of directive a .htaccess file may use: AuthConfig, FileInfo, Indexes, Limit, Options.',
    takes: 'raw',
    apply: allowOverride,
  },
  AllowOverrideList: {
    syntax: 'None|directive ...',
    contexts: inSections,
    default: 'None',
    help: 'Single directives that a .htaccess file may use.',
    takes: 'raw',
    apply: allowOverrideList,
  },
  AccessFileName: {
    syntax: 'file-name ...',
    contexts: serverOrHost,
    default: '.htaccess',
    help: "The names of a folder's own configuration file. The first that exists is read.",
    takes: 'raw',
    apply: (line) => (line.settings(serverSettings).accessFileNames = line.args),
  },
};
