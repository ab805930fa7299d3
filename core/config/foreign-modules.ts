import type { DirectiveSource } from './directive.ts';
import { ModuleSet, type DirectiveEntry } from './module-set.ts';

/** `rewrite` for `rewrite_module` and `mod_rewrite.c`. Every version of PHP is `php`. */
export const moduleName = (identifier: string): string =>
  identifier.replace(/^!?(?:mod_)?|_module$|\.c$/g, '').replace(/^php\d+$/, 'php');

/** The modules of an Apache: whichever its LoadModule lines name, and none of Roost's own. */
export class ForeignModules extends ModuleSet {
  private readonly loaded = new Set<string>();

  constructor(all: readonly DirectiveSource[]) {
    super(all);
    for (const module of all) super.switchOn(module);
  }

  override switchOn({ name }: DirectiveSource): void {
    this.loaded.add(name);
  }

  override find(identifier: string): DirectiveSource {
    return { name: super.find(identifier)?.name ?? moduleName(identifier) };
  }

  override isOn(name: string): boolean {
    if (name === 'roost' || name === 'live_reload') return false;
    // A file of virtual hosts alone doesn't say what is loaded.
    return this.loaded.size === 0 || this.loaded.has(name) || super.find(`${name}_module`)?.builtIn === true;
  }

  override directive(name: string): DirectiveEntry | undefined {
    // These are applied while reading, but decide nothing about what is read.
    const entry = /^(?:Error|DefaultRuntimeDir)$/i.test(name) ? undefined : super.directive(name);
    return entry && (entry.module.name === 'macro' || this.isOn(entry.module.name)) ? entry : undefined;
  }
}
