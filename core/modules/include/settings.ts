import {
  inSections,
  serverOrHost,
  underAnyOverride,
  underOptions,
  type Directive,
  type Directives,
} from '../../config/directive.ts';
import { setsFlag } from '../../config/keywords.ts';
import type { Origin } from '../../config/problems.ts';
import { defineSettings, defineUnmergedSettings } from '../../config/settings.ts';
import type { Bytes } from '../../text/bytes.ts';

export interface Tags {
  start: Bytes;
  end: Bytes;
}

/** What a page can change for itself with `config`. */
export interface Formats {
  errorMessage: Bytes;
  undefinedEcho: Bytes;
  timeFormat: Bytes;
}

export const tagSettings = defineUnmergedSettings<Tags>({ start: '<!--#', end: '-->' });

export const formatSettings = defineSettings<Formats>({
  errorMessage: '[an error occurred while processing this directive]',
  undefinedEcho: '(none)',
  timeFormat: '%A, %d-%b-%Y %H:%M:%S %Z',
});

export const switchSettings = defineSettings({ etag: false, lastModified: false, legacyExpressions: false });

export const xBitSettings = defineSettings<{ mode: 'off' | 'on' | 'full'; origin: Origin | undefined }>({
  mode: 'off',
  origin: undefined,
});

const tag = (field: keyof Tags): Directive => ({
  syntax: 'tag',
  contexts: serverOrHost,
  default: `"${tagSettings.defaults[field]}"`,
  help: `The text that ${field}s an element.`,
  takes: 1,
  apply: (line) => {
    if (/[ \t-\r]/.test(line.arg())) line.fail(`${line.name} takes a tag without spaces.`);
    line.serverSettings(tagSettings)[field] = line.arg();
  },
});

const format = (field: keyof Formats, syntax: string, help: string): Directive => ({
  syntax,
  ...underAnyOverride,
  default: `"${formatSettings.defaults[field]}"`,
  help,
  takes: 1,
  apply: (line) => (line.settings(formatSettings)[field] = line.arg()),
});

const toggle = (field: keyof typeof switchSettings.defaults, help: string): Directive => ({
  ...setsFlag(switchSettings, field),
  contexts: inSections,
  override: 'Limit',
  help,
});

export const includeDirectives: Directives = {
  SSIStartTag: tag('start'),
  SSIEndTag: tag('end'),
  SSIErrorMsg: format('errorMessage', 'message', 'What the page shows in place of an element that fails.'),
  SSIUndefinedEcho: format('undefinedEcho', 'string', 'What echo shows for a variable that is not set.'),
  SSITimeFormat: format('timeFormat', 'formatstring', 'How dates are written, in the notation of strftime.'),
  SSIETag: toggle('etag', "Sends the file's ETag with a parsed page, though what it includes may have changed."),
  SSILastModified: toggle('lastModified', "Sends the file's Last-Modified with a parsed page."),
  SSILegacyExprParser: toggle('legacyExpressions', 'Reads the conditions of if and elif as Apache 2.2 did.'),
  XBitHack: {
    syntax: 'On|Off|Full',
    ...underOptions,
    default: 'Off',
    help: 'Parses HTML files that their owner may execute. With Full, those that the group may execute can be cached.',
    takes: 1,
    apply: (line) => {
      const mode = line.choice({ On: 'on', Off: 'off', Full: 'full' });
      Object.assign(line.settings(xBitSettings), { mode, origin: line.origin });
    },
  },
};
