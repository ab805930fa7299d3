// RoostHidePhpSource: a PHP script that nothing runs would otherwise be sent as a file, passwords and all.
import { defineSettings } from '../../config/settings.ts';
import { PHP_HANDLER } from '../../request/conventions.ts';
import { handlerOf } from '../../request/pipeline/handling.ts';
import type { Request } from '../../request/request.ts';

export const sourceSettings = defineSettings({ hidesPhp: false });

const PHP_FILE = /\.ph(?:p\d?|tml)$/i;
const NAMES_PHP = /^(?:application\/x-httpd-.*php|php.*-script$)/;

export function refusePhpSource(request: Request): number | undefined {
  const { config } = request;
  const { file, filename } = request.mapped;
  if (!config.get(sourceSettings).hidesPhp || file?.kind !== 'file') return undefined;
  if (!PHP_FILE.test(filename) && !NAMES_PHP.test(handlerOf(request))) return undefined;
  const isOff = !request.configuration.reading.modules.isOn('php');
  const handler = handlerOf(request);
  const obstacle = handler === PHP_HANDLER ? '"php_flag engine off"' : `the handler "${handler}"`;
  const why = isOff ? 'mod_php is off' : `${obstacle} keeps PHP from running it`;
  const text = `${filename} is a PHP script, and ${why}. Apache would send its source. Roost doesn't.`;
  const origin = isOff || handler === PHP_HANDLER ? undefined : request.typed.handlerOrigin;
  request.cause ??= { text, origin, missingModule: isOff ? 'php' : undefined };
  request.log('roost', 'error', undefined, text, origin);
  return isOff ? 500 : 403;
}
