// The latest requests.
import type { Observer } from '../../request/pipeline/serve.ts';
import type { RequestEntry } from '../model/activity.ts';
import type { RequestNews } from './protocol.ts';
import { RequestSlot } from './request-slot.ts';
import type { SiteHosts } from './site-hosts.ts';

const CAPACITY = 1000;
const BATCH_MS = 100;
const MOST_IN_A_BATCH = 200;
const FAILURE_PAUSE_MS = 1000;

export class RequestList {
  private readonly host: RequestNews;
  private readonly ring = Array.from({ length: CAPACITY }, () => new RequestSlot());
  private sites: SiteHosts = new Map();
  private previousSites: SiteHosts = new Map();
  /** Ids go on growing after the thread has been replaced. */
  private lastId = Date.now() * 1000;
  private slot = 0;
  private sentId: number | undefined;
  private batch: NodeJS.Timeout | undefined;
  private lastFailure = 0;

  constructor(host: RequestNews) {
    this.host = host;
  }

  readonly observe: Observer = (request, delivery) => {
    const { host } = request;
    const { status } = request.response;
    const site = this.sites.get(host) ?? this.previousSites.get(host);
    this.slot = (this.slot + 1) % CAPACITY;
    this.ring[this.slot]?.fill(++this.lastId, site, request, delivery);
    if (this.sentId !== undefined) this.batch ??= setTimeout(() => this.sendBatch(), BATCH_MS);
    if (status === 500 && site !== undefined && Date.now() - this.lastFailure > FAILURE_PAUSE_MS) {
      this.lastFailure = Date.now();
      this.host.siteFailed(site);
    }
  };

  /** A request that began before a reload still belongs to the hosts from before it. */
  nameSites(sites: SiteHosts): void {
    this.previousSites = this.sites;
    this.sites = sites;
  }

  list(site: string | undefined): RequestEntry[] {
    return this.records()
      .filter((record) => site === undefined || record.site === site)
      .map((record) => record.toEntry());
  }

  find(id: number): RequestEntry | undefined {
    return this.records()
      .find((record) => record.id === id)
      ?.toEntry();
  }

  clear(site: string | undefined): void {
    for (const record of this.ring) if (site === undefined || record.site === site) record.id = 0;
  }

  follow(on: boolean): void {
    this.sentId = on ? this.lastId : undefined;
  }

  private records(): RequestSlot[] {
    return [...this.ring.slice(this.slot + 1), ...this.ring.slice(0, this.slot + 1)].filter(
      (record) => record.id !== 0,
    );
  }

  private sendBatch(): void {
    const { sentId } = this;
    this.batch = undefined;
    if (sentId === undefined) return;
    this.sentId = this.lastId;
    this.host.requests(
      this.records()
        .filter(({ id }) => id > sentId)
        .slice(-MOST_IN_A_BATCH)
        .map((record) => record.toEntry()),
    );
  }
}
