import { fail } from '../workspace/failure-error.ts';
import { addressesOf, harmless, print, printJson, printProblem, table, type Format } from './output.ts';
import type { SiteOptions } from './site-options.ts';
import { withWorkspace } from './workspace.ts';

export const set = (name: string, changes: SiteOptions): Promise<void> =>
  withWorkspace(async ({ api }) => {
    if (Object.keys(changes).length === 0)
      fail('bad-input', 'Say what to change. See the flags with: roost set --help');
    const { settings } = await api.changeSite({ name, changes });
    const sites = await api.listSites();
    const site = sites.find((one) => one.name === name) ?? sites.find(({ url }) => url.split(/[:/]+/)[1] === name);
    print(`Changed ${harmless(name)}${site ? `: ${addressesOf(site)}` : '.'}`);
    if (settings.liveUrl) print(harmless(`Roost stands in for ${settings.liveUrl}`));
    site?.problems.forEach(printProblem);
  });

export const remove = (name: string): Promise<void> =>
  withWorkspace(async ({ api }) => {
    await api.removeSite({ name });
    print(`Removed ${harmless(name)}. The project's folder is untouched.`);
  });

export const list = ({ json }: Format): Promise<void> =>
  withWorkspace(async ({ api }) => {
    const sites = await api.listSites();
    if (json) {
      printJson(sites.map(({ name, url, documentRoot, configFile }) => ({ name, url, documentRoot, configFile })));
      return;
    }
    if (sites.length === 0) {
      print('No sites yet. Add one with: roost add FOLDER');
      return;
    }
    const rows = sites.map(({ name, status, url, documentRoot }) => [name, status, url, documentRoot]);
    for (const line of table(rows)) print(line);
    if (sites.some(({ problems }) => problems.length > 0))
      print('\nSome sites have problems. See them with: roost check');
  });
