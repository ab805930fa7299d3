import FolderPlus from '@lucide/svelte/icons/folder-plus';
import Globe from '@lucide/svelte/icons/globe';
import Import from '@lucide/svelte/icons/import';
import PanelTop from '@lucide/svelte/icons/panel-top';
import Play from '@lucide/svelte/icons/play';
import RotateCw from '@lucide/svelte/icons/rotate-cw';
import Square from '@lucide/svelte/icons/square';
import { PAGES } from '../shell/pages.ts';
import { openAction, siteActions } from '../site/site-actions.ts';
import { tabsOf } from '../site/tabs.ts';
import type { App } from '../state/app.svelte.ts';
import { addSite, controlServer, importSites } from '../state/commands.ts';
import type { Action } from '../ui/action.ts';

export interface PaletteEntry extends Action {
  /** The site that the action is for. */
  site?: string;
}

const MOST = 40;
/** Before anything is typed, the actions must stay in sight. */
const FIRST_SITES = 5;

const generalEntries = (app: App): PaletteEntry[] => [
  { label: 'Add a site…', icon: FolderPlus, run: () => addSite(app) },
  ...PAGES.map(({ page, label, icon }) => ({ label, icon, run: () => app.navigation.go({ page }) })),
  app.workspace.server.status === 'running'
    ? { label: 'Stop the server', icon: Square, run: () => controlServer(app, 'stop') }
    : { label: 'Start the server', icon: Play, run: () => controlServer(app, 'start') },
  { label: 'Restart the server', icon: RotateCw, run: () => controlServer(app, 'restart') },
  { label: 'Import from Apache…', icon: Import, run: () => importSites(app) },
];

const siteEntries = (app: App): PaletteEntry[] =>
  app.workspace.sites.flatMap((site) => {
    const tabs = tabsOf(site).map((tab) => ({
      label: tab,
      icon: PanelTop,
      run: () => app.navigation.goToSite(site.name, tab),
    }));
    return [openAction(site), ...tabs, ...siteActions(app, site)].map((action) => ({ ...action, site: site.name }));
  });

/** Sites, then the app's actions, then each site's own. Every word of the search must occur. */
export function paletteEntries(app: App, search: string): PaletteEntry[] {
  const words = search.toLowerCase().match(/\S+/g) ?? [];
  const sites = app.workspace.sites.map(({ name }) => ({
    label: name,
    icon: Globe,
    run: () => app.navigation.goToSite(name),
  }));
  if (words.length === 0) return [...sites.slice(0, FIRST_SITES), ...generalEntries(app)];
  return [...sites, ...generalEntries(app), ...siteEntries(app)]
    .filter(({ label, site = '' }: PaletteEntry) =>
      words.every((word) => `${label} ${site}`.toLowerCase().includes(word)),
    )
    .slice(0, MOST);
}
