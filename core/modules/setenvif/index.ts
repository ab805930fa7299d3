import { underFileInfo, type Directive } from '../../config/directive.ts';
import type { Line } from '../../config/line.ts';
import { defineSettings } from '../../config/settings.ts';
import { defineModule } from '../../request/module.ts';
import { applyRules, expressionRule, patternRule, type Rule } from './rules.ts';

/** The rules of servers and hosts run when the request is read, those of sections once the sections are known. */
const settings = defineSettings<{ server: Rule[]; directory: Rule[] }>(
  { server: [], directory: [] },
  (inherited, { server = [], directory = [] }) => ({
    server: [...inherited.server, ...server],
    directory: [...inherited.directory, ...directory],
  }),
);

function ruleDirective(test: string, help: string, parse: (line: Line, previous: Rule | undefined) => Rule): Directive {
  return {
    syntax: `${test} [!]env-variable[=value] [[!]env-variable[=value]] ...`,
    ...underFileInfo,
    help,
    takes: [test.split(' ').length + 1, Infinity],
    apply: (line) => {
      const rules = (line.settings(settings)[line.inDirectory ? 'directory' : 'server'] ??= []);
      rules.push(parse(line, rules.at(-1)));
    },
  };
}

export const setenvifModule = defineModule({
  name: 'setenvif',
  summary: 'Sets environment variables for the requests that match a test.',
  directives: {
    SetEnvIf: ruleDirective(
      'attribute regex',
      'Sets variables if a header, a variable or a part of the request matches.',
      (line, previous) => patternRule(line, previous, false),
    ),
    SetEnvIfNoCase: ruleDirective('attribute regex', 'SetEnvIf, ignoring letter case.', (line, previous) =>
      patternRule(line, previous, true),
    ),
    BrowserMatch: ruleDirective('regex', 'Sets variables if the User-Agent header matches.', (line, previous) =>
      patternRule(line, previous, false, 'User-Agent'),
    ),
    BrowserMatchNoCase: ruleDirective('regex', 'BrowserMatch, ignoring letter case.', (line, previous) =>
      patternRule(line, previous, true, 'User-Agent'),
    ),
    SetEnvIfExpr: ruleDirective('expr', 'Sets variables if an expression is true.', expressionRule),
  },
  hooks: {
    readRequest: (request) => applyRules(request, request.config.get(settings).server),
    parseHeaders: (request) => applyRules(request, request.config.get(settings).directory),
  },
});
