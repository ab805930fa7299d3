// Whether a project has stored the address at which it was installed, and would send visitors back there.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { originOf } from '../../live/url.ts';
import { orNothing } from '../files/or-nothing.ts';
import { readProjectConfiguration } from './configuration.ts';
import { configuredAddress, wordPressAddress } from './host/stated-address.ts';
import { isFile } from './project-file.ts';
import { findWpConfig, type ProjectFolders } from './sources.ts';

/** The installers of WordPress, PrestaShop and Magento write these, and put the address in the database. */
const INSTALLED = ['wp-config.php', 'app/config/parameters.php', 'config/settings.inc.php', 'app/etc/env.php'];

function isInstalled({ folder, documentRoot }: ProjectFolders): boolean {
  const below = orNothing(() => readdirSync(documentRoot)) ?? [];
  return (
    findWpConfig(documentRoot) !== undefined ||
    [folder, documentRoot].some((home) => INSTALLED.some((name) => isFile(path.join(home, name)))) ||
    below.some((name) => isFile(path.join(documentRoot, name, 'wp-config.php')))
  );
}

/** Those of the site's `origins` that it may have stored. Where its files name an address, that is the only one. */
export async function storedOrigins(folders: ProjectFolders, origins: readonly string[]): Promise<readonly string[]> {
  if (folders.documentRoot === '') return [];
  const configuration = await readProjectConfiguration(folders);
  const fixed = await wordPressAddress(configuration, folders.documentRoot);
  if (!fixed && isInstalled(folders)) return origins;
  const stated = fixed ?? configuredAddress(configuration);
  return origins.filter((origin) => stated && origin === originOf(stated.url));
}
