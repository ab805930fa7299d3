import { inSections, serverOrHost, underFileInfo, type Directive } from '../../config/directive.ts';
import { setsFlag } from '../../config/keywords.ts';
import type { Line } from '../../config/line.ts';
import { untilEmpty } from '../../config/words.ts';
import { defineModule } from '../../request/module.ts';
import { lowerCase, type Bytes } from '../../text/bytes.ts';
import { findType } from './find-type.ts';
import { extensions, mimeSettings, type Attribute, type Meaning } from './settings.ts';
import { typeFileSettings, typeTable } from './type-table.ts';

function record(line: Line, list: 'meanings' | 'removals', words: readonly Bytes[], meaning: Meaning): void {
  const meanings = extensions.at(line)[list];
  for (const word of untilEmpty(words)) {
    const extension = lowerCase(word.replace(/^\./, ''));
    meanings.set(extension, { ...meanings.get(extension), ...meaning });
  }
}

const add = (attribute: Attribute, argument: string, help: string): Directive => ({
  ...underFileInfo,
  syntax: `${argument} extension ...`,
  help,
  takes: [1, Infinity],
  apply: (line) => {
    if (line.args.length < 2) line.fail(`${line.name} needs at least one extension after ${line.arg()}.`);
    if (line.arg(1) === '')
      line.warn(`${line.name} can't match a name without an extension. Use <FilesMatch "^[^.]+$">.`);
    const assignment = { value: lowerCase(line.arg()), origin: line.origin };
    record(line, 'meanings', line.args.slice(1), { [attribute]: assignment });
  },
});

const removal = (what: string): Omit<Directive, 'apply'> => ({
  ...underFileInfo,
  syntax: 'extension ...',
  help: `Takes away the ${what} that these extensions give.`,
  takes: [1, Infinity],
});

const remove = (attribute: Attribute, what: string = attribute): Directive => ({
  ...removal(what),
  apply: (line) => {
    if (line.place.kind === 'server') line.warn(`${line.name} has no effect outside a section or virtual host.`);
    else record(line, 'removals', line.args, { [attribute]: undefined });
  },
});

function setMultiviewsMatch(line: Line): void {
  line.forbidInside('location');
  const own = line.settings(mimeSettings);
  const choices = { Any: 'any', NegotiatedOnly: 'negotiatedonly', Filters: 'filters', Handlers: 'handlers' };
  const kinds = new Set([...(own.multiviewsMatch ?? []), ...line.args.map((_, index) => line.choice(choices, index))]);
  if (kinds.size > 1 && (kinds.has('any') || kinds.has('negotiatedonly')))
    line.fail('In MultiviewsMatch, only Filters and Handlers can be combined.');
  own.multiviewsMatch = [...kinds];
}

export const mimeModule = defineModule({
  name: 'mime',
  summary: "Gives a file its type, language, encoding and handler from its name's extensions.",
  directives: {
    AddCharset: add('charset', 'charset', 'Declares this charset for files with these extensions.'),
    AddEncoding: add('encoding', 'encoding', 'Declares files with these extensions as already encoded, as with gzip.'),
    AddHandler: add('handler', 'handler-name', 'Has this handler answer for files with these extensions.'),
    AddInputFilter: add('inputFilters', 'filter[;filter...]', 'Filters request bodies for these extensions.'),
    AddLanguage: add('language', 'language-tag', 'Declares this language for files with these extensions.'),
    AddOutputFilter: add('outputFilters', 'filter[;filter...]', 'Filters responses for these extensions.'),
    AddType: add('type', 'media-type', 'Serves files with these extensions as this type.'),
    RemoveCharset: remove('charset'),
    RemoveEncoding: remove('encoding'),
    RemoveHandler: remove('handler'),
    RemoveInputFilter: remove('inputFilters', 'input filters'),
    RemoveLanguage: remove('language'),
    RemoveOutputFilter: remove('outputFilters', 'output filters'),
    RemoveType: {
      ...removal('type'),
      // An empty type hides the one from TypesConfig too.
      apply: (line) => {
        record(line, 'meanings', line.args, { type: { value: '', origin: line.origin } });
      },
    },
    DefaultLanguage: {
      ...underFileInfo,
      syntax: 'language-tag',
      help: 'The language of files whose extensions name none.',
      takes: 1,
      apply: (line) => (line.settings(mimeSettings).defaultLanguage = line.arg()),
    },
    ModMimeUsePathInfo: {
      ...setsFlag(mimeSettings, 'usePathInfo'),
      contexts: inSections,
      help: "Takes the extensions from the path info after a file's name.",
    },
    MultiviewsMatch: {
      ...underFileInfo,
      syntax: 'Any|NegotiatedOnly|Filters|Handlers [Handlers|Filters]',
      default: 'NegotiatedOnly',
      help: 'Which extensions MultiViews may add to the name that was asked for.',
      takes: [1, Infinity],
      apply: setMultiviewsMatch,
    },
    TypesConfig: {
      syntax: 'file-path',
      contexts: serverOrHost,
      help: 'The file that lists media types and their extensions. Without it, a built-in list is used.',
      takes: 1,
      apply: (line) => {
        if (line.place.kind === 'vhost') line.warn('TypesConfig has no effect in a virtual host. Use AddType.');
        else line.mainSettings(typeFileSettings).file = { value: line.path(), origin: line.origin };
      },
    },
  },
  hooks: { findType },
  start(configuration) {
    if (configuration.main.config.get(typeFileSettings).file) configuration.state.get(typeTable);
    return undefined;
  },
});
