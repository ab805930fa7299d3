// `check` and `explain`.
import { stat } from 'node:fs/promises';
import path from 'node:path';
import { checkDatabases } from './databases/check.ts';
import { fail, toProblem } from './failure-error.ts';
import type { CheckReport, Explanation } from './model/configuration.ts';
import { detectProject } from './sites/detect.ts';
import { readProjectWarnings } from './sites/project-warnings.ts';
import { existingFolder } from './sites/values.ts';
import { findHtaccessFiles } from './sites/htaccess-files.ts';
import type { SiteList } from './sites/site-list.ts';
import type { Workspace } from './workspace.ts';

export async function checkWorkspace(workspace: Workspace, sites: SiteList): Promise<CheckReport> {
  const { failure, problems } = await workspace.reload();
  let filesChecked = (await workspace.report()).files.size;
  for (const site of await workspace.sites()) {
    if (site.settings.enabled) filesChecked += (await sites.search(site, Infinity)).files.length;
  }
  const ofSites = (await sites.list()).flatMap((site) => site.problems);
  const ofDatabases = await checkDatabases(workspace, await workspace.sites());
  return {
    filesChecked,
    problems: [...(failure ? [toProblem(failure)] : []), ...problems, ...ofSites, ...ofDatabases],
  };
}

/** Every .htaccess under a folder, as a host with the workspace's modules and `AllowOverride All` reads it. */
export async function checkFolder(workspace: Workspace, given: string): Promise<CheckReport> {
  const isFile = path.basename(given) === '.htaccess' && (await stat(given)).isFile();
  const { files, userInis, hints } = isFile
    ? { files: [given], userInis: [], hints: [] }
    : await findHtaccessFiles(await existingFolder('folder', given));
  const queries = [...files, ...userInis].map((file) => ({ file, site: undefined }));
  const { problems } = await workspace.thread.calls.checkHtaccess(workspace.source(), queries);
  const project = isFile ? undefined : await readProjectWarnings({ folder: given, ...detectProject(given) });
  const found = [...(project?.warnings ?? []), ...problems.map(({ problem }) => problem), ...hints];
  return { filesChecked: files.length, problems: found };
}

/** People leave out the scheme and the port. The rest stays as typed, since its spelling can decide the answer. */
async function completeUrl(workspace: Workspace, typed: string): Promise<string> {
  const parts = /^(?:(https?):\/\/)?([\w.-]+|\[[\da-f:]+\])(?::(\d{1,5}))?([/?][^#]*)?(?:#.*)?$/i.exec(typed.trim());
  if (!parts)
    fail('bad-input', `${JSON.stringify(typed)} is not a URL. Write one such as http://shop.localhost:8080/cart.`, {
      field: 'url',
    });
  const [, given = 'http', host = '', port, target = '/'] = parts;
  const scheme = given.toLowerCase();
  const { httpPort, httpsPort } = (await workspace.surroundings()).main;
  const encoded = target.replace(/[^!-~]+/g, encodeURIComponent).replace(/^\?/, '/?');
  return `${scheme}://${host}:${port ?? (scheme === 'http' ? httpPort : httpsPort)}${encoded}`;
}

export async function explainUrl(workspace: Workspace, url: string, method = 'GET'): Promise<Explanation> {
  const question = { url: await completeUrl(workspace, url), method, headers: [['Accept', '*/*']] as const };
  return workspace.thread.calls.explain(workspace.source(), question);
}

/** A file that is gone has changed too. */
async function changedAfter(time: number, file: string): Promise<boolean> {
  const info = await stat(file).catch(() => undefined);
  return !info || Math.floor(Math.max(info.mtimeMs, info.ctimeMs)) > time;
}

/** Puts the same request to the server again, with the trace on. Tracing every request would slow them all. */
export async function explainRequest(workspace: Workspace, id: number): Promise<Explanation> {
  const request = await workspace.thread.calls.findRequest(id);
  if (!request) fail('not-found', 'This request is no longer in the list. Explain its URL instead.');
  const { url, method, requestHeaders: headers, client, port, time } = request;
  const explanation = await workspace.thread.calls.explain(workspace.source(), { url, method, headers, client, port });
  const { mainFile, modulesFile } = workspace.layout;
  const files = [...new Set([mainFile, modulesFile, ...explanation.steps.flatMap(({ file }) => file ?? [])])];
  const changed = await Promise.all(files.map((file) => changedAfter(time, file)));
  return { ...explanation, changedSince: files.filter((_, at) => changed[at]) };
}
