import { serverOrHost } from '../../config/directive.ts';
import { setsFlag } from '../../config/keywords.ts';
import { navigatesTab } from '../../http/navigation.ts';
import { defineModule } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { OWN_PATH } from './client.ts';
import { answerOwnUrl } from './handler.ts';
import { endsWithoutPage } from './navigation.ts';
import { followConfiguration, projectOf } from './projects.ts';
import { addScriptFilter } from './script-filter.ts';
import { runsScript } from './script-runs.ts';
import { isOn, settings } from './settings.ts';

function insertFilter(request: Request): void {
  // A dev server behind the proxy updates its pages itself, without losing their state.
  if (request.mapped.filename.startsWith('proxy:http')) return;
  if (isOn(request.host) && navigatesTab(request.exchange.head)) addScriptFilter(request);
}

function beforeHandler(request: Request): void {
  // An explanation runs nothing, and never reaches the log hook that would end the run.
  if (isOn(request.host) && !request.trace && runsScript(request)) projectOf(request).scripts.begin(request.visit);
  insertFilter(request);
}

function afterResponse(request: Request): void {
  if (!isOn(request.host)) return;
  const project = projectOf(request);
  project.scripts.end(request.visit);
  if (endsWithoutPage(request)) project.tellAll({ stayed: true });
}

/** Roost's own, so its directive stands inside `<IfModule roost_module>`. */
export const liveReloadModule = defineModule({
  name: 'live_reload',
  builtIn: true,
  summary: "Reloads a site's open pages when one of its files is saved.",
  directives: {
    LiveReload: {
      ...setsFlag(settings, 'on'),
      contexts: serverOrHost,
      help: 'Reloads open pages when a file is saved, and swaps stylesheets in place. Apache has no such directive.',
    },
  },
  start: followConfiguration,
  hooks: {
    intercept: (request) =>
      request.uri.startsWith(OWN_PATH) && isOn(request.host) ? answerOwnUrl(request) : undefined,
    // Last, to see whether server-side includes are among the filters.
    insertFilters: { run: beforeHandler, order: 'last' },
    // An error page reloads too, as soon as its cause is mended.
    insertErrorFilters: insertFilter,
    // First, because a log hook that fails keeps the later ones from running.
    log: { run: afterResponse, order: 'first' },
  },
});
