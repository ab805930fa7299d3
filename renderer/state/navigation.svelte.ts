import * as v from 'valibot';
import type { Place } from '../../core/control/api.ts';
import { readStored, store } from './stored.ts';

export const SITE_TABS = ['Settings', 'Configuration', 'Requests', 'Log', 'Database'] as const;
const PAGES = ['welcome', 'requests', 'files', 'modules', 'log', 'settings'] as const;

const screenSchema = v.variant('page', [
  v.object({ page: v.literal('site'), name: v.string(), tab: v.picklist(SITE_TABS) }),
  v.object({ page: v.picklist(PAGES) }),
]);

export type Screen = v.InferOutput<typeof screenSchema>;
export type SiteTab = (typeof SITE_TABS)[number];
export type Page = (typeof PAGES)[number];

export class Navigation {
  screen = $state.raw<Screen>(readStored('screen', screenSchema) ?? { page: 'welcome' });
  /** Where the editor is to open. */
  place = $state.raw<Place>({});
  /** For Requests to take up. */
  urlToExplain = $state<string>();

  get siteName(): string | undefined {
    return this.screen.page === 'site' ? this.screen.name : undefined;
  }

  go(screen: Screen, place: Place = {}): void {
    this.screen = screen;
    this.place = place;
    store('screen', screen);
  }

  /** Stays on the same tab, so that sites can be compared. */
  goToSite(name: string, tab: SiteTab = this.screen.page === 'site' ? this.screen.tab : 'Settings'): void {
    this.go({ page: 'site', name, tab });
  }
}
