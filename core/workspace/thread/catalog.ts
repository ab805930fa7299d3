import { overrideClasses, type Context } from '../../config/directive.ts';
import { directivesOf } from '../../config/module-set.ts';
import { listPhpInstallations } from '../../php/installations.ts';
import type { Module } from '../../request/module.ts';
import type { DirectiveContext, DirectiveInfo } from '../model/configuration.ts';
import type { PhpVersion } from '../model/site.ts';
import type { KnownModule } from './protocol.ts';

const CONTEXTS: Readonly<Record<Context, DirectiveContext>> = {
  server: 'server',
  vhost: 'virtualHost',
  directory: 'directory',
};

/** Without the process models, whose switches would do nothing. */
export const describeModules = (modules: readonly Module[]): KnownModule[] =>
  modules
    .filter(({ name }) => !name.startsWith('mpm_'))
    .map(({ name, summary, builtIn = false, requires = [] }) => ({ name, summary, alwaysOn: builtIn, requires }));

export function describeDirectives(modules: readonly Module[]): DirectiveInfo[] {
  const byName = new Map<string, DirectiveInfo>();
  for (const { name, directive, module } of modules.flatMap(directivesOf)) {
    if (directive.refused !== undefined || byName.has(name)) continue;
    const classes = overrideClasses(directive);
    const contexts = directive.contexts.map((context) => CONTEXTS[context]);
    byName.set(name, {
      name: name.replace('<', ''),
      isSection: name.startsWith('<'),
      syntax: directive.syntax,
      contexts: classes.length > 0 ? [...contexts, 'htaccess'] : contexts,
      override: classes.length > 0 ? classes.join(', ') : undefined,
      default: directive.default,
      help: [directive.help, directive.noEffect?.reason].filter(Boolean).join(' '),
      module: module.name,
    });
  }
  return [...byName.values()];
}

/** Installations come best first, so each version is offered once, by its best program. */
export async function describePhpVersions(): Promise<PhpVersion[]> {
  const all = await listPhpInstallations();
  return all
    .filter((one) => one.kind === 'embedded' || one === all.find(({ version }) => version === one.version))
    .map(({ program, version }, at) => ({ program, version, isDefault: at === 0 }));
}
