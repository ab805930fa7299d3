import type { Module, OrderedHook, Phase, Phases } from './module.ts';

export type HookLists = { readonly [P in Phase]: readonly Phases[P][] };

const RANKS = { first: 0, early: 1, middle: 2, late: 3, last: 4 };

type Entry<P extends Phase> = OrderedHook<Phases[P]> & { readonly module: string };

function entriesOf<P extends Phase>(module: Module, phase: P): Entry<P>[] {
  const hook: Phases[P] | OrderedHook<Phases[P]> | OrderedHook<Phases[P]>[] | undefined = module.hooks?.[phase];
  const hooks =
    hook === undefined ? [] : typeof hook === 'function' ? [{ run: hook }] : Array.isArray(hook) ? hook : [hook];
  return hooks.map((one) => ({ ...one, module: module.name }));
}

function order<P extends Phase>(modules: readonly Module[], phase: P): Phases[P][] {
  const entries = modules
    .flatMap((module) => entriesOf(module, phase))
    .sort((a, b) => RANKS[a.order ?? 'middle'] - RANKS[b.order ?? 'middle']);
  const seen = new Set<Entry<P>>();
  const ordered: Phases[P][] = [];
  const place = (entry: Entry<P>): void => {
    if (seen.has(entry)) return;
    seen.add(entry);
    for (const other of entries) {
      if (entry.after?.includes(other.module) || other.before?.includes(entry.module)) place(other);
    }
    ordered.push(entry.run);
  };
  entries.forEach(place);
  return ordered;
}

/** The hooks of the modules that are on, in the order in which they run. */
export const orderHooks = (modules: readonly Module[]): HookLists => ({
  readRequest: order(modules, 'readRequest'),
  intercept: order(modules, 'intercept'),
  translate: order(modules, 'translate'),
  mapToStorage: order(modules, 'mapToStorage'),
  parseHeaders: order(modules, 'parseHeaders'),
  checkAccess: order(modules, 'checkAccess'),
  authorizeAnonymous: order(modules, 'authorizeAnonymous'),
  authenticate: order(modules, 'authenticate'),
  authorize: order(modules, 'authorize'),
  findType: order(modules, 'findType'),
  fixups: order(modules, 'fixups'),
  insertFilters: order(modules, 'insertFilters'),
  handle: order(modules, 'handle'),
  findCause: order(modules, 'findCause'),
  insertErrorFilters: order(modules, 'insertErrorFilters'),
  respond: order(modules, 'respond'),
  log: order(modules, 'log'),
});
