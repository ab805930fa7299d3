// RoostHostHandlers. A host's panel picks the version of PHP by writing a handler that only that host has.
import { defineSettings } from '../../config/settings.ts';
import { PHP_HANDLER } from '../../request/conventions.ts';
import { handlerOf } from '../../request/pipeline/handling.ts';
import type { Request } from '../../request/request.ts';
import { liveHostSettings } from '../../request/settings/live-host-settings.ts';
import type { Bytes } from '../../text/bytes.ts';
import { sourceSettings } from './php-source.ts';

export const handlerSettings = defineSettings<{ accepts: boolean | undefined }>({ accepts: undefined });

/** Next to "php": a version, a way of running it, or a release channel. `php-template` is a site's own Action. */
const HOSTS_WORD = /\d|httpd|cgi|fpm|script|wrapper|handler|mapp|(?:ls|su|mod_?)php|legacy|stable|latest|edge|^php$/;

/** People make up handlers to keep PHP from running, and others show the source. */
const NOT_RUNNING =
  /(?:^|[^a-z])(?:not?|none|off|deny|denied|disabled?|block(?:ed)?|source|phps|text)(?![a-z])|no(?:php|script)/;

/** These run any program. A page can only be meant for PHP. */
const GATEWAY = /^f(?:cgid?|astcgi)[\d.]*-script$/;
const PAGE = /\.(?:php\d*|phtml?|s?html?|inc)$/i;

/** A site's file may name a PHP-FPM of the user's own, and should fail while that is down. */
function isHostsSocket({ configuration, disk, typed }: Request, handler: Bytes): boolean {
  const socket = /^proxy:unix:([^|]+)\|fcgi:/i.exec(handler)?.[1];
  const origin = typed.handlerOrigin;
  if (socket === undefined || !origin || configuration.reading.files.includes(origin.file)) return false;
  return disk.stat(socket) === undefined;
}

function meansPhp(request: Request, handler: Bytes): boolean {
  if (handler.startsWith('proxy:'))
    return (/php/i.test(handler) || PAGE.test(request.mapped.filename)) && isHostsSocket(request, handler);
  if (handler.includes('php')) return HOSTS_WORD.test(handler) && !NOT_RUNNING.test(handler);
  return GATEWAY.test(handler) && PAGE.test(request.mapped.filename);
}

export function adoptHostHandler(request: Request): undefined {
  const { config, typed } = request;
  const handler = handlerOf(request);
  if (handler === PHP_HANDLER || !/php|cgi/.test(handler)) return;
  const isStated = config.get(liveHostSettings).php !== undefined;
  const { accepts = isStated || config.get(sourceSettings).hidesPhp } = config.get(handlerSettings);
  if (!accepts || !meansPhp(request, handler)) return;
  request.trace?.add('change', `${handler} is a host's name for PHP, so the site's PHP stands in`, typed.handlerOrigin);
  typed.handler = PHP_HANDLER;
}
