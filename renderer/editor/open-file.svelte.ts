import type { ConfigFile, Problem } from '../../core/control/api.ts';
import type { App } from '../state/app.svelte.ts';
import { Attempt } from '../state/attempt.svelte.ts';
import type { Draft } from '../state/drafts.svelte.ts';
import { Query, typingPause } from '../state/query.svelte.ts';

/** A file in the editor: what is on disk, what the user made of it, and what is wrong with that. */
export class OpenFile {
  readonly disk: Query<ConfigFile>;
  readonly problems: Query<Problem[]>;
  readonly saving = new Attempt();
  /** A half-typed word is no mistake yet, so the check waits while completions show. */
  completing = $state(false);
  readonly #app: App;
  readonly #path: string;

  constructor(app: App, path: string) {
    this.#app = app;
    this.#path = path;
    this.disk = new Query(() => app.watch('readFile', { path }));
    this.problems = new Query((signal) => {
      const { text } = this;
      if (!this.disk.value) return undefined;
      if (this.completing) return new Promise<never>(() => undefined);
      const check = (): Promise<Problem[]> => app.control.call('checkText', { path, text });
      return this.draft ? typingPause(signal).then(check) : check();
    });
    $effect(() => {
      if (this.draft && this.draft.text === this.disk.value?.text) this.discard();
    });
  }

  get draft(): Draft | undefined {
    return this.#app.drafts.get(this.#path);
  }

  get text(): string {
    return this.draft?.text ?? this.disk.value?.text ?? '';
  }

  /** Whether the file changed on disk under unsaved text. */
  get conflicts(): boolean {
    return !this.saving.busy && this.draft !== undefined && this.draft.version !== this.disk.value?.version;
  }

  edit(text: string): void {
    this.saving.failure = undefined;
    this.#app.drafts.set(this.#path, { text, version: this.draft?.version ?? this.disk.value?.version ?? '' });
  }

  discard(): void {
    this.saving.failure = undefined;
    this.#app.drafts.discard(this.#path);
  }

  /** Saving over a change on disk takes that change's version. */
  async save(version = this.draft?.version): Promise<void> {
    if (version === undefined) return;
    await this.saving.run(async () => {
      const { text } = this;
      const saved = await this.#app.control.call('saveFile', { path: this.#path, text, version });
      // The user may have typed on while the call ran, and saving may have added a live address.
      if (this.text === text) this.#app.drafts.discard(this.#path);
      else
        this.#app.drafts.set(this.#path, { text: this.text, version: saved.text === text ? saved.version : version });
      this.disk.value = saved;
    });
    this.#app.workspace.filesChanged();
  }
}
