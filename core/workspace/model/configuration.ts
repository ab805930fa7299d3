import type { Fix, Place, Problem } from './failure.ts';

export interface ConfigFileEntry {
  readonly path: string;
  /** Short, such as `sites/shop.conf` or `public/.htaccess`. */
  readonly label: string;
  readonly kind: 'main' | 'site' | 'htaccess';
  /** False for the document root's .htaccess where there is none yet. Saving creates it. */
  readonly exists: boolean;
}

export interface ConfigFile {
  readonly path: string;
  /** With `\n` line ends. Saving restores the file's own line ends and encoding. */
  readonly text: string;
  /** Names the content that was read. A save that gives an older one fails with `stale-write`. */
  readonly version: string;
  /** For display, such as `UTF-8` or `UTF-16 LE`. */
  readonly encoding: string;
  readonly lineEnds: 'LF' | 'CRLF' | 'CR';
}

export type DirectiveContext = 'server' | 'virtualHost' | 'directory' | 'htaccess';

export interface DirectiveInfo {
  /** Without a section's `<`. */
  readonly name: string;
  readonly isSection: boolean;
  readonly syntax: string;
  readonly contexts: readonly DirectiveContext[];
  readonly override?: string;
  readonly default?: string;
  readonly help: string;
  /** Short, such as `rewrite`. */
  readonly module: string;
}

export interface ModuleInfo {
  /** Short, such as `rewrite`. */
  readonly name: string;
  readonly summary: string;
  readonly enabled: boolean;
  readonly alwaysOn: boolean;
  readonly requires: readonly string[];
  /** The sites whose file or .htaccess files use its directives or its providers. */
  readonly usedBy: readonly string[];
}

export interface CheckReport {
  readonly filesChecked: number;
  readonly problems: readonly Problem[];
}

export interface ExplainStep extends Place {
  readonly phase: string;
  readonly text: string;
  readonly outcome: 'passed' | 'changed' | 'refused' | 'noted';
  /** 0 for the request itself, more inside a subrequest. */
  readonly depth: number;
}

/** `file` and `line` are those of the rule that sends it. */
export interface Redirect extends Place {
  readonly status: number;
  /** Where it leads. */
  readonly url: string;
}

export interface Explanation {
  /** Of the first answer. */
  readonly status: number;
  /** The chain that a browser would follow. */
  readonly redirects: readonly Redirect[];
  /** What that chain ends at. Missing without one, and where it gets no answer from Roost. */
  readonly finalAnswer?: number | 'script';
  /** In plain words, for an answer of 400 or worse, or a chain that goes wrong. */
  readonly cause?: Place & { readonly text: string; readonly fix?: Fix };
  /** Whether a script or a backend gives the real answer. It wasn't asked, so `status` is only what led up to it. */
  readonly reachesScript: boolean;
  readonly steps: readonly ExplainStep[];
  /** For a past request: the files behind these steps that changed after it. */
  readonly changedSince: readonly string[];
}
