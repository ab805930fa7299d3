import { underFileInfo } from '../../config/directive.ts';
import { setsChoice } from '../../config/keywords.ts';
import type { Line } from '../../config/line.ts';
import { parseCondition, parseStringExpression } from '../../request/expressions/expression.ts';
import { schemeHandlers } from '../../gateway/backend/target.ts';
import { fcgiSettings } from '../../gateway/fastcgi/fixups.ts';
import { defineModule } from '../../request/module.ts';
import { handleFastCgi } from './handler.ts';

function addFixup(line: Line): void {
  const unsets = line.arg(1).startsWith('!');
  const name = line.arg(1).slice(unsets ? 1 : 0);
  if (name === '') line.fail(`${line.name} needs a variable's name after the "!".`);
  if (unsets && line.args.length > 2) line.fail(`${line.name} takes no value for a variable that it unsets.`);
  const condition = parseCondition(line, line.arg(), { module: 'proxy_fcgi', failureCode: 'AH10241' });
  const value = line.args.length > 2 ? parseStringExpression(line, line.arg(2)) : undefined;
  (line.settings(fcgiSettings).fixups ??= []).push({ condition, name, value: unsets ? 'unset' : value });
}

export const proxyFcgiModule = defineModule({
  name: 'proxy_fcgi',
  summary: 'Lets the proxy reach FastCGI backends, such as a PHP-FPM of your own.',
  requires: ['proxy'],
  directives: {
    ProxyFCGIBackendType: {
      ...setsChoice(fcgiSettings, 'generic', { FPM: false, GENERIC: true }),
      ...underFileInfo,
      help: 'GENERIC sends SCRIPT_FILENAME as a plain path, without the prefix that PHP-FPM expects.',
    },
    ProxyFCGISetEnvIf: {
      syntax: 'conditional-expression [!]variable [value-expression]',
      ...underFileInfo,
      help: 'Sets or removes a variable just before it is sent to the backend.',
      takes: [2, 3],
      apply: addFixup,
    },
  },
  provides: [
    schemeHandlers.offer('fcgi', {
      module: 'proxy_fcgi',
      badUrlCode: 'AH01059',
      badPathCode: 'AH10414',
      takesFileNames: true,
      accepts: (_, scheme) => scheme === 'fcgi',
      handle: handleFastCgi,
    }),
  ],
});
