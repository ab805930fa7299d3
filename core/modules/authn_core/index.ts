import { mainServerOnly, underAuthConfig } from '../../config/directive.ts';
import type { Line } from '../../config/line.ts';
import { Section } from '../../config/settings.ts';
import { aliasSettings, authSettings, authTypeOf, findAuthnProvider, withSection } from '../../auth/providers.ts';
import { parseStringExpression } from '../../request/expressions/expression.ts';
import { defineModule, OK, type Outcome } from '../../request/module.ts';
import type { Waitable } from '../../request/request.ts';
import { lowerCase } from '../../text/bytes.ts';

function defineAlias(line: Line): void {
  const [base = '', alias = ''] = line.args;
  if (lowerCase(base) === lowerCase(alias)) line.fail('An alias needs another name than its provider.');
  const aliases = line.mainSettings(aliasSettings);
  aliases.authn ??= new Map();
  if (aliases.authn.has(alias)) line.fail(`There is a provider called ${alias} already.`);
  const provider = findAuthnProvider(line, base);
  const section = new Section();
  line.enter({ kind: 'directory', section, onlyClass: 'AuthConfig' });
  aliases.authn.set(alias, (request, user, realm) =>
    withSection(request, section, () => provider(request, user, realm)),
  );
}

/** Runs when no scheme's module has taken the request. */
function reportMissingScheme(request: Waitable): Outcome {
  const type = authTypeOf(request);
  // Without a scheme, the request goes on with no user.
  if (!type) return OK;
  const module = `auth_${lowerCase(type.name)}`;
  const { modules } = request.configuration.reading;
  const isOff = modules.find(`${module}_module`) !== undefined && !modules.isOn(module);
  const text = `No module has authenticated the user for AuthType ${type.name}.${isOff ? ` Switch on ${module}.` : ''}`;
  if (isOff) request.cause ??= { text, origin: type.origin, missingModule: module };
  return request.refuse(500, 'authn_core', 'AH01796', text, type.origin);
}

export const authnCoreModule = defineModule({
  name: 'authn_core',
  summary: 'AuthType and AuthName, which all password protection needs.',
  directives: {
    AuthType: {
      syntax: 'None|Basic|Digest',
      ...underAuthConfig,
      help: 'How users say who they are.',
      takes: 1,
      apply: (line) =>
        (line.settings(authSettings).type = { name: parseStringExpression(line, line.arg()), origin: line.origin }),
    },
    AuthName: {
      syntax: 'realm',
      ...underAuthConfig,
      help: 'The name of the protected area. A browser remembers a password for each name.',
      takes: 1,
      apply: (line) => (line.settings(authSettings).realm = parseStringExpression(line, line.arg())),
    },
    '<AuthnProviderAlias': {
      syntax: 'provider alias',
      contexts: mainServerOnly,
      help: 'Gives a name to a provider of passwords with its own settings, such as one of several password files.',
      takes: [2, Infinity],
      apply: defineAlias,
    },
  },
  hooks: { authenticate: { run: reportMissingScheme, order: 'last' } },
});
