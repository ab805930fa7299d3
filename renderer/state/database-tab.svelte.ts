import * as v from 'valibot';
import type { DatabaseProgress, Failure, ScriptReport } from '../../core/control/api.ts';
import { readStored, store } from './stored.ts';

/** The app knows a file by its path. A browser has only its content. */
export type DumpFile = string | File;

export type DatabaseView = 'SQL' | 'Snapshots' | 'Connection' | { readonly table: string };

export interface Job {
  readonly label: string;
  readonly progress?: Omit<DatabaseProgress, 'site'>;
  readonly cancel?: () => void;
}

export type JobResult =
  | { readonly text: string; readonly notes?: readonly string[] }
  | { readonly lead: string; readonly failure: Failure; readonly choose?: (choice: string) => void };

/** What the user is asked before data is replaced or deleted. */
export interface Confirmation {
  readonly title: string;
  readonly text: string;
  readonly listing?: string;
  readonly verb: string;
  /** Whether a snapshot is taken first, unless the user says otherwise. Undefined offers none. */
  readonly snapshot?: boolean;
  readonly run: (snapshot: boolean) => void;
}

/** A site's Database tab. It outlives the screen, as an import or a statement goes on while the user looks elsewhere. */
export class DatabaseTab {
  view = $state.raw<DatabaseView>();
  job = $state.raw<Job>();
  /** The job is to give the site its database, and takes that back if it fails. */
  isCreating = $state(false);
  result = $state.raw<JobResult>();
  isRunningSql = $state(false);
  stopSql = $state.raw<() => void>();
  /** With the text that the SQL box then held. */
  lastRun = $state.raw<{ readonly text: string; readonly report: ScriptReport }>();
  sqlFailure = $state.raw<Failure>();
  #sql = $state('');
  #revision = $state(0);
  readonly #key: string;

  constructor(site: string) {
    this.#key = `sql ${site}`;
    this.#sql = readStored(this.#key, v.string()) ?? '';
  }

  get sql(): string {
    return this.#sql;
  }

  set sql(text: string) {
    this.#sql = text;
    store(this.#key, text);
  }

  /** Makes the effect that calls it run again after `refresh`. */
  dependOnData(): number {
    return this.#revision;
  }

  refresh(): void {
    this.#revision++;
  }
}

export class DatabaseTabs {
  // eslint-disable-next-line svelte/prefer-svelte-reactivity -- It is filled while a screen is drawn, and nothing lists it.
  readonly #bySite = new Map<string, DatabaseTab>();

  of(site: string): DatabaseTab {
    const tab = this.#bySite.get(site) ?? new DatabaseTab(site);
    this.#bySite.set(site, tab);
    return tab;
  }

  forget(site: string): void {
    this.#bySite.delete(site);
  }
}
