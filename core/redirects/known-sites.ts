// What a workspace tells the server of its sites, so that a page can name a fix. Without a workspace, it stays empty.
import type { Configuration } from '../request/configuration.ts';
import type { VirtualHost } from '../request/hosts/virtual-host.ts';
import type { State } from '../request/store.ts';

export interface KnownSites {
  names: ReadonlyMap<VirtualHost, string>;
  /** Where a site is served once it has HTTPS, whether or not that port is open. */
  httpsPort?: number;
  /** Has Roost's window explain a URL. False if none is open. */
  show?: (site: string, url: string) => Promise<boolean>;
}

export const knownSites: State<KnownSites, Configuration> = { create: () => ({ names: new Map() }) };
