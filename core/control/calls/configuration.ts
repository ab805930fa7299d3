import * as v from 'valibot';
import { checkFolder, checkWorkspace } from '../../workspace/diagnosis.ts';
import { listModules, switchModule } from '../../workspace/module-switches.ts';
import { movePort } from '../../workspace/port-moves.ts';
import { changeSite } from '../../workspace/sites/site-form.ts';
import { call, flag, none, ofSite, port, text, type Parts } from './call.ts';

const draft = { path: text, text: v.pipe(v.string(), v.maxLength(4 * 2 ** 20, 'The text is over 4 MB.')) };
const automaticFix = v.variant('kind', [
  v.object({ kind: v.literal('use-port'), label: text, from: port, to: port }),
  v.object({ kind: v.literal('enable-module'), label: text, module: text }),
  v.object({ kind: v.literal('repair-encoding'), label: text, file: text }),
  v.object({ kind: v.literal('rename-to-htaccess'), label: text, file: text }),
  v.object({ kind: v.literal('set-live-url'), label: text, site: text, url: text }),
  v.object({ kind: v.literal('enable-https'), label: text, site: text }),
]);

function applyFix({ workspace, editor }: Parts, fix: v.InferOutput<typeof automaticFix>): Promise<unknown> {
  switch (fix.kind) {
    case 'use-port':
      return movePort(workspace, fix.from, fix.to);
    case 'enable-module':
      return switchModule(workspace, fix.module, true);
    case 'repair-encoding':
      return editor.repairEncoding(fix.file);
    case 'rename-to-htaccess':
      return editor.renameToHtaccess(fix.file);
    case 'set-live-url':
      return changeSite(workspace, { name: fix.site, changes: { liveUrl: fix.url } });
    case 'enable-https':
      return changeSite(workspace, { name: fix.site, changes: { https: true } });
  }
}

export const configurationCalls = {
  /** The site's file and its .htaccess files, if a site is given, and then the main files. */
  listFiles: call(ofSite, ({ editor }, { site }) => editor.list(site)),
  readFile: call(v.object({ path: text }), ({ editor }, { path }) => editor.read(path)),
  /** The problems that the file would have with this text. Nothing is written. */
  checkText: call(v.object(draft), ({ editor }, { path, text }) => editor.check(path, text)),
  /** Fails with `configuration` if the text doesn't pass the check. */
  saveFile: call(v.object({ ...draft, version: text }), ({ editor }, { path, text, version }) =>
    editor.save(path, text, version),
  ),
  listDirectives: call(none, ({ workspace }) => workspace.thread.calls.listDirectives()),
  /** The whole workspace, or every .htaccess under a folder. */
  check: call(v.object({ folder: v.optional(text) }), ({ workspace, sites }, { folder }) =>
    folder === undefined ? checkWorkspace(workspace, sites) : checkFolder(workspace, folder),
  ),
  applyFix: call(v.object({ fix: automaticFix }), (parts, { fix }) => applyFix(parts, fix).then((): void => undefined)),

  listModules: call(none, ({ workspace, sites }) => listModules(workspace, sites)),
  /** Gives the modules that were switched, dependencies included. */
  switchModule: call(v.object({ name: text, enabled: flag }), ({ workspace }, { name, enabled }) =>
    switchModule(workspace, name, enabled),
  ),
};
