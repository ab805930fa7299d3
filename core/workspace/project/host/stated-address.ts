// The address that an application has been told is its own.
import path from 'node:path';
import { isOnThisMachine, type LiveUrl } from '../../../live/url.ts';
import { liveUrlOf } from '../../sites/host-settings.ts';
import type { ProjectConfiguration } from '../configuration.ts';
import { isFile } from '../project-file.ts';
import { wordPressFolder } from '../sources.ts';
import type { Stated } from '../values.ts';
import type { WordPressAddress } from './dump-address.ts';

export interface StatedAddress extends Stated {
  readonly url: LiveUrl;
}

/** Of CodeIgniter, Drupal 7, Joomla, Moodle, OpenCart, Craft and sites that were written by hand. */
const BASE_URL = /^(?:(?:config_|app_)?base_?url|live_site|cfg_wwwroot|http_server|(?:primary_)?site_?url|url_?root)$/;
/** These serve any address, and use this one where there is no request to go by. */
const DEFAULT_URL = /^(?:app_url|default_uri)$/;

/** Of one for each stage, that of the host. */
function addressAmong(candidates: readonly (Stated | undefined)[]): StatedAddress | undefined {
  const addresses = candidates.flatMap((stated) => {
    const url = liveUrlOf(stated?.value.trim() ?? '');
    return stated && url ? { ...stated, url } : [];
  });
  return addresses.find(({ url }) => !isOnThisMachine(url)) ?? addresses[0];
}

/** `readDump` is called only if wp-config.php leaves something open. */
export async function wordPressAddress(
  { find }: ProjectConfiguration,
  documentRoot: string,
  readDump?: () => Promise<WordPressAddress>,
): Promise<StatedAddress | undefined> {
  const fixedHome = addressAmong(find(/^wp_home$/));
  const stored = fixedHome ? undefined : await readDump?.();
  const home = fixedHome ?? addressAmong([stored?.home]);
  const core = addressAmong(find(/^wp_siteurl$/)) ?? addressAmong([stored?.siteurl]);
  // Only WordPress's own folder was copied, without the index.php in the one above.
  if (core && isFile(path.join(documentRoot, 'wp-load.php')) && core.url.path !== home?.url.path) return core;
  if (home || !core) return home;
  const below = path.relative(documentRoot, wordPressFolder(documentRoot)).replaceAll(path.sep, '/');
  const above = core.url.path.endsWith(`/${below}/`) ? core.url.path.slice(0, -below.length - 1) : core.url.path;
  return { ...core, url: { ...core.url, path: above } };
}

export function configuredAddress({ find }: ProjectConfiguration): StatedAddress | undefined {
  const address = addressAmong(find(BASE_URL)) ?? addressAmong(find(DEFAULT_URL));
  // A framework comes with http://localhost, and its own server adds a port.
  const isStock = address && isOnThisMachine(address.url) && address.url.path === '/';
  return isStock && path.basename(address.file).startsWith('.env') ? undefined : address;
}
