import type { Directive, DirectiveSource } from './directive.ts';
import type { ExtensionPoint } from './extensions.ts';

export interface DirectiveEntry {
  readonly name: string;
  readonly directive: Directive;
  readonly module: DirectiveSource;
}

export const directivesOf = (module: DirectiveSource): DirectiveEntry[] =>
  Object.entries(module.directives ?? {}).map(([name, directive]) => ({ name, directive, module }));

const namesOf = ({ name, knownAs = [] }: DirectiveSource): string[] => [`${name}_module`, `mod_${name}.c`, ...knownAs];

/** Words the reason why a directive of a module that was taken away is unknown. */
export type Absence = (directive: string) => string;

/** The modules that Roost has, and which of them a configuration has switched on so far. */
export class ModuleSet {
  readonly all: readonly DirectiveSource[];
  private readonly byName = new Map<string, DirectiveSource>();
  private readonly on = new Set<DirectiveSource>();
  private readonly table = new Map<string, DirectiveEntry>();
  private readonly absences = new Map<string, Absence>();

  constructor(all: readonly DirectiveSource[]) {
    this.all = all;
    for (const module of [...all].reverse()) for (const name of namesOf(module)) this.byName.set(name, module);
    for (const module of all) if (module.builtIn) this.add(module);
  }

  switchOn(module: DirectiveSource): void {
    this.add(module);
  }

  private add(module: DirectiveSource): void {
    this.on.add(module);
    for (const entry of directivesOf(module)) this.table.set(entry.name.toLowerCase(), entry);
  }

  /** The modules of a server that is like this one, but lacks one of them. */
  without(name: string, absence: Absence): ModuleSet {
    const rest = new ModuleSet(this.all);
    for (const module of this.on) if (module.name !== name) rest.add(module);
    for (const entry of [...this.absences, [name, absence] as const]) rest.absences.set(...entry);
    return rest;
  }

  absenceOf(name: string): Absence | undefined {
    return this.absences.get(name);
  }

  /** By a name that `<IfModule>` takes, whether it is on or off. */
  find(name: string): DirectiveSource | undefined {
    return this.byName.get(name);
  }

  /** By its short name, such as `rewrite`. */
  isOn(name: string): boolean {
    for (const module of this.on) if (module.name === name) return true;
    return false;
  }

  /** Among the modules that are on. */
  directive(name: string): DirectiveEntry | undefined {
    return this.table.get(name.toLowerCase());
  }

  /** What a module that is on offers under that name. */
  extension<T>(point: ExtensionPoint<T>, name: string): T | undefined {
    const key = name.toLowerCase();
    for (const module of this.on) {
      const found = module.provides?.find((entry) => entry.point === point && entry.name === key);
      if (found) return point.read(found);
    }
    return undefined;
  }

  /** Everything of a kind that the modules that are on offer. */
  extensions<T>(point: ExtensionPoint<T>): T[] {
    return [...this.on].flatMap((module) => (module.provides ?? []).flatMap((entry) => point.read(entry) ?? []));
  }

  /** The module to switch on for something that `extension` didn't find. */
  offeredBy<T>(point: ExtensionPoint<T>, name: string): string | undefined {
    const key = name.toLowerCase();
    return this.all.find((module) => module.provides?.some((entry) => entry.point === point && entry.name === key))
      ?.name;
  }
}
