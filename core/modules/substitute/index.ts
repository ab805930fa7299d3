import { underFileInfo } from '../../config/directive.ts';
import { setsFlag } from '../../config/keywords.ts';
import { byteSize } from '../../config/numbers.ts';
import { defineModule } from '../../request/module.ts';
import { outputFilters } from '../../request/response/filters.ts';
import { substituteFilter, substituteSettings } from './filter.ts';
import { parseRule } from './rule.ts';

export const substituteModule = defineModule({
  name: 'substitute',
  summary: 'Finds and replaces text in responses.',
  provides: [outputFilters.offer('SUBSTITUTE', substituteFilter)],
  directives: {
    Substitute: {
      ...underFileInfo,
      syntax: 's/pattern/substitution/[infq]',
      help: 'Replaces each match in responses that pass the SUBSTITUTE filter. i ignores case, n takes plain text.',
      takes: 1,
      apply: (line) => (line.settings(substituteSettings).rules ??= []).push(parseRule(line)),
    },
    SubstituteInheritBefore: {
      ...underFileInfo,
      ...setsFlag(substituteSettings, 'inheritBefore'),
      help: "Applies inherited Substitute lines before this section's own.",
    },
    SubstituteMaxLineLength: {
      ...underFileInfo,
      syntax: 'bytes[b|k|m|g]',
      default: '1m',
      help: 'The longest line that SUBSTITUTE works on. A longer one ends the response.',
      takes: 1,
      apply: (line) => (line.settings(substituteSettings).maxLineLength = byteSize(line)),
    },
  },
});
