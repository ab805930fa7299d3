import { serverOrHost, underFileInfo } from '../../config/directive.ts';
import type { Line } from '../../config/line.ts';
import { defineModule, type Outcome } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { lowerCase } from '../../text/bytes.ts';
import { parseEntries, plainEncoding } from './entries.ts';
import { searchMultiViews } from './multi-views.ts';
import { negotiationSettings } from './settings.ts';
import { handleTypeMap } from './type-map.ts';

/** Some clients know only `gzip`, and old ones only `x-gzip`. */
function spellEncodingAsAsked({ typed, headersIn }: Request): Outcome {
  if (typed.contentEncoding === undefined) return undefined;
  const plain = plainEncoding(typed.contentEncoding);
  const asked = parseEntries(headersIn.get('accept-encoding'))?.map(({ name }) => name) ?? [];
  typed.contentEncoding = [plain, `x-${plain}`].find((name) => asked.includes(name)) ?? typed.contentEncoding;
  return undefined;
}

function forcePriority(line: Line): void {
  const own = line.settings(negotiationSettings);
  const added = line.args.map((_, index) =>
    line.choice({ None: 'none', Prefer: 'prefer', Fallback: 'fallback' }, index),
  );
  own.force = [...new Set([...(own.force ?? []), ...added])];
  if (own.force.includes('none') && own.force.length > 1)
    line.fail("ForceLanguagePriority None can't be combined with Prefer or Fallback.");
}

const perDirectory = { ...underFileInfo, takes: [1, Infinity] } as const;

export const negotiationModule = defineModule({
  name: 'negotiation',
  summary: 'Picks among files by language, type or encoding. Options MultiViews needs it.',
  directives: {
    CacheNegotiatedDocs: {
      syntax: 'On|Off',
      contexts: serverOrHost,
      default: 'Off',
      help: 'Lets HTTP/1.0 caches keep answers from a type map.',
      takes: 'flag',
      apply: (line) => (line.serverSettings(negotiationSettings).mayBeCached = line.flag()),
    },
    ForceLanguagePriority: {
      ...perDirectory,
      syntax: 'None|Prefer|Fallback [Prefer|Fallback]',
      default: 'Prefer',
      help: 'When LanguagePriority decides: among equally good languages (Prefer), or when none suits (Fallback).',
      apply: forcePriority,
    },
    LanguagePriority: {
      ...perDirectory,
      syntax: 'language ...',
      help: "The order of languages where the client's wishes leave it open.",
      apply: (line) => {
        const own = line.settings(negotiationSettings);
        own.languagePriority = [...(own.languagePriority ?? []), ...line.args.map(lowerCase)];
      },
    },
  },
  hooks: {
    findType: { run: searchMultiViews, order: 'early' },
    fixups: spellEncodingAsAsked,
    handle: handleTypeMap,
  },
});
