import type { LogLevel } from '../../log/levels.ts';
import type { Place, Problem } from './failure.ts';

export interface Site {
  /** The name of its file in sites/, without the extension. */
  readonly name: string;
  /** With the live address's path, if that has one. */
  readonly url: string;
  readonly httpsUrl?: string;
  /** Empty for a site that only proxies. */
  readonly documentRoot: string;
  /** The project's folder, which holds the document root or is it. */
  readonly folder: string;
  readonly configFile: string;
  /** `broken`: its file doesn't load, so it is left out, or served as it last loaded. */
  readonly status: 'on' | 'off' | 'broken';
  readonly problems: readonly Problem[];
  readonly isSample: boolean;
  /** The parked folder that it comes from. */
  readonly parkedIn?: string;
  /** Whether a PHP file has been seen in its document root. */
  readonly hasPhp: boolean;
  /** What its `RoostDatabase` names. */
  readonly database?: string;
}

export interface ProxiedPath {
  readonly path: string;
  readonly target: string;
}

/** What the site's host is like. An empty value is one that isn't stated. */
export interface HostSettings {
  readonly liveUrl: string;
  readonly liveFolder: string;
  readonly liveFiles: boolean;
  readonly hostPhp: 'module' | 'fpm' | '';
}

/** What the form shows of a site's file. */
export interface SiteSettings extends HostSettings {
  readonly enabled: boolean;
  readonly serverName: string;
  readonly aliases: readonly string[];
  readonly documentRoot: string;
  readonly listings: boolean;
  /** As Apache writes it: `All`, `None`, `FileInfo Indexes`. */
  readonly allowOverride: string;
  readonly https: boolean;
  /** A `PhpVersion.program`, or empty for the default. */
  readonly php: string;
  readonly proxies: readonly ProxiedPath[];
  readonly liveReload: boolean;
  /** Empty to inherit the main LogLevel. */
  readonly logLevel: LogLevel | '';
}

export interface SiteForm {
  readonly settings: SiteSettings;
  /** Of the site's file, as in `ConfigFile`. */
  readonly version: string;
}

export interface SiteChange {
  readonly name: string;
  readonly changes: Partial<SiteSettings>;
  /** From `getSiteForm`. Without it, the changes apply to the file as it is now. */
  readonly version?: string;
}

export interface LineChange {
  readonly kind: 'added' | 'removed';
  /** In the old file for a removed line, in the new one for an added line. */
  readonly line: number;
  readonly text: string;
}

export interface SiteProposal {
  readonly folder: string;
  /** Not yet taken. */
  readonly name: string;
  readonly documentRoot: string;
  /** What the folder was recognised as, such as `Laravel`. */
  readonly kind: string;
  /** A sentence on what gave it away. */
  readonly reason: string;
  readonly proxies: readonly ProxiedPath[];
  /** A URL path for `FallbackResource`, for a single-page app that has no .htaccess. */
  readonly fallback?: string;
  /** A site that already serves this folder. */
  readonly existingSite?: string;
}

/** Something that was worked out about a project's host. */
export interface HostFinding {
  readonly setting: 'liveUrl' | 'liveFolder';
  readonly value: string;
  /** What was found, and what Roost does about it. */
  readonly text: string;
  /** The lines that told it. */
  readonly places: readonly Place[];
}

export interface DumpFile {
  readonly file: string;
  readonly bytes: number;
}

export interface ProjectReport {
  readonly findings: readonly HostFinding[];
  /** Of servers on other machines. */
  readonly warnings: readonly Problem[];
  /** The MySQL or MariaDB database that it names. */
  readonly database?: Place & { readonly name: string };
  /** The likeliest first. */
  readonly dumps: readonly DumpFile[];
  /** Those inside the document root, which the site refuses to serve. */
  readonly hiddenDumps: readonly string[];
}

export interface NewSite {
  readonly folder: string;
  /** What is left out is taken from the proposal. */
  readonly name?: string;
  readonly documentRoot?: string;
  /** What this leaves open of the host is worked out from the project. */
  readonly settings?: Partial<HostSettings & Pick<SiteSettings, 'php' | 'https'>>;
  /** A dump to look in for the site's address. Importing it is a call of its own. */
  readonly dump?: string;
}

/** A site's old address, which has become its live address because the site stores it. */
export interface KeptAddress {
  readonly site: string;
  readonly liveUrl: string;
  readonly message: string;
}

export interface PhpVersion {
  /** A path, or `embedded`. */
  readonly program: string;
  readonly version: string;
  readonly isDefault: boolean;
}

export interface ImportReport {
  readonly sites: readonly { readonly name: string; readonly changes: readonly string[] }[];
  readonly leftOut: readonly Problem[];
}

export interface ExportedSite {
  readonly text: string;
  readonly modules: readonly string[];
}

/** A site that other devices on the network can reach. */
export interface Share {
  readonly site: string;
  readonly url: string;
}
