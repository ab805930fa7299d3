import type { ServerStatus } from '../../services/database/server/server.ts';
import type { Failure } from './failure.ts';

export type { SqlResult, TableInfo } from '../../services/database/browsing.ts';
export type { ImportReport as DatabaseImportReport } from '../../services/database/dump/import/report.ts';
export type { Grid, GridValue } from '../../services/database/grid.ts';
export type { ScriptAnswer, ScriptReport } from '../../services/database/script/run-script.ts';
export type { Snapshot } from '../../services/database/snapshots.ts';

export interface DatabaseState {
  /** `unavailable`: no server on this machine can run it. `waiting`: a command in another process is using it. */
  readonly status: ServerStatus | 'unavailable';
  /** Why it is unavailable, and what to do. */
  readonly failure?: Failure;
  /** With no server on the machine, the command that installs one, if this system has a known one. */
  readonly installCommand?: string;
  /** The one that runs, or would. */
  readonly server?: { readonly kind: 'MariaDB' | 'MySQL'; readonly version: string; readonly program: string };
  /** The program that the user has named. */
  readonly namedProgram?: string;
}

export interface DatabaseEntry {
  readonly name: string;
  /** Empty for one whose site has been removed. */
  readonly sites: readonly string[];
  readonly tables: number;
  readonly bytes: number;
}

/** For a program other than the site's PHP. It works while Roost's server runs. */
export interface DatabaseConnection {
  readonly url: string;
  readonly host: string;
  readonly port: number;
  readonly user: string;
  readonly password: string;
  readonly database: string;
}

export interface DatabaseProgress {
  readonly site: string;
  /** Of the file. It goes back to 0 if the import has to start again. */
  readonly bytes: number;
  readonly totalBytes: number;
  /** The one that is being filled. */
  readonly table?: string;
}
