import { serverOrHost } from '../../config/directive.ts';
import type { Line } from '../../config/line.ts';
import type { Origin } from '../../config/problems.ts';
import { defineSettings } from '../../config/settings.ts';
import { homeFolder } from '../../platform/accounts.ts';
import { rootOf, withSlash } from '../../platform/disk-paths.ts';
import { defineModule, OK, type Outcome } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { isUrl } from '../../request/url.ts';
import { lowerCase, type Bytes } from '../../text/bytes.ts';

interface UserDirSettings {
  /** Tried in turn. */
  places: readonly Bytes[];
  origin: Origin | undefined;
  isOnForAll: boolean;
  enabled: readonly Bytes[];
  disabled: readonly Bytes[];
}

const userDirSettings = defineSettings<UserDirSettings>(
  {
    places: [],
    origin: undefined,
    isOnForAll: true,
    enabled: [],
    disabled: [],
  },
  (inherited, own) => ({ ...inherited, enabled: [], disabled: [], ...own }),
);

function setUserDir(line: Line): void {
  const own = line.settings(userDirSettings);
  if (!line.arg()) line.fail('UserDir needs a folder, or the word enabled or disabled.');
  const list = /^enabled?$/i.test(line.arg()) ? 'enabled' : /^disabled?$/i.test(line.arg()) ? 'disabled' : undefined;
  const deadEnd = line.args.find((place) => isUrl(place) && !rootOf(place) && !place.includes('*'));
  if (deadEnd) line.warn(`Apache passes over the UserDir ${deadEnd}, since it has no * for the user's name.`);
  if (!list) Object.assign(own, { places: line.args, origin: line.origin });
  else if (line.args.length === 1) own.isOnForAll = list === 'enabled';
  else own[list] = [...(own[list] ?? []), ...line.args.slice(1).map(lowerCase)];
}

/** A folder or a URL. */
function placeOf(place: Bytes, user: Bytes): Bytes | undefined {
  if (rootOf(place) && !place.includes('*')) return withSlash(place) + user;
  if (rootOf(place) || isUrl(place)) return place.includes('*') ? place.replace('*', () => user) : undefined;
  const home = homeFolder(user);
  return home && `${home}/${place}`;
}

function translate(request: Request): Outcome {
  const { places, origin, isOnForAll, enabled, disabled } = request.config.get(userDirSettings);
  const [, user, rest = ''] = /^\/~([^/]+)(.*)$/s.exec(request.uri) ?? [];
  if (user === undefined || user === '.' || user === '..') return undefined;
  if (disabled.includes(lowerCase(user)) || !(isOnForAll || enabled.includes(lowerCase(user)))) return undefined;
  for (const [index, place] of places.entries()) {
    const root = placeOf(place, user);
    if (!root) continue;
    const target = root.endsWith('/') ? root + rest.slice(1) : root + rest;
    if (!rootOf(root)) {
      request.response.headersOut.set('Location', target);
      request.because(`UserDir sends ${request.uri} to ${target}.`, origin);
      return 302;
    }
    if (index < places.length - 1 && !request.disk.stat(root)) continue;
    request.mapped.filename = target;
    request.mapped.context = { prefix: `/~${user}`, root };
    request.notes.set('mod_userdir_user', user);
    request.trace?.add('change', `UserDir maps ${request.uri} to ${request.mapped.filename}`, origin);
    return OK;
  }
  return undefined;
}

export const userdirModule = defineModule({
  name: 'userdir',
  summary: "Serves /~name/ from that user's own folder.",
  directives: {
    UserDir: {
      syntax: 'folder-or-URL ...|enabled [user ...]|disabled [user ...]',
      contexts: serverOrHost,
      help: 'Where /~name/ leads: a folder in that home, or a path or URL in which * stands for the name.',
      takes: 'raw',
      apply: setUserDir,
    },
  },
  hooks: { translate: { run: translate, before: ['vhost_alias'] } },
});
