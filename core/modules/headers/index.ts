import { underFileInfo } from '../../config/directive.ts';
import type { Line } from '../../config/line.ts';
import { defineSettings } from '../../config/settings.ts';
import { defineModule } from '../../request/module.ts';
import type { Request, Waitable } from '../../request/request.ts';
import { addOutputFilter, RANK, type OutputFilter } from '../../request/response/filters.ts';
import { applyRule, parseRule, type Rule } from './rule.ts';

/** `written` holds them all, in the order of the configuration. The other lists are those of each moment. */
type HeaderSettings = Record<'written' | 'early' | 'request' | 'response' | 'errorPage', Rule[]>;

function sorted(written: Rule[]): HeaderSettings {
  const of = (table: Rule['table'], early = false): Rule[] =>
    written.filter((rule) => rule.table === table && rule.early === early);
  return {
    written,
    early: [...of('headersIn', true), ...of('alwaysHeaders', true), ...of('headersOut', true)],
    request: of('headersIn'),
    response: [...of('alwaysHeaders'), ...of('headersOut')],
    errorPage: of('alwaysHeaders'),
  };
}

const settings = defineSettings(sorted([]), (inherited, { written = [] }) =>
  sorted([...inherited.written, ...written]),
);

function addRule(line: Line, rule: Rule): void {
  if (rule.early && line.inDirectory)
    line.warn(`${line.name} with "early" does nothing here: it runs before sections and .htaccess files are read.`);
  (line.settings(settings).written ??= []).push(rule);
}

function applyAll(request: Waitable, moment: keyof HeaderSettings): undefined {
  for (const rule of request.config.get(settings)[moment]) applyRule(request, rule);
}

function filterHook(moment: keyof HeaderSettings): (request: Request) => void {
  const filter: OutputFilter = {
    name: 'headers',
    rank: RANK.contentSet,
    maySet: ({ config }, name) => config.get(settings)[moment].some(({ header }) => header === name),
    run: (request, body) => {
      const rules = request.config.get(settings)[moment];
      let done = 0;
      // A condition with a subrequest may have to wait. The work then resumes at its rule.
      return request.settle((request) => {
        for (let rule = rules[done]; rule; rule = rules[++done]) applyRule(request, rule);
        return body;
      });
    },
  };
  return (request) => {
    if (request.config.get(settings)[moment].length > 0) addOutputFilter(request, filter);
  };
}

function noteSkipped({ trace, config }: Request): void {
  if (!trace) return;
  for (const { table, title, origin } of config.get(settings).response)
    if (table === 'headersOut') trace.add('skip', `${title}: this page gets only "Header always"`, origin);
}

const OPERANDS = 'header [[expr=]value [replacement] [early|env=[!]varname|expr=expression]]';

export const headersModule = defineModule({
  name: 'headers',
  summary: 'Adds, changes and removes the headers of requests and responses.',
  directives: {
    Header: {
      syntax: `[always|onsuccess] add|append|echo|edit|edit*|merge|set|setifempty|unset|note ${OPERANDS}`,
      ...underFileInfo,
      help: 'Changes a response header. With "always" it also reaches error pages, redirects and the headers of scripts.',
      takes: 'raw',
      apply: (line) => {
        const table = line.arg().toLowerCase();
        const first = table === 'always' || table === 'onsuccess' ? 1 : 0;
        addRule(line, parseRule(line, table === 'always' ? 'alwaysHeaders' : 'headersOut', first));
      },
    },
    RequestHeader: {
      syntax: `add|append|edit|edit*|merge|set|setifempty|unset ${OPERANDS}`,
      ...underFileInfo,
      help: 'Changes a request header just before the handler sees it.',
      takes: 'raw',
      apply: (line) => {
        addRule(line, parseRule(line, 'headersIn', 0));
      },
    },
  },
  hooks: {
    readRequest: { run: (request) => applyAll(request, 'early'), order: 'early' },
    fixups: { run: (request) => applyAll(request, 'request'), order: 'late' },
    insertFilters: { run: filterHook('response'), order: 'late' },
    insertErrorFilters: [{ run: noteSkipped }, { run: filterHook('errorPage'), order: 'late' }],
  },
});
