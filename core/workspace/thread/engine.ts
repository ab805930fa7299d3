// The server and the configurations that it has loaded.
import { resolvePath } from '../../platform/disk-paths.ts';
import type { Browser } from '../../redirects/asking.ts';
import { knownSites, type KnownSites } from '../../redirects/known-sites.ts';
import type { Configuration } from '../../request/configuration.ts';
import type { LocalServices } from '../../request/local-services.ts';
import { WebServer } from '../../request/web-server.ts';
import { toBytes } from '../../text/bytes.ts';
import { FailureError } from '../failure-error.ts';
import { layoutOf } from '../layout.ts';
import type { Explanation } from '../model/configuration.ts';
import { explainQuestion } from './explanation.ts';
import { loadAhead, type HeadStart } from './head-start.ts';
import { checkHtaccessFiles } from './htaccess-check.ts';
import { loadWorkspace, type Loaded } from './load.ts';
import type {
  ConfigSource,
  HtaccessQuery,
  HtaccessReport,
  LoadReport,
  Question,
  RedirectQuery,
  SiteProblem,
} from './protocol.ts';
import { recallFrom } from './recall.ts';
import { checkRedirects } from './redirect-check.ts';
import type { RequestList } from './request-list.ts';
import { sitesByHost } from './site-hosts.ts';

const ROTATE_AT_BYTES = 10 * 2 ** 20;

export class Engine {
  private readonly requests: RequestList;
  private readonly localServices: LocalServices | undefined;
  private readonly show: KnownSites['show'];
  private server: WebServer | undefined;
  private served: Loaded | undefined;
  /** The files on disk as they were last read. It answers questions while nothing is served. */
  private latest: Loaded | undefined;
  private headStart: Promise<HeadStart | undefined> | undefined;

  constructor(requests: RequestList, localServices?: LocalServices, show?: KnownSites['show']) {
    this.show = show;
    this.localServices = localServices;
    this.requests = requests;
  }

  loadAhead(home: string): void {
    // Whatever goes wrong here goes wrong again in `apply`, which reports it.
    this.headStart = loadAhead(home, this.localServices).catch(() => undefined);
  }

  async check(source: ConfigSource): Promise<LoadReport> {
    const loaded = await loadWorkspace(source);
    if (source.overlay.size === 0 && !this.served) this.latest = loaded;
    return loaded.report;
  }

  async apply(source: ConfigSource): Promise<LoadReport> {
    const folder = resolvePath('/', toBytes(`${layoutOf(source.home).logs}/`));
    const server = (this.server ??= new WebServer({
      observe: this.requests.observe,
      rotation: { folder, bytes: ROTATE_AT_BYTES },
    }));
    const loaded =
      (await this.applyHeadStart(server)) ??
      (await loadWorkspace({ ...source, localServices: this.localServices }, this.served?.snapshot, (configuration) =>
        server.apply(configuration),
      ));
    this.latest = undefined;
    if (!loaded.configuration) return loaded.report;
    this.served = loaded;
    this.requests.nameSites(this.introduceSites(loaded).names);
    return loaded.report;
  }

  async stop(): Promise<void> {
    const { server } = this;
    this.server = this.served = undefined;
    await server?.stop();
  }

  async checkHtaccess(source: ConfigSource, queries: readonly HtaccessQuery[]): Promise<HtaccessReport> {
    const loaded = await this.current(source);
    // The workspace's own failure is reported elsewhere, and the list of sites must still show.
    if (!loaded.configuration && queries.every(({ site }) => site !== undefined)) return { problems: [], uses: [] };
    const configuration = configurationOf(loaded);
    return checkHtaccessFiles(configuration, sitesByHost(configuration, loaded.report), queries, source.overlay);
  }

  async checkRedirects(source: ConfigSource, queries: readonly RedirectQuery[]): Promise<SiteProblem[]> {
    const loaded = await this.current(source);
    return loaded.configuration ? checkRedirects(this.browserFor(loaded), queries) : [];
  }

  async explain(source: ConfigSource, question: Question): Promise<Explanation> {
    const recall = question.id === undefined ? undefined : recallFrom(this.requests.list(undefined), question.id);
    return explainQuestion(this.browserFor(await this.current(source)), question, recall);
  }

  private introduceSites(loaded: Loaded): KnownSites {
    const configuration = configurationOf(loaded);
    const known = configuration.state.get(knownSites);
    if (known.names.size > 0) return known;
    const httpsPort = Number(configuration.reading.defines.get('HTTPS_PORT'));
    return Object.assign(known, { names: sitesByHost(configuration, loaded.report), httpsPort, show: this.show });
  }

  private browserFor(loaded: Loaded): Browser {
    this.introduceSites(loaded);
    return { configuration: configurationOf(loaded), runtime: (this.server ?? new WebServer()).runtime };
  }

  /** Only the first start can use it. If the server refuses it, loading anew finds the site to blame. */
  private async applyHeadStart(server: WebServer): Promise<Loaded | undefined> {
    const { headStart } = this;
    this.headStart = undefined;
    const loaded = (await headStart)?.();
    if (!loaded?.configuration) return undefined;
    return server.apply(loaded.configuration).then(
      () => loaded,
      () => undefined,
    );
  }

  private async current(source: ConfigSource): Promise<Loaded> {
    return this.served ?? (this.latest ??= await loadWorkspace({ ...source, overlay: new Map() }));
  }
}

function configurationOf({ configuration, report }: Loaded): Configuration {
  if (configuration) return configuration;
  throw new FailureError(report.failure ?? { code: 'configuration', message: "The configuration doesn't load." });
}
