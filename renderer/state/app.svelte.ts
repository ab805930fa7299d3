import { createContext } from 'svelte';
import { SvelteMap } from 'svelte/reactivity';
import type { CallName, CallParams, CallResult, GridValue, Place, SiteSettings } from '../../core/control/api.ts';
import type { Client } from '../../core/control/client.ts';
import type { DesktopBridge } from '../../core/control/desktop.ts';
import { failureOf } from '../connection/failure.ts';
import { DatabaseTabs, type Confirmation, type DumpFile } from './database-tab.svelte.ts';
import { Drafts } from './drafts.svelte.ts';
import { Navigation } from './navigation.svelte.ts';
import { Toasts } from './toasts.svelte.ts';
import { Workspace } from './workspace.svelte.ts';

export interface PathQuestion {
  readonly kind: 'folder' | 'file';
  readonly title: string;
}

export type OpenDialog =
  | { readonly is: 'palette' }
  | { readonly is: 'add'; readonly folder: string }
  | { readonly is: 'import'; readonly file: string }
  | { readonly is: 'export' | 'share'; readonly site: string }
  | { readonly is: 'dump'; readonly site: string; readonly dump: DumpFile }
  | { readonly is: 'confirm'; readonly question: Confirmation }
  | { readonly is: 'value'; readonly column: string; readonly value: GridValue }
  | ({ readonly is: 'path'; readonly answer: (path?: string) => void } & PathQuestion);

/** What every component may reach. */
export class App {
  readonly control: Client;
  /** Undefined in a browser. */
  readonly desktop: DesktopBridge | undefined;
  readonly workspace = new Workspace();
  readonly navigation = new Navigation();
  readonly toasts = new Toasts();
  readonly drafts = new Drafts();
  readonly databases = new DatabaseTabs();
  /** What the user changed in each site's form and has not applied yet. */
  readonly formChanges = new SvelteMap<string, Partial<SiteSettings>>();
  dialog = $state.raw<OpenDialog>();
  connected = $state(true);

  constructor(control: Client, desktop: DesktopBridge | undefined) {
    this.control = control;
    this.desktop = desktop;
  }

  /** A call that a `Query` repeats whenever a configuration file changes. */
  watch<Name extends CallName>(name: Name, ...params: CallParams<Name>): Promise<CallResult<Name>> {
    this.workspace.dependOnFiles();
    return this.control.call(name, ...params);
  }

  /** Runs an action that has no place of its own to show a failure. */
  attempt(action: () => Promise<unknown>): void {
    action().catch((error: unknown) => this.toasts.show({ failure: failureOf(error) }));
  }

  edit({ file, line }: Place): void {
    if (!file) return;
    const name = this.workspace.siteOfFile(file)?.name ?? this.navigation.siteName;
    this.dialog = undefined;
    this.navigation.go(name ? { page: 'site', name, tab: 'Configuration' } : { page: 'files' }, { file, line });
  }

  explain(site: string, url: string): void {
    this.navigation.goToSite(site, 'Requests');
    this.navigation.urlToExplain = url;
  }

  choosePath(question: PathQuestion): Promise<string | undefined> {
    if (this.desktop) return this.desktop.choosePath(question.kind, question.title);
    return new Promise((answer) => (this.dialog = { is: 'path', answer, ...question }));
  }

  copy(text: string, what: string): void {
    this.attempt(async () => {
      await (this.desktop?.copyText(text) ?? navigator.clipboard.writeText(text));
      this.toasts.show({ text: `Copied ${what}.` });
    });
  }
}

export const [useApp, provideApp] = createContext<App>();
