// What the editor may read, check and save: the files of the configuration, and the sites' .htaccess and .user.ini files.
import { existsSync } from 'node:fs';
import { realpath, rename } from 'node:fs/promises';
import path from 'node:path';
import { decodeConfig } from '../config/decode.ts';
import { toBuffer } from '../text/bytes.ts';
import { fail, FailureError, toProblem } from './failure-error.ts';
import { linkTarget } from './files/atomic-write.ts';
import { encodeLike, readDocument, refuseStale, sourceFor, toConfigFile } from './files/document.ts';
import { isInside, siteNameOf } from './layout.ts';
import type { ConfigFile, ConfigFileEntry } from './model/configuration.ts';
import type { Problem } from './model/failure.ts';
import { isFolderSettings, isMisnamedHtaccess } from './sites/htaccess-files.ts';
import type { SiteFile } from './sites/site-files.ts';
import type { SiteList } from './sites/site-list.ts';
import type { Workspace } from './workspace.ts';

/** Which kind of check a file gets. */
type Reach = { readonly kind: 'configuration' } | { readonly kind: 'htaccess'; readonly site: string };

/** A project can hold links to anywhere, and those must not let the editor out. */
async function staysInside(root: string, file: string): Promise<boolean> {
  try {
    const [realRoot, realFolder] = await Promise.all([realpath(root), realpath(path.dirname(file))]);
    const target = await linkTarget(file);
    return isInside(realRoot, realFolder) && (isInside(realRoot, target) || /htaccess/i.test(path.basename(target)));
  } catch {
    return false;
  }
}

export class Editor {
  private readonly workspace: Workspace;
  private readonly sites: SiteList;

  constructor(workspace: Workspace, sites: SiteList) {
    this.workspace = workspace;
    this.sites = sites;
  }

  async list(name: string | undefined): Promise<ConfigFileEntry[]> {
    const { home, mainFile, modulesFile } = this.workspace.layout;
    const entry = (kind: ConfigFileEntry['kind'], base: string) => (file: string) => {
      const label = isInside(base, file) ? path.relative(base, file).replaceAll(path.sep, '/') : file;
      return { path: file, label, kind, exists: existsSync(file) };
    };
    const { files } = await this.workspace.report();
    const readFor = (owner: string | undefined): string[] =>
      [...files].flatMap(([file, site]) => (site === owner ? file : []));
    const main = [...new Set([mainFile, modulesFile, ...readFor(undefined)])].map(entry('main', home));
    if (name === undefined) return main;
    const site = await this.workspace.site(name);
    const { documentRoot } = site.settings;
    const top = existsSync(documentRoot) ? [path.join(documentRoot, '.htaccess')] : [];
    const found = await this.sites.search(site);
    const htaccess = [...new Set([...top, ...found.files, ...found.userInis])];
    const own = [...new Set([site.configFile, ...readFor(site.name)])];
    return [...own.map(entry('site', home)), ...htaccess.map(entry('htaccess', site.folder)), ...main];
  }

  async read(file: string): Promise<ConfigFile> {
    if ((await this.reach(file)).kind === 'htaccess') this.sites.htaccessFound.emit([file]);
    return toConfigFile(await readDocument(file));
  }

  async check(file: string, text: string): Promise<Problem[]> {
    const reach = await this.reach(file);
    const document = await readDocument(file);
    return this.problemsWith(file, reach, encodeLike(document, sourceFor(document, text)));
  }

  async save(file: string, text: string, version: string): Promise<ConfigFile> {
    const reach = await this.reach(file);
    await this.workspace.change(async () => {
      const document = await readDocument(file);
      refuseStale(file, document.content, version);
      const after = encodeLike(document, sourceFor(document, text));
      // Saving keeps an encoding that Apache misreads, so that flaw can't be a reason to refuse.
      const error = (await this.problemsWith(file, reach, after)).find(
        (problem) => problem.severity === 'error' && problem.file === file && problem.fix?.kind !== 'repair-encoding',
      );
      if (error)
        throw new FailureError({
          code: 'configuration',
          message: error.message,
          file,
          line: error.line,
          fix: error.fix,
        });
      return [{ path: file, before: document.content, after }];
    });
    return toConfigFile(await readDocument(file));
  }

  /** Writes the file as Roost reads it, which is how Apache needs it. */
  async repairEncoding(file: string): Promise<void> {
    if (!(await this.offersRepairOf(file))) await this.reach(file);
    await this.workspace.change(async () => {
      const { content } = await readDocument(file);
      return content ? [{ path: file, before: content, after: toBuffer(decodeConfig(content).text) }] : [];
    });
  }

  async renameToHtaccess(file: string): Promise<void> {
    const target = path.join(path.dirname(file), '.htaccess');
    await this.reach(target);
    if (!isMisnamedHtaccess(file)) fail('refused', 'This file is not a misnamed .htaccess file.', { file });
    if (existsSync(target)) fail('refused', 'This folder already has a .htaccess file.', { file: target });
    await rename(file, target);
    for (const site of await this.workspace.sites()) if (isInside(site.folder, target)) await this.sites.search(site);
    this.workspace.filesChanged.emit([target]);
  }

  /** A password file or rewrite map can be repaired, though never read or saved. */
  private async offersRepairOf(file: string): Promise<boolean> {
    const { warnings } = await this.workspace.report();
    const { problems } = await this.sites.checkHtaccess(await this.workspace.sites());
    return [...warnings, ...problems].some(
      ({ problem: { fix } }) => fix?.kind === 'repair-encoding' && fix.file === file,
    );
  }

  private async problemsWith(file: string, reach: Reach, content: Buffer): Promise<Problem[]> {
    const overlay = new Map([[file, content]]);
    if (reach.kind === 'htaccess') {
      const source = this.workspace.source(overlay);
      const { problems } = await this.workspace.thread.calls.checkHtaccess(source, [{ file, site: reach.site }]);
      return problems.map(({ problem }) => problem);
    }
    const [before, after] = await Promise.all([this.workspace.report(), this.workspace.check(overlay)]);
    const broken = [...after.broken].filter(([site, failure]) => failure.file === file || !before.broken.has(site));
    const failures = [...(after.failure ? [after.failure] : []), ...broken.map(([, failure]) => failure)];
    return [
      ...failures.map(toProblem),
      ...after.warnings.flatMap(({ problem }) => (problem.file === file ? problem : [])),
    ];
  }

  private async reach(file: string): Promise<Reach> {
    const { layout } = this.workspace;
    const isPlain = path.isAbsolute(file) && !file.split(/[\\/]/).includes('..') && !file.includes('\0');
    const normal = path.normalize(file);
    const isOwn = normal === layout.mainFile || normal === layout.modulesFile || !!siteNameOf(layout, normal);
    if (isPlain && (isOwn || (await this.workspace.report()).files.has(normal))) return { kind: 'configuration' };
    const site = isPlain && isFolderSettings(file) ? await this.siteHolding(normal) : undefined;
    if (site) return { kind: 'htaccess', site: site.name };
    return fail(
      'refused',
      "The editor opens only Roost's configuration files and the .htaccess and .user.ini files of your sites.",
      {
        file,
      },
    );
  }

  /** Of sites within sites, the innermost. */
  private async siteHolding(file: string): Promise<SiteFile | undefined> {
    const holders = (await this.workspace.sites())
      .flatMap((site) => [site.folder, site.settings.documentRoot].map((root) => ({ site, root })))
      .filter(({ root }) => root !== '' && isInside(root, file))
      .sort((one, other) => other.root.length - one.root.length);
    const verdicts = await Promise.all(holders.map(({ root }) => staysInside(root, file)));
    return verdicts.includes(true) ? holders[0]?.site : undefined;
  }
}
