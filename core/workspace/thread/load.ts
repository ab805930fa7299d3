// Loads a workspace so that one broken site doesn't take down the others.
import { ConfigError, UnreadableInclude } from '../../config/problems.ts';
import { MODULES } from '../../modules/list.ts';
import { loadConfiguration, type Configuration } from '../../request/configuration.ts';
import { ListenError } from '../../request/listen-error.ts';
import type { LocalServices } from '../../request/local-services.ts';
import { authorityBase, layoutOf, siteNameOf, siteFileOf, type Layout } from '../layout.ts';
import type { Failure } from '../model/failure.ts';
import { configFailure, dataFileProblems, toPath, warningProblem } from './findings.ts';
import type { ConfigSource, LoadReport, ShareAddress } from './protocol.ts';
import { openShares, sharingModule } from './sharing-module.ts';

/** The files that a configuration was made from. */
export type Snapshot = ReadonlyMap<string, { readonly content: Buffer; readonly site: string | undefined }>;

export interface Loaded {
  readonly report: LoadReport;
  readonly configuration?: Configuration;
  readonly snapshot: Snapshot;
}

/** Only a configuration that is to be served needs the services. */
type Source = ConfigSource & { readonly localServices?: LocalServices };

class Attempts {
  readonly broken = new Map<string, Failure>();
  snapshot = new Map<string, { content: Buffer; site: string | undefined }>();
  /** Stays whole where a site's files have been left out. */
  readonly owners = new Map<string, string | undefined>();
  private readonly shares: readonly ShareAddress[];
  private readonly layout: Layout;
  private readonly localServices: LocalServices | undefined;
  private readonly overlay: Map<string, Buffer>;
  private readonly served: Snapshot;
  private readonly leftOut = new Set<string>();

  constructor({ home, overlay, shares = [], localServices }: Source, served: Snapshot) {
    this.localServices = localServices;
    this.shares = shares;
    this.layout = layoutOf(home);
    this.overlay = new Map(Array.from(overlay, ([file, content]) => [file, Buffer.from(content)]));
    this.served = served;
  }

  load(): Configuration {
    const { layout, overlay, owners, shares } = this;
    const snapshot = (this.snapshot = new Map());
    // What a site's file includes is read after that file, and before the next site's.
    let site: string | undefined;
    return loadConfiguration({
      file: layout.mainFile,
      serverRoot: layout.home,
      modules: shares.length > 0 ? [sharingModule(shares, owners), ...MODULES] : MODULES,
      overlay,
      localAuthority: `${authorityBase(layout.certs)}.crt`,
      localServices: this.localServices,
      onRead(read, content) {
        const file = toPath(read);
        site = siteNameOf(layout, file) ?? site;
        snapshot.set(file, { content, site });
        owners.set(file, site);
      },
    });
  }

  /** Puts a site back as it is being served, or failing that leaves it out. False if no site is to blame. */
  setAside(error: ConfigError): boolean {
    const failure = configFailure(error);
    const unreadable = error instanceof UnreadableInclude ? toPath(error.path) : '';
    const site = this.snapshot.get(failure.file ?? '')?.site ?? siteNameOf(this.layout, unreadable);
    if (site === undefined || this.leftOut.has(site)) return false;
    const lastGood = [...this.served].filter(([, file]) => file.site === site && file.content.length > 0);
    if (!this.broken.has(site) && lastGood.length > 0) {
      for (const [file, { content }] of lastGood) this.overlay.set(file, content);
    } else {
      this.leftOut.add(site);
      this.overlay.set(siteFileOf(this.layout, site), Buffer.alloc(0));
    }
    if (!this.broken.has(site)) this.broken.set(site, failure);
    return true;
  }
}

function reportOn({ broken, owners }: Attempts, configuration: Configuration): LoadReport {
  const problems = [...configuration.warnings.map(warningProblem), ...dataFileProblems(configuration.reading)];
  return {
    broken,
    files: owners,
    shares: [...configuration.state.get(openShares).values()],
    // The list of sites says more about a missing document root than Apache's warning does.
    warnings: problems
      .filter((_, at) => configuration.warnings[at]?.code !== 'AH00112')
      .map((problem) => ({ site: owners.get(problem.file ?? ''), problem })),
    uses: [...configuration.reading.uses].flatMap(([file, modules]) =>
      Array.from(modules.keys(), (module) => ({ site: owners.get(toPath(file)), module })),
    ),
  };
}

/** `use` may refuse a configuration too, since some faults show only when it starts. */
export async function loadWorkspace(
  source: Source,
  served: Snapshot = new Map(),
  use?: (configuration: Configuration) => Promise<void>,
): Promise<Loaded> {
  const attempts = new Attempts(source, served);
  for (;;) {
    try {
      const configuration = attempts.load();
      await use?.(configuration);
      return { configuration, snapshot: attempts.snapshot, report: reportOn(attempts, configuration) };
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      if (attempts.setAside(error)) continue;
      const failure = configFailure(error);
      const isPort = error instanceof ListenError && ['EADDRINUSE', 'EACCES'].includes(error.code);
      const refusedPort = isPort ? { port: error.address.port, code: error.code } : undefined;
      const { broken, owners: files } = attempts;
      return { snapshot: served, report: { failure, refusedPort, broken, files, warnings: [], uses: [] } };
    }
  }
}
