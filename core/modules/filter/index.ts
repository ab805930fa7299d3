import { anywhere, underFileInfo, underOptions } from '../../config/directive.ts';
import { parseCondition } from '../../request/expressions/expression.ts';
import { defineModule } from '../../request/module.ts';
import { addByType, addProvider, declaredFilter, declareFilter, editChain, setProtocol } from './configure.ts';
import { insertChain } from './dispatch.ts';

export const filterModule = defineModule({
  name: 'filter',
  summary: "Picks output filters by a response's type, or by any expression.",
  directives: {
    AddOutputFilterByType: {
      syntax: 'filter[;filter...] media-type [media-type] ...',
      ...underFileInfo,
      help: 'Passes responses of these types through the filters. It replaces the types that an outer section gave them.',
      takes: [2, Infinity],
      apply: addByType,
    },
    FilterDeclare: {
      ...underOptions,
      syntax: 'filter-name [type]',
      help: 'Names a filter that picks among providers. The type, RESOURCE or CONTENT_SET, says how early it runs.',
      takes: [1, 2],
      apply: declareFilter,
    },
    FilterProvider: {
      ...underOptions,
      syntax: 'filter-name provider-name expression',
      help: 'Has a filter run this provider when the expression is true. The last line that matches wins.',
      takes: 3,
      apply: (line) => {
        const condition = parseCondition(line, line.arg(2), { module: 'filter', failureCode: 'AH01379' });
        addProvider(line, line.arg(), line.arg(1), (request) => condition.test(request));
      },
    },
    FilterChain: {
      ...underOptions,
      syntax: '[+=-@!]filter-name ...',
      help: 'Which declared filters run: + adds at the end, @ at the start, - removes, ! clears, = clears and adds.',
      takes: [1, Infinity],
      apply: (line) => {
        for (const word of line.args) editChain(line, word);
      },
    },
    FilterProtocol: {
      ...underOptions,
      syntax: 'filter-name [provider-name] proto-flags',
      help: 'Says what a provider does to a response, so that headers such as ETag are adjusted.',
      takes: [2, 3],
      apply: setProtocol,
    },
    FilterTrace: {
      syntax: 'filter-name level',
      contexts: anywhere,
      help: 'At level 1, logs what the filter passes to its provider. It needs LogLevel filter:debug.',
      takes: 2,
      apply: (line) => (declaredFilter(line).traced = parseInt(line.arg(1), 10) === 1),
    },
  },
  hooks: { insertFilters: insertChain },
});
