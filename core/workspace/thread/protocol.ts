// What the host and the server's thread say to each other. Strings are text here, and become Bytes inside the thread.
import type { MessagePort, Worker } from 'node:worker_threads';
import type { BirpcOptions } from 'birpc';
import type { LocalServices } from '../../request/local-services.ts';
import { FailureError, toFailure } from '../failure-error.ts';
import type { HeaderList, RequestEntry } from '../model/activity.ts';
import type { DirectiveInfo, Explanation, ModuleInfo } from '../model/configuration.ts';
import type { Failure, Problem } from '../model/failure.ts';
import type { PhpVersion } from '../model/site.ts';
import type { Entry } from '../transfer/entries.ts';

/** Where other devices reach a site. */
export interface ShareAddress {
  readonly site: string;
  readonly address: string;
  readonly port: number;
}

/** Where a configuration comes from. */
export interface ConfigSource {
  /** The server root, which holds httpd.conf and sites/. */
  readonly home: string;
  /** Content to read in place of these files. */
  readonly overlay: ReadonlyMap<string, Uint8Array>;
  readonly shares?: readonly ShareAddress[];
}

/** A problem, and the site that it belongs to if it belongs to one. */
export interface SiteProblem {
  readonly site: string | undefined;
  readonly problem: Problem;
}

export interface ModuleUse {
  readonly site: string | undefined;
  readonly module: string;
}

export interface LoadReport {
  /** Why nothing could be loaded. */
  readonly failure?: Failure;
  /** Set when the configuration is sound, and one of its ports can't be had. */
  readonly refusedPort?: { readonly port: number; readonly code: string };
  /** By name, the sites whose files don't load. The rest loaded without them. */
  readonly broken: ReadonlyMap<string, Failure>;
  readonly warnings: readonly SiteProblem[];
  /** Every file that was read, and the site that it belongs to. */
  readonly files: ReadonlyMap<string, string | undefined>;
  readonly uses: readonly ModuleUse[];
  /** The shares that are part of it. One whose site is off or gone is not. */
  readonly shares?: readonly ShareAddress[];
}

export interface HtaccessQuery {
  readonly file: string;
  /** Whose AllowOverride applies. Without a site, everything is allowed. */
  readonly site: string | undefined;
}

export interface HtaccessReport {
  readonly problems: readonly SiteProblem[];
  readonly uses: readonly ModuleUse[];
}

export interface RedirectQuery {
  readonly site: string;
  /** To follow beside the front page. */
  readonly paths: readonly string[];
}

export interface Question {
  readonly url: string;
  /** Without the port that was filled in, in case it is a site's live address. */
  readonly typedUrl?: string;
  /** For a past request, whose script's answer is known. */
  readonly id?: number;
  readonly method: string;
  readonly headers: HeaderList;
  readonly client?: string;
  /** The port that it reached, if the URL may name another. */
  readonly port?: number;
}

/** A configuration as one tree, with absolute paths, and the lines that couldn't be followed. */
export interface Outline {
  readonly entries: Entry[];
  readonly problems: Problem[];
}

export type KnownModule = Omit<ModuleInfo, 'enabled' | 'usedBy'>;

export interface ThreadCalls {
  listModules(): KnownModule[];
  listDirectives(): DirectiveInfo[];
  listPhpVersions(): Promise<PhpVersion[]>;
  /** Reads the files now, for the first `apply` to use. It opens no port and writes nothing. */
  loadAhead(home: string): void;
  check(source: ConfigSource): Promise<LoadReport>;
  checkHtaccess(source: ConfigSource, files: readonly HtaccessQuery[]): Promise<HtaccessReport>;
  checkRedirects(source: ConfigSource, sites: readonly RedirectQuery[]): Promise<SiteProblem[]>;
  /** Reads another server's configuration. */
  outline(serverRoot: string, file: string): Outline;
  /** Reads a site's file, on or off, as Apache would after the workspace's httpd.conf. */
  outlineSite(home: string, file: string): Outline;
  /** Builds, checks and swaps. After a failure, what was served before is served still. */
  apply(source: ConfigSource): Promise<LoadReport>;
  stop(): Promise<void>;
  /** Asks the running configuration, or else the one in `source`. */
  explain(source: ConfigSource, question: Question): Promise<Explanation>;
  listRequests(site: string | undefined): RequestEntry[];
  findRequest(id: number): RequestEntry | undefined;
  clearRequests(site: string | undefined): void;
  followRequests(on: boolean): void;
}

export interface RequestNews {
  requests(entries: RequestEntry[]): void;
  /** A site answered 500, which often means that a .htaccess file has just been broken. */
  siteFailed(site: string): void;
}

export interface HostCalls extends RequestNews, LocalServices {
  /** The user has asked, on a page of the server's, to see a URL explained. False if no window is there to do it. */
  showUrl(site: string, url: string): boolean;
}

type Channel = Pick<BirpcOptions, 'post' | 'on' | 'serialize' | 'deserialize' | 'timeout'>;

/** Carries calls between threads. A copied Error loses its fields, so errors travel as failures. */
export const channelOver = (port: MessagePort | Worker): Channel => ({
  post: (message) => port.postMessage(message),
  on: (listener) => port.on('message', listener),
  serialize: (message: { e?: unknown }) => (message.e ? { ...message, e: toFailure(message.e) } : message),
  deserialize: (message: { e?: Failure }) => (message.e ? { ...message, e: new FailureError(message.e) } : message),
  timeout: -1,
});
