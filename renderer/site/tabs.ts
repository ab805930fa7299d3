import type { Site } from '../../core/control/api.ts';
import { SITE_TABS, type SiteTab } from '../state/navigation.svelte.ts';

/** A static site shows nothing of databases. */
export const tabsOf = (site: Site): SiteTab[] =>
  SITE_TABS.filter((tab) => tab !== 'Database' || site.hasPhp || site.database !== undefined);
