// Names that one module leaves on a request for another to find.
import type { Request } from './request.ts';

/** The type of a folder, and so the name of the handler that lists it. */
export const DIRECTORY_TYPE = 'httpd/unix-directory';

/** The handler of a request that a per-directory RewriteRule has changed, and that is about to start over. */
export const REWRITE_HANDLER = 'redirect-handler';

/** Set to carry the Vary header through the next internal redirect. */
export const KEEP_VARY_NOTE = 'redirect-keeps-vary';

/** What stands for the list of variants in the ETag of a negotiated file. */
export const VARIANT_LIST_NOTE = 'variant-list-tag';

/** The handler that runs a PHP script. */
export const PHP_HANDLER = 'application/x-httpd-php';

/** The handler of a request whose `filename` is `proxy:URL`. */
export const PROXY_HANDLER = 'proxy-server';

/** Set to send a backend the URL exactly as it stands in `filename`, query included. */
export const PROXY_VERBATIM_NOTE = 'proxy-nocanon';

/** Set to keep any ETag out of the response. */
export const NO_ETAG_NOTE = 'no-etag';

/** Set by ScriptAlias to `cgi-script`. The script then runs without `Options ExecCGI`. */
export const SCRIPT_ALIAS_NOTE = 'alias-forced-type';

export function markAsScript(request: Request): void {
  request.typed.handler = 'cgi-script';
  request.notes.set(SCRIPT_ALIAS_NOTE, 'cgi-script');
}

/**
 * Set on a subrequest if an extension of its file says something about the content: the start of the file's name and
 * the extensions that say nothing, joined by slashes.
 */
export const UNKNOWN_EXTENSIONS_NOTE = 'mime-unknown-extensions';
