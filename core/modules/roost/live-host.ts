// RoostHostPhp and RoostLiveFolder, and how they change the reading of a site's .htaccess files.
import { serverOrHost, type Directives } from '../../config/directive.ts';
import type { Line } from '../../config/line.ts';
import { isAbsoluteAnywhere, MovedPaths } from '../../config/moved-paths.ts';
import type { Reading } from '../../config/reading.ts';
import { resolvePath } from '../../platform/disk-paths.ts';
import type { VirtualHost } from '../../request/hosts/virtual-host.ts';
import { serverSettings } from '../../request/settings/core-settings.ts';
import { liveHostSettings } from '../../request/settings/live-host-settings.ts';

function setFolder(line: Line): void {
  const path = line.arg();
  if (!isAbsoluteAnywhere(path))
    line.fail(
      `${line.name} takes a whole path, such as /home/acct/public_html or C:/xampp/htdocs/shop, not "${path}".`,
    );
  if (/^(?:[a-z]:)?[/\\.]*$/i.test(path))
    line.fail(`${line.name} can't be ${path}, since every path of this machine would then lead into the site.`);
  line.settings(liveHostSettings).folder = { path, origin: line.origin };
}

export const liveHostDirectives: Directives = {
  RoostHostPhp: {
    syntax: 'module|fpm',
    contexts: serverOrHost,
    default: 'as module, and a check warns of what fpm would change',
    help: "How the site's host runs PHP: as mod_php, or as PHP-FPM, which reads .user.ini and knows no php_value.",
    takes: 1,
    apply: (line) =>
      (line.settings(liveHostSettings).php = {
        kind: line.choice({ module: 'module', fpm: 'fpm' }),
        origin: line.origin,
      }),
  },
  RoostLiveFolder: {
    syntax: 'path',
    contexts: serverOrHost,
    help: "The document root's path on the site's host. In .htaccess and .user.ini, it then means the local one.",
    takes: 1,
    apply: setFolder,
  },
};

function withoutModPhp(directive: string): string {
  const remedy = /^php_(?:value|flag)$/.test(directive)
    ? 'Move the setting to a .user.ini file, or put this line inside <IfModule mod_php.c>.'
    : 'Take this line out, or put it inside <IfModule mod_php.c>.';
  return `it belongs to mod_php, and RoostHostPhp says that the site's host has PHP-FPM instead. ${remedy} If the host does have mod_php, set RoostHostPhp to module.`;
}

function movedPathsOf({ projectFolders, serverRoot }: Reading, host: VirtualHost): MovedPaths | undefined {
  const folder = host.section.own(liveHostSettings)?.folder;
  if (!folder) return undefined;
  const { documentRoot } = host.config.get(serverSettings);
  const project = projectFolders.get((host.origin ?? folder.origin).file);
  const limit = project === undefined ? documentRoot : resolvePath(serverRoot, project);
  return new MovedPaths(folder.path, documentRoot, limit, folder.origin);
}

export function readAsLiveHost(reading: Reading, host: VirtualHost): Reading {
  const moved = { ...reading, movedPaths: movedPathsOf(reading, host) };
  return host.config.get(liveHostSettings).php?.kind === 'fpm'
    ? { ...moved, modules: reading.modules.without('php', withoutModPhp) }
    : moved;
}
