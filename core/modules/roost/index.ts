import { anywhere, mainServerOnly, serverOrHost } from '../../config/directive.ts';
import { DATABASE_NAME_RULE, isDatabaseName, serviceSettings } from '../../request/local-services.ts';
import { defineModule } from '../../request/module.ts';
import { serverSettings } from '../../request/settings/core-settings.ts';
import { adoptHostHandler, handlerSettings } from './host-handlers.ts';
import { linkSettings, refuseLinkedSecret } from './linked-secrets.ts';
import { liveHostDirectives, readAsLiveHost } from './live-host.ts';
import { refusePhpSource, sourceSettings } from './php-source.ts';

/** Its directives stand inside `<IfModule roost_module>`, so that the file stays valid for Apache. */
export const roostModule = defineModule({
  name: 'roost',
  builtIn: true,
  summary: "Roost's own settings.",
  directives: {
    RoostShowCauses: {
      syntax: 'On|Off',
      contexts: serverOrHost,
      default: 'Off',
      help: "Has error pages show their cause, to a client on this machine that used one of the host's own names.",
      takes: 'flag',
      apply: (line) => (line.settings(serverSettings).showCauses = line.flag()),
    },
    RoostHidePhpSource: {
      syntax: 'On|Off',
      contexts: anywhere,
      default: 'Off',
      help: 'Refuses a PHP script that no module runs, where Apache would send its source.',
      takes: 'flag',
      apply: (line) => (line.settings(sourceSettings).hidesPhp = line.flag()),
    },
    RoostHideLinkedSecrets: {
      syntax: 'On|Off',
      contexts: anywhere,
      default: 'as RoostHidePhpSource',
      help: 'Refuses a symbolic link that leads to or through a name that starts with .ht, .git or .env. Apache follows it.',
      takes: 'flag',
      apply: (line) => Object.assign(line.settings(linkSettings), { hides: line.flag(), origin: line.origin }),
    },
    ...liveHostDirectives,
    RoostHostHandlers: {
      syntax: 'On|Off',
      contexts: anywhere,
      default: 'On with RoostHidePhpSource or RoostHostPhp',
      help: "Takes the handlers that hosts' panels write, such as application/x-httpd-ea-php81, to mean the site's PHP.",
      takes: 'flag',
      apply: (line) => (line.settings(handlerSettings).accepts = line.flag()),
    },
    RoostDatabase: {
      syntax: 'name',
      contexts: ['vhost'],
      help: "Gives the site a database in the workspace's own MariaDB or MySQL. PHP's localhost then leads to it.",
      takes: 1,
      apply: (line) => {
        if (!isDatabaseName(line.arg())) line.fail(`RoostDatabase can't be "${line.arg()}". ${DATABASE_NAME_RULE}`);
        line.settings(serviceSettings).database = line.arg();
      },
    },
    RoostStrictFiles: {
      syntax: 'On|Off',
      contexts: mainServerOnly,
      default: 'Off',
      help: 'Reads the files that follow exactly as Apache does, which fails on a byte-order mark, UTF-16 and the like.',
      takes: 'flag',
      whileReading: true,
      apply: (line) => (line.reading.strict = line.flag()),
    },
  },
  adaptReading: readAsLiveHost,
  hooks: {
    // Unlike the access phases, this one runs for every subrequest and internal redirect.
    fixups: { run: refuseLinkedSecret, order: 'first' },
    handle: [
      { run: adoptHostHandler, order: 'first', before: ['proxy'] },
      { run: refusePhpSource, order: 'late', after: ['actions'] },
    ],
  },
});
