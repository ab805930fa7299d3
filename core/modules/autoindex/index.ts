import { underIndexes, type Directive } from '../../config/directive.ts';
import { defineModule } from '../../request/module.ts';
import { addDescriptions, addIcons, addIgnored, addLabels, type Criterion } from './labels.ts';
import { listFolder } from './listing.ts';
import { setOptions } from './options.ts';
import { indexSettings } from './settings.ts';

const directive = (syntax: string, help: string, takes: Directive['takes'], apply: Directive['apply']): Directive => ({
  syntax,
  ...underIndexes,
  help,
  takes,
  apply,
});

const icon = (criterion: Criterion): Directive =>
  directive(`url|(text,url) ${criterion} ...`, `The icon for listed files, by ${criterion}.`, [2, Infinity], (line) => {
    addIcons(line, criterion);
  });

const alt = (criterion: Criterion): Directive =>
  directive(`text ${criterion} ...`, `The text that stands for an icon, by ${criterion}.`, [2, Infinity], (line) => {
    addLabels(line, 'alts', criterion);
  });

const text = (
  field: 'defaultIcon' | 'header' | 'readme' | 'styleSheet' | 'headInsert',
  syntax: string,
  help: string,
): Directive => directive(syntax, help, 1, (line) => (line.settings(indexSettings)[field] = line.arg()));

export const autoindexModule = defineModule({
  name: 'autoindex',
  summary: 'Lists a folder that has no index file, where Options has Indexes.',
  directives: {
    AddAlt: alt('name'),
    AddAltByEncoding: alt('encoding'),
    AddAltByType: alt('type'),
    AddIcon: icon('name'),
    AddIconByEncoding: icon('encoding'),
    AddIconByType: icon('type'),
    AddDescription: directive('html name ...', 'What a listing says about files.', [2, Infinity], addDescriptions),
    DefaultIcon: text('defaultIcon', 'url', 'The icon for listed files that have no other.'),
    HeaderName: text('header', 'URL-path', 'A text or HTML file to show above a listing.'),
    ReadmeName: text('readme', 'URL-path', 'A text or HTML file to show below a listing.'),
    IndexHeadInsert: text('headInsert', 'html', "Markup for the <head> of a listing's page."),
    IndexStyleSheet: text('styleSheet', 'url', "A style sheet for listings, in place of Roost's."),
    IndexIgnore: directive('pattern ...', 'Names that listings leave out. * and ? match.', [1, Infinity], addIgnored),
    IndexIgnoreReset: directive(
      'On|Off',
      'Drops the inherited IndexIgnore patterns.',
      'flag',
      (line) => (line.settings(indexSettings).resetsIgnored = line.flag()),
    ),
    IndexOptions: directive('[+|-]option ...', 'What listings show, and in which layout.', 'raw', setOptions),
    IndexOrderDefault: {
      ...directive('Ascending|Descending Name|Date|Size|Description', 'The order of a listing.', 2, (line) => {
        const own = line.settings(indexSettings);
        own.descending = line.choice({ Ascending: false, Descending: true });
        own.column = line.choice({ Name: 'N', Date: 'M', Size: 'S', Description: 'D' }, 1);
      }),
      default: 'Ascending Name',
    },
  },
  hooks: { handle: listFolder },
});
