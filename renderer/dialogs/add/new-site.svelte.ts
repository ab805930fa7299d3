import type { DatabaseProgress, DatabaseState, ProjectReport, SiteProposal } from '../../../core/control/api.ts';
import { relativeTo } from '../../format/path.ts';
import type { App } from '../../state/app.svelte.ts';
import { Query, typingPause } from '../../state/query.svelte.ts';

interface Choices {
  name?: string;
  documentRoot?: string;
  wantsDatabase?: boolean;
  dump?: string;
}

/** A folder on its way to being a site: what was proposed, what the user made of that, and how far it has got. */
export class NewSite {
  readonly proposal: Query<SiteProposal>;
  readonly inspection: Query<ProjectReport>;
  readonly server: Query<DatabaseState>;
  readonly chosen = $state<Choices>({});
  /** The last that could be made: a half-typed name or path gives none. */
  report = $state.raw<ProjectReport>();
  /** The site's name, once it exists. Its database may still fail. */
  added = $state<string>();
  isImporting = $state(false);
  progress = $state.raw<DatabaseProgress>();
  readonly #app: App;
  readonly #folder: string;

  constructor(app: App, folder: string) {
    this.#app = app;
    this.#folder = folder;
    const { control } = app;
    this.proposal = new Query(() => control.call('proposeSite', { folder }));
    this.inspection = new Query((signal) => {
      const { name, documentRoot, dump } = this.chosen;
      const question = { folder, name, documentRoot: documentRoot || undefined, dump: this.#fullPath(dump) };
      const ask = (): Promise<ProjectReport> => control.call('inspectProject', question);
      return (name ?? documentRoot ?? dump) === undefined ? ask() : typingPause(signal).then(ask);
    });
    const namesDatabase = $derived(this.report?.database !== undefined);
    this.server = new Query(() => (namesDatabase ? control.call('getDatabaseState') : undefined));
    $effect(() => {
      if (this.inspection.value) this.report = this.inspection.value;
    });
  }

  /** Until then, a click would accept what the user hasn't seen. */
  get isReady(): boolean {
    const isAnswered = (query: Query<unknown>): boolean => (query.value ?? query.failure) !== undefined;
    return !!this.proposal.value && isAnswered(this.inspection) && (!this.report?.database || isAnswered(this.server));
  }

  get name(): string {
    return this.chosen.name ?? this.proposal.value?.name ?? '';
  }

  get documentRoot(): string {
    return this.chosen.documentRoot ?? this.proposal.value?.documentRoot ?? '';
  }

  /** Without a dump it is off: an empty database would hide the one that the user may have at localhost. */
  get wantsDatabase(): boolean {
    if (!this.report?.database || this.server.value?.failure) return false;
    return this.chosen.wantsDatabase ?? this.report.dumps.length > 0;
  }

  /** From the project's folder, if it lies there. */
  get dump(): string {
    const file = this.chosen.dump ?? this.report?.dumps[0]?.file ?? '';
    return relativeTo(this.#folder, file) ?? file;
  }

  /** Gives the site's name. After a failure, it goes on from there. */
  async add(): Promise<string> {
    const { control } = this.#app;
    const { name, documentRoot, wantsDatabase } = this;
    const dump = wantsDatabase ? this.#fullPath(this.dump) : undefined;
    const wanted = { folder: this.#folder, name, documentRoot: documentRoot || undefined, dump };
    const site = this.added ?? (await control.call('addSite', wanted)).name;
    this.added = site;
    if (!wantsDatabase) return site;
    this.isImporting = true;
    this.progress = undefined;
    const unsubscribe = control.subscribe('databaseProgress', (progress) => {
      if (progress.site === site) this.progress = progress;
    });
    try {
      if (dump === undefined) await control.call('createDatabase', { site });
      else {
        const { notes } = await control.call('importDatabase', { site, file: dump });
        this.#app.toasts.show({ text: [`Imported ${this.dump}.`, ...notes].join(' '), stays: notes.length > 0 });
      }
      return site;
    } finally {
      unsubscribe();
      this.isImporting = false;
    }
  }

  #fullPath(typed: string | undefined): string | undefined {
    if (!typed) return undefined;
    return /^(?:[a-z]:)?[\\/]/i.test(typed) ? typed : `${this.#folder}/${typed}`;
  }
}
