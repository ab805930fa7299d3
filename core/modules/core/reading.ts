// The directives that steer the reading itself: variables, conditions and ServerRoot.
import fs from 'node:fs';
import { anywhere, mainServerOnly, underAnyOverride, type Directive, type Directives } from '../../config/directive.ts';
import type { Line } from '../../config/line.ts';
import { takeWord } from '../../config/words.ts';
import { diskPath, type Bytes } from '../../text/bytes.ts';

export function requireFolder(line: Line, path: Bytes): Bytes {
  const exists = fs.existsSync(diskPath(path)) && fs.statSync(diskPath(path)).isDirectory();
  return exists ? path : line.fail(`${line.name} must be a folder that exists, and ${path} is not.`);
}

function variableName(line: Line): Bytes {
  return line.arg().includes(':')
    ? line.fail('The name of a variable can\'t hold ":", which marks a RewriteMap lookup.')
    : line.arg();
}

const condition = (syntax: string, help: string, holds: (line: Line, subject: Bytes) => boolean): Directive => ({
  syntax: `[!]${syntax}`,
  ...underAnyOverride,
  help,
  takes: 'raw',
  whileReading: true,
  apply: (line) => {
    const negated = line.text.startsWith('!');
    const [subject] = takeWord(line.text.slice(negated ? 1 : 0));
    if (!subject) line.fail(`<${line.name}> needs something to test.`);
    if (holds(line, subject) !== negated) line.enter();
  },
});

function isUsable({ reading }: Line, name: Bytes): boolean {
  const entry = reading.modules.directive(name);
  return entry !== undefined && entry.directive.refused === undefined;
}

const PATTERN_OPTIONS = {
  ICASE: 'ignoreCase',
  DOTALL: 'dotAll',
  DOLLAR_ENDONLY: 'dollarEndOnly',
} as const;

function setPatternDefaults(line: Line): void {
  const { reading } = line;
  line.args.forEach((word, index) => {
    const [, sign, name = ''] = /^([+-]?)(.*)$/s.exec(word) ?? [];
    if (!sign && index === 0) reading.patternDefaults = {};
    if (word.toLowerCase() === 'none') return;
    const option = Object.entries(PATTERN_OPTIONS).find(([known]) => known === name.toUpperCase())?.[1];
    if (!option) line.fail(`${name} is not one of ${Object.keys(PATTERN_OPTIONS).join(', ')}.`);
    reading.patternDefaults = { ...reading.patternDefaults, [option]: sign !== '-' };
  });
}

export const readingDirectives: Directives = {
  Define: {
    syntax: 'name [value]',
    contexts: anywhere,
    help: 'Makes <IfDefine name> true, and lets ${name} stand for the value.',
    takes: [1, 2],
    whileReading: true,
    apply: (line) => {
      const { defines } = line.reading;
      defines.set(variableName(line), line.arg(1) || defines.get(line.arg()));
    },
  },
  UnDefine: {
    syntax: 'name',
    contexts: anywhere,
    help: 'Undoes a Define, or a -D on the command line.',
    takes: 1,
    whileReading: true,
    apply: (line) => void line.reading.defines.delete(variableName(line)),
  },
  Error: {
    syntax: 'message',
    ...underAnyOverride,
    help: 'Refuses the configuration with a message of your own.',
    takes: 'raw',
    whileReading: true,
    apply: (line) => line.fail(line.text.replace(/^(["'])(.*)\1$/s, '$2') || 'An Error directive stands here.'),
  },
  ServerRoot: {
    syntax: 'directory-path',
    contexts: mainServerOnly,
    default: 'the folder of the configuration file',
    help: 'The folder at which relative paths start.',
    takes: 1,
    whileReading: true,
    apply: (line) => {
      line.reading.serverRoot = requireFolder(line, line.path()).replace(/(?<=.)\/$/, '');
    },
  },
  RegexDefaultOptions: {
    syntax: '[none] [+|-]option ...',
    contexts: mainServerOnly,
    default: 'DOTALL DOLLAR_ENDONLY',
    help: 'Options for every regular expression that follows: ICASE, DOTALL, DOLLAR_ENDONLY.',
    takes: 'raw',
    apply: setPatternDefaults,
  },
  '<IfDefine': condition('name', 'Reads its content only if the name is defined.', (line, name) =>
    line.reading.defines.has(name),
  ),
  '<IfModule': condition(
    'module-file|module-identifier',
    'Reads its content only if the module is on.',
    ({ reading }, name) => {
      const module = reading.modules.find(name);
      return module !== undefined && reading.modules.isOn(module.name);
    },
  ),
  '<IfDirective': condition('directive-name', 'Reads its content only if the directive can be used.', isUsable),
  '<IfSection': condition('section-name', 'Reads its content only if the section can be used.', (line, name) =>
    isUsable(line, `<${name}`),
  ),
  '<IfFile': condition('file-path', 'Reads its content only if the file exists.', (line, path) => {
    line.reading.volatile = true;
    return fs.existsSync(diskPath(line.path(path)));
  }),
};
