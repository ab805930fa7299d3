import * as v from 'valibot';
import { shareSite } from '../../workspace/sharing.ts';
import { addSite, inspectNewSite, proposeSite, removeSite, undoRemoveSite } from '../../workspace/sites/add-remove.ts';
import { changeSite, getSiteForm, moveSite, previewSiteChange } from '../../workspace/sites/site-form.ts';
import { call, flag, level, none, text, texts } from './call.ts';

const named = v.object({ name: text });
const hostFields = {
  liveUrl: text,
  liveFolder: text,
  liveFiles: flag,
  hostPhp: v.picklist(['module', 'fpm', ''], 'The host runs PHP as "module" or as "fpm".'),
};
const newSite = v.object({
  folder: text,
  name: v.optional(text),
  documentRoot: v.optional(text),
  settings: v.optional(v.partial(v.strictObject({ ...hostFields, php: text, https: flag }))),
  dump: v.optional(text),
});
const siteSettings = v.strictObject({
  enabled: flag,
  serverName: text,
  aliases: texts,
  documentRoot: text,
  listings: flag,
  allowOverride: text,
  https: flag,
  php: text,
  proxies: v.pipe(v.array(v.object({ path: text, target: text })), v.readonly()),
  liveReload: flag,
  logLevel: v.union([level, v.literal('')]),
  ...hostFields,
});
const siteChange = v.object({ name: text, changes: v.partial(siteSettings), version: v.optional(text) });

export const siteCalls = {
  listSites: call(none, ({ sites }) => sites.list()),
  proposeSite: call(v.object({ folder: text }), ({ workspace }, { folder }) => proposeSite(workspace, folder)),
  /** What adding it would find in the project. */
  inspectProject: call(newSite, ({ workspace }, site) => inspectNewSite(workspace, site)),
  addSite: call(newSite, async ({ workspace, sites }, site) => {
    const { name, project } = await addSite(workspace, site);
    return { ...(await sites.get(name)), project };
  }),
  removeSite: call(named, async ({ workspace }, { name }) => ({ undoToken: await removeSite(workspace, name) })),
  undoRemoveSite: call(v.object({ undoToken: text }), async ({ workspace, sites }, { undoToken }) =>
    sites.get(await undoRemoveSite(workspace, undoToken)),
  ),
  /** Points a site at the new place of its project's folder. */
  moveSite: call(v.object({ name: text, folder: text }), ({ workspace, sites }, { name, folder }) =>
    moveSite(workspace, name, folder).then(() => sites.get(name)),
  ),
  getSiteForm: call(named, ({ workspace }, { name }) => getSiteForm(workspace, name)),
  previewSiteChange: call(siteChange, ({ workspace }, change) => previewSiteChange(workspace, change)),
  changeSite: call(siteChange, ({ workspace }, change) => changeSite(workspace, change)),

  /** With `dryRun`, only the report is made. */
  importSites: call(v.object({ file: text, dryRun: v.optional(flag) }), async ({ workspace }, { file, dryRun }) =>
    (await import('../../workspace/transfer/import.ts')).importSites(workspace, file, dryRun ?? false),
  ),
  exportSite: call(named, async ({ workspace, sites }, { name }) =>
    (await import('../../workspace/transfer/export.ts')).exportSite(workspace, sites, name),
  ),
  shareSite: call(v.object({ name: text, shared: flag }), ({ workspace }, { name, shared }) =>
    shareSite(workspace, name, shared),
  ),
};
