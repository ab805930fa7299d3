// The list of sites, each with what is wrong with it.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { Channel } from '../channel.ts';
import { toProblem } from '../failure-error.ts';
import type { Problem } from '../model/failure.ts';
import type { Site } from '../model/site.ts';
import { readSettings } from '../settings-file.ts';
import type { HtaccessReport, LoadReport, ModuleUse, SiteProblem } from '../thread/protocol.ts';
import type { Workspace } from '../workspace.ts';
import { withLivePath } from './host-settings.ts';
import { findHtaccessFiles, type HtaccessFiles } from './htaccess-files.ts';
import { ProjectWarnings } from './project-warnings.ts';
import type { SiteFile } from './site-files.ts';

/** For each site, in the searches that nobody asked for. */
const MOST_FOLDERS = 3000;
/** Those searches wait until a window that has just got its list has drawn it. */
const SEARCH_DELAY_MS = 750;

function missingFolder({ name, configFile, settings, documentRootLine }: SiteFile): Problem[] {
  if (settings.documentRoot === '' || existsSync(settings.documentRoot)) return [];
  const message = `The folder ${settings.documentRoot} has moved or is gone.`;
  const fix = { kind: 'find-folder', label: 'Find it', site: name } as const;
  return [{ severity: 'error', message, file: configFile, line: documentRootLine, fix }];
}

function takenName(site: SiteFile, byUrl: ReadonlyMap<string, SiteFile>): Problem[] {
  const first = byUrl.get(site.url);
  if (!first || first === site) return [];
  const message = `The site ${first.name} has the name ${site.settings.serverName} too, and gets all its requests.`;
  return [{ severity: 'warning', message, file: site.configFile }];
}

export class SiteList {
  readonly changed = new Channel<Site[]>((wanted) => {
    if (wanted) this.searchSoon();
  });
  /** The projects' files that are worth watching. */
  readonly htaccessFound = new Channel<string[]>();
  private readonly workspace: Workspace;
  /** By document root. */
  private readonly searches = new Map<string, HtaccessFiles>();
  private readonly projects = new ProjectWarnings();
  private searching = Promise.resolve();
  private announced: Site[] | undefined;
  private listings = 0;
  private announcedListing = 0;
  private refreshing: 'no' | 'yes' | 'again' = 'no';

  constructor(workspace: Workspace) {
    this.workspace = workspace;
    workspace.loaded.subscribe(() => this.refresh());
    workspace.filesChanged.subscribe((files) => {
      this.projects.filesChanged(files);
      this.refresh();
    });
    workspace.siteFailed.subscribe((name) => {
      const root = this.announced?.find((site) => site.name === name)?.documentRoot ?? '';
      // Until somebody listens, it is enough to forget what was found.
      if (!this.changed.isWanted) return void this.searches.delete(root);
      workspace
        .site(name)
        .then((site) => this.lookThrough(site, MOST_FOLDERS))
        .then(
          () => this.refresh(),
          () => undefined,
        );
    });
  }

  /** Looks through a site's folders anew. */
  async search(site: SiteFile, mostFolders = MOST_FOLDERS): Promise<HtaccessFiles> {
    const known = this.searches.get(site.settings.documentRoot);
    const found = await this.lookThrough(site, mostFolders);
    if (!isDeepStrictEqual(found, known)) this.refresh();
    return found;
  }

  /** One site at a time, whoever asks, so that hundreds of them don't crowd out other work. */
  searchNewSites(): Promise<void> {
    const search = this.searching.then(async () => {
      const isNew = ({ settings }: SiteFile): boolean => !this.searches.has(settings.documentRoot);
      const sites = (await this.workspace.sites()).filter(isNew);
      for (const site of sites) await this.lookThrough(site, MOST_FOLDERS);
      if (sites.length > 0) this.refresh();
    });
    this.searching = search.catch(() => undefined);
    return search;
  }

  /** Checks the .htaccess and .user.ini files that searches have found, and those of each document root. */
  checkHtaccess(sites: readonly SiteFile[]): Promise<HtaccessReport> {
    const queries = sites
      .filter(({ settings }) => settings.enabled)
      .flatMap((site) => this.htaccessOf(site).map((file) => ({ file, site: site.name })))
      .filter(({ file }) => existsSync(file));
    return this.workspace.thread.calls.checkHtaccess(this.workspace.source(), queries);
  }

  /** Subscribers hear of any list that differs from the last, whoever asked for it. */
  async list(): Promise<Site[]> {
    const listing = ++this.listings;
    const sites = await this.compile();
    if (listing < this.announcedListing) return this.announced ?? sites;
    const differs = !isDeepStrictEqual(sites, this.announced);
    this.announcedListing = listing;
    this.announced = sites;
    if (differs) this.changed.emit(sites);
    return sites;
  }

  /** With its folders freshly searched. */
  async get(name: string): Promise<Site> {
    const file = await this.workspace.site(name);
    await this.lookThrough(file, MOST_FOLDERS);
    return (await this.list()).find((site) => site.name === file.name) ?? this.get(name);
  }

  private async compile(): Promise<Site[]> {
    const [report, sites] = await Promise.all([this.workspace.report(), this.workspace.sites()]);
    await this.projects.update(sites);
    const problems = new Map<string | undefined, Problem[]>(
      sites.map((site) => [site.name, [...this.projects.of(site)]]),
    );
    const htaccess = await this.checkHtaccess(sites);
    const redirects = await this.checkFrontPages([...report.uses, ...htaccess.uses]);
    for (const { site, problem } of [...report.warnings, ...htaccess.problems, ...redirects]) {
      problems.get(site)?.push(problem);
    }
    const served = sites.filter(({ name, settings }) => settings.enabled && !report.broken.has(name));
    const byUrl = new Map(served.reverse().map((site) => [site.url, site]));
    const { parkedFolders } = await readSettings(this.workspace.layout.settingsFile);
    return sites.map((site) => ({
      ...this.describe(site, report, [...takenName(site, byUrl), ...(problems.get(site.name) ?? [])]),
      parkedIn: parkedFolders.find((folder) => folder === path.dirname(site.folder)),
    }));
  }

  /** Only of the sites that can redirect, so that hundreds of plain ones cost nothing. */
  private async checkFrontPages(uses: readonly ModuleUse[]): Promise<SiteProblem[]> {
    const names = new Set(
      uses.flatMap(({ site, module }) => (/^(?:alias|dir|rewrite)$/.test(module) ? (site ?? []) : [])),
    );
    const queries = Array.from(names, (site) => ({ site, paths: [] }));
    return names.size === 0 ? [] : this.workspace.thread.calls.checkRedirects(this.workspace.source(), queries);
  }

  private async lookThrough(site: SiteFile, mostFolders: number): Promise<HtaccessFiles> {
    const { documentRoot } = site.settings;
    const found =
      documentRoot === ''
        ? { files: [], userInis: [], hints: [], hasPhp: false }
        : await findHtaccessFiles(documentRoot, mostFolders);
    this.searches.set(documentRoot, found);
    this.htaccessFound.emit([...this.htaccessOf(site), ...(await this.projects.read(site))]);
    return found;
  }

  private htaccessOf({ settings: { documentRoot } }: SiteFile): string[] {
    if (documentRoot === '') return [];
    const { files = [], userInis = [] } = this.searches.get(documentRoot) ?? {};
    const top = ['.htaccess', '.user.ini'].map((name) => path.join(documentRoot, name));
    return [...new Set([...top, ...files, ...userInis])];
  }

  private describe(site: SiteFile, report: LoadReport, found: readonly Problem[]): Site {
    const { name, folder, configFile, settings } = site;
    const { documentRoot, enabled, liveUrl } = settings;
    const url = withLivePath(site.url, liveUrl);
    const httpsUrl = site.httpsUrl && withLivePath(site.httpsUrl, liveUrl);
    const failure = report.broken.get(name);
    const hints = this.searches.get(documentRoot)?.hints.filter(({ file = '' }) => existsSync(file)) ?? [];
    const problems = [
      ...(failure ? [toProblem(failure)] : []),
      ...(enabled ? [...missingFolder(site), ...found, ...hints] : []),
    ];
    const status = failure ? 'broken' : enabled ? 'on' : 'off';
    const isSample = documentRoot === this.workspace.layout.sampleSite;
    // The search comes only after the window is drawn.
    const hasIndex = documentRoot !== '' && existsSync(path.join(documentRoot, 'index.php'));
    const hasPhp = hasIndex || (this.searches.get(documentRoot)?.hasPhp ?? false);
    return {
      name,
      url,
      httpsUrl,
      documentRoot,
      folder,
      configFile,
      status,
      problems,
      isSample,
      hasPhp,
      database: site.database,
    };
  }

  private refresh(): void {
    if (!this.changed.isWanted) return;
    const isBusy = this.refreshing !== 'no';
    this.refreshing = isBusy ? 'again' : 'yes';
    if (isBusy) return;
    // Whatever stops a refresh also fails the next call, where the user sees it.
    void this.list()
      .catch(() => undefined)
      .then(() => {
        const isStale = this.refreshing === 'again';
        this.refreshing = 'no';
        if (isStale) this.refresh();
        else this.searchSoon();
      });
  }

  private searchSoon(): void {
    const search = (): void => {
      if (this.changed.isWanted) this.searchNewSites().catch(() => undefined);
    };
    setTimeout(search, SEARCH_DELAY_MS).unref();
  }
}
