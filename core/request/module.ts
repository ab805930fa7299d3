// What a module is: a name, directives, and hooks into the phases of a request.
import type { DirectiveSource } from '../config/directive.ts';
import type { Overrides } from '../config/place.ts';
import type { ConfigWarning } from '../config/problems.ts';
import type { Reading } from '../config/reading.ts';
import type { Body } from '../http/body.ts';
import type { Delivery } from '../http/exchange.ts';
import type { Bytes } from '../text/bytes.ts';
import type { Configuration } from './configuration.ts';
import type { VirtualHost } from './hosts/virtual-host.ts';
import type { Request, Waitable } from './request.ts';
import type { Runtime } from './runtime.ts';

export type MaybePromise<T> = T | Promise<T>;

/** The hook has done the phase's job. */
export const OK = 0;

/** `OK`, an HTTP status that ends the request, or nothing to leave the matter to others. */
export type Outcome = number | undefined;

/** Serve another URL of this host instead. `target` is a percent-encoded path, with a query if wanted. */
export interface InternalRedirect {
  readonly kind: 'redirect';
  readonly target: Bytes;
  /** The handler and type for the new request, where they aren't left to its own phases. */
  readonly adjust?: (next: Request) => void;
}

/** The handler has taken over the connection with `exchange.upgrade`; the request is logged when it is over. */
export interface Upgraded {
  readonly kind: 'upgraded';
  readonly over: Promise<Delivery>;
}

/** A body to send with `request.status`; a status for the server to write the page of; or nothing, to decline. */
export type Handled = Body | InternalRedirect | Upgraded | number | undefined;

type Check = (request: Waitable) => Outcome;

/**
 * The phases, in the order in which a request passes them. All but `handle` and `respond` are synchronous; one that needs DNS or
 * another program uses `visit.waitFor`. "Each" runs every hook until one gives a status; "first" stops at `OK` too.
 */
export interface Phases {
  /** Each. The virtual host is known. Runs again after an internal redirect, but not for a subrequest. */
  readRequest: Check;
  /**
   * First. Answers a URL that is the server's own, ahead of every rule of the site. The answer passes no filter and
   * isn't logged. Only for the client's own request, whose `uri` is not yet decoded.
   */
  intercept: (request: Request) => Body | Upgraded | undefined;
  /** First. Turns `uri` into `filename`. */
  translate: Check;
  /** First. Unless a hook takes it, the server walks the directories and their .htaccess files. */
  mapToStorage: Check;
  /** Each. The directory's settings are known. Not for a subrequest. */
  parseHeaders: Check;
  /** Each. Access by address, in the manner of Apache 2.2. */
  checkAccess: Check;
  /** First. Decides without knowing the user if it can; declining leads to the next two phases. */
  authorizeAnonymous: Check;
  /** First. Sets `user`. */
  authenticate: Check;
  /** First. */
  authorize: Check;
  /** First. Sets `contentType`, `handler` and their like. */
  findType: Check;
  /** Each. The last chance to change anything. */
  fixups: Check;
  /** Adds filters for the handler's body. */
  insertFilters: (request: Request) => void;
  /** The first hook that doesn't decline answers. */
  handle: (request: Request) => MaybePromise<Handled>;
  /** The request has ended with the status in its response. A module that knows a deeper cause may put it in place. */
  findCause: (request: Request) => void;
  /** Adds filters for a page that the server writes itself. */
  insertErrorFilters: (request: Request) => void;
  /** Has the last word, when all headers are gathered in `headersOut`. Gives the body to send. */
  respond: (request: Request, body: Body) => MaybePromise<Body>;
  /** Gets the last request in the chain of internal redirects. */
  log: (request: Request, delivery: Delivery) => void;
}

export type Phase = keyof Phases;

export interface OrderedHook<F> {
  readonly run: F;
  /** `middle` if not given. Among equals, the order is that of the module list. */
  readonly order?: 'first' | 'early' | 'middle' | 'late' | 'last';
  /** Names of modules. These outrank `order`. */
  readonly before?: readonly string[];
  readonly after?: readonly string[];
}

export type Hooks = { readonly [P in Phase]?: Phases[P] | OrderedHook<Phases[P]> | OrderedHook<Phases[P]>[] };

/** A .htaccess file, or another that holds a folder's settings, with what a request would read it under. */
export interface ReviewedFile {
  readonly path: Bytes;
  readonly host: VirtualHost;
  /** Its `readFile` gives text that isn't saved yet. */
  readonly reading: Reading;
  readonly overrides: Overrides;
}

export interface Module extends DirectiveSource {
  /** One line for the module's switch. */
  readonly summary: string;
  /** Modules that it is of no use without. The app switches them on with it. */
  readonly requires?: readonly string[];
  readonly hooks?: Hooks;
  /** Changes how the .htaccess files of one virtual host are read. It runs once for each host. */
  readonly adaptReading?: (reading: Reading, host: VirtualHost) => Reading;
  /** For a check: what to say about a file that requests would pass over in silence. */
  readonly review?: (file: ReviewedFile) => ConfigWarning[];
  /** Runs when all lines are applied. It may throw a `ConfigError`, and has no effect outside the configuration. */
  readonly check?: (configuration: Configuration) => void;
  /**
   * Runs before a configuration goes live, to open or start what it needs. A `ConfigError` keeps the old one live.
   * What it returns is called when the configuration has been replaced, or the server stops.
   */
  readonly start?: (configuration: Configuration, runtime: Runtime) => (() => void) | undefined;
}

export const defineModule = (module: Module): Module => module;

/** Goes on at once if there is nothing to wait for. */
export const andThen = <T, U>(value: MaybePromise<T>, next: (value: T) => MaybePromise<U>): MaybePromise<U> =>
  value instanceof Promise ? value.then(next) : next(value);
