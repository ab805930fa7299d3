// What goes wrong, as plain data that can cross a thread, a socket or IPC. All strings here are text, not Bytes.

export interface Place {
  /** An absolute path. */
  readonly file?: string;
  /** Counted from 1. */
  readonly line?: number;
}

/** A port that the user added with a `Listen` line is neither. */
export type PortSetting = 'httpPort' | 'httpsPort';

/** A remedy that the workspace carries out by itself. */
export type AutomaticFix = { readonly label: string } & (
  | { readonly kind: 'use-port'; readonly from: number; readonly to: number; readonly setting?: PortSetting }
  | { readonly kind: 'enable-module'; readonly module: string }
  | { readonly kind: 'repair-encoding'; readonly file: string }
  | { readonly kind: 'rename-to-htaccess'; readonly file: string }
  | { readonly kind: 'set-live-url'; readonly site: string; readonly url: string }
  | { readonly kind: 'enable-https'; readonly site: string }
);

/** A remedy to offer as a button. `find-folder` needs the user to pick the folder, for `moveSite`. */
export type Fix = AutomaticFix | { readonly kind: 'find-folder'; readonly label: string; readonly site: string };

export type FailureCode =
  | 'configuration'
  | 'port-taken'
  | 'stale-write'
  | 'bad-input'
  | 'not-found'
  | 'no-such-site'
  | 'no-such-module'
  | 'no-database-server'
  | 'refused'
  | 'not-running'
  | 'system'
  | 'internal';

export interface Failure extends Place {
  readonly code: FailureCode;
  /** What happened and why, without the file and line. */
  readonly message: string;
  /** For `bad-input`, the form field at fault. */
  readonly field?: string;
  /** What the user has to pick from before the call can go on. */
  readonly choices?: readonly string[];
  readonly fix?: Fix;
}

export interface Problem extends Place {
  /** An error breaks the site, here or on a real host. */
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly fix?: Fix;
}
