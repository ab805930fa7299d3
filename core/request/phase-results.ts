// What the phases of a request find out, each under the phase that owns it. Later ones read it, and seldom change it.
import type { Origin } from '../config/problems.ts';
import type { Config } from '../config/settings.ts';
import type { Body } from '../http/body.ts';
import type { Bytes } from '../text/bytes.ts';
import { Table } from '../text/table.ts';
import type { FileInfo } from './files/disk.ts';
import type { OutputFilter } from './response/filters.ts';

/** From `translate` and `mapToStorage`. */
export class Mapping {
  /** Empty until the URL is translated. */
  filename: Bytes = '';
  pathInfo: Bytes = '';
  /** What `filename` is, if it exists. */
  file: FileInfo | undefined = undefined;
  /** Where the directory walk ended, and the settings that it had found by then. */
  walked: { readonly filename: Bytes; readonly isFolder: boolean; readonly config: Config } | undefined = undefined;
  /** Set when something other than DocumentRoot has placed the request: its URL prefix, and the folder for that. */
  context: { readonly prefix: Bytes; readonly root: Bytes } | undefined = undefined;
  documentRootOverride: Bytes | undefined = undefined;
  /** Whether it is bound for another server, with `filename` as `proxy:URL`. */
  isProxied = false;
}

/** From `checkAccess` and `authenticate`. */
export class Access {
  user: Bytes | undefined = undefined;
  authType: Bytes | undefined = undefined;
  /** `Satisfy Any`: passing either the check by address or that by user is enough. */
  satisfyAny = false;
}

/** From `findType`. */
export class Typing {
  handler: Bytes | undefined = undefined;
  /** The line that picked the handler, or the type that stands for one. */
  handlerOrigin: Origin | undefined = undefined;
  contentType: Bytes | undefined = undefined;
  contentEncoding: Bytes | undefined = undefined;
  contentLanguages: readonly Bytes[] | undefined = undefined;
}

/** From `handle` and the filters, or from the phase that ends the request ahead of them. */
export class Reply {
  status = 200;
  /** A reason phrase that a script or backend chose. */
  reason: Bytes | undefined = undefined;
  /** The time behind Last-Modified, in milliseconds. */
  modifiedAt: number | undefined = undefined;
  /** For the Allow header of a 405 or 501. */
  allowedMethods: readonly Bytes[] | undefined = undefined;
  /** Set while an error document is served, which is never answered with 304. */
  ignoresConditions = false;
  /** Dropped when the server writes an error page. */
  headersOut = new Table();
  /** Sent with error pages too, and kept through internal redirects. */
  alwaysHeaders = new Table();
  /** What the handler has answered with, ahead of the filters. */
  produced: Body | undefined = undefined;
  outputFilters: OutputFilter[] = [];
  /** Whether an `intercept` hook has answered. */
  isIntercepted = false;
}

/** For `log`: the response's length, if that was known ahead, and how soon it began. */
export interface Sending {
  readonly length: number | undefined;
  readonly afterMs: number;
}
