// `check` and `explain`.
import { stat } from 'node:fs/promises';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { checkDatabases } from './databases/check.ts';
import { fail, toProblem } from './failure-error.ts';
import type { CheckReport, Explanation } from './model/configuration.ts';
import type { Problem } from './model/failure.ts';
import { detectProject } from './sites/detect.ts';
import { readProjectWarnings } from './sites/project-warnings.ts';
import { existingFolder } from './sites/values.ts';
import { findHtaccessFiles } from './sites/htaccess-files.ts';
import { redirectedPaths } from './sites/redirected-paths.ts';
import type { SiteFile } from './sites/site-files.ts';
import type { SiteList } from './sites/site-list.ts';
import type { Question } from './thread/protocol.ts';
import type { Workspace } from './workspace.ts';

/** The list of sites follows only each front page. */
async function checkRedirects(workspace: Workspace, site: SiteFile, files: readonly string[]): Promise<Problem[]> {
  const query = { site: site.name, paths: await redirectedPaths(site, files) };
  return (await workspace.thread.calls.checkRedirects(workspace.source(), [query])).map(({ problem }) => problem);
}

export async function checkWorkspace(workspace: Workspace, sites: SiteList): Promise<CheckReport> {
  const { failure, problems } = await workspace.reload();
  let filesChecked = (await workspace.report()).files.size;
  const ofRedirects: Problem[] = [];
  for (const site of await workspace.sites()) {
    if (!site.settings.enabled) continue;
    const { files } = await sites.search(site, Infinity);
    filesChecked += files.length;
    ofRedirects.push(...(await checkRedirects(workspace, site, files)));
  }
  const ofSites = (await sites.list()).flatMap((site) => site.problems);
  const further = ofRedirects.filter((problem) => !ofSites.some((known) => isDeepStrictEqual(known, problem)));
  const ofDatabases = await checkDatabases(workspace, await workspace.sites());
  return {
    filesChecked,
    problems: [...(failure ? [toProblem(failure)] : []), ...problems, ...ofSites, ...further, ...ofDatabases],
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
  // Where a redirect leads depends on the site that the files are served as.
  for (const site of await workspace.sites()) {
    const { enabled, documentRoot } = site.settings;
    const own = files.filter((file) => enabled && documentRoot !== '' && file.startsWith(documentRoot + path.sep));
    if (own.length > 0)
      found.push(...(await checkRedirects(workspace, site, own)).filter(({ file = '' }) => own.includes(file)));
  }
  return { filesChecked: files.length, problems: found };
}

/** People leave out the scheme and the port. The rest stays as typed, since its spelling can decide the answer. */
async function completeUrl(workspace: Workspace, typed: string): Promise<Pick<Question, 'url' | 'typedUrl'>> {
  const parts = /^(?:(https?):\/\/)?([\w.-]+|\[[\da-f:]+\])(?::(\d{1,5}))?([/?][^#]*)?(?:#.*)?$/i.exec(typed.trim());
  if (!parts)
    fail('bad-input', `${JSON.stringify(typed)} is not a URL. Write one such as http://shop.localhost:8080/cart.`, {
      field: 'url',
    });
  const [, given = 'http', host = '', port, target = '/'] = parts;
  const scheme = given.toLowerCase();
  const { httpPort, httpsPort } = (await workspace.surroundings()).main;
  const encoded = target.replace(/[^!-~]+/g, encodeURIComponent).replace(/^\?/, '/?');
  return {
    url: `${scheme}://${host}:${port ?? (scheme === 'http' ? httpPort : httpsPort)}${encoded}`,
    typedUrl: `${scheme}://${host}${port === undefined ? '' : `:${port}`}${encoded}`,
  };
}

export async function explainUrl(workspace: Workspace, url: string, method = 'GET'): Promise<Explanation> {
  const question = { ...(await completeUrl(workspace, url)), method, headers: [['Accept', '*/*']] as const };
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
  const question = { id, url, method, headers, client, port };
  const explanation = await workspace.thread.calls.explain(workspace.source(), question);
  const { mainFile, modulesFile } = workspace.layout;
  const files = [...new Set([mainFile, modulesFile, ...explanation.steps.flatMap(({ file }) => file ?? [])])];
  const changed = await Promise.all(files.map((file) => changedAfter(time, file)));
  return { ...explanation, changedSince: files.filter((_, at) => changed[at]) };
}
