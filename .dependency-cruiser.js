// Imports point one way: a layer may use those after it, and those beside it.
const layers = [
  ['electron', 'core/cli'],
  ['core/control'],
  ['core/workspace'],
  ['core/services'],
  ['core/modules'],
  ['core/php'],
  ['core/gateway', 'core/compression', 'core/auth', 'core/live', 'core/redirects'],
  ['core/request'],
  ['core/http', 'core/config', 'core/expr', 'core/regex', 'core/log'],
  ['core/platform', 'core/text'],
];

const inside = (folders) => `^(${folders.join('|')})/`;
const rule = (name, from, to) => ({ name, severity: 'error', from, to });

export default {
  forbidden: [
    ...layers
      .slice(1)
      .map((layer, index) =>
        rule('imports-point-one-way', { path: inside(layer) }, { path: inside(layers.slice(0, index + 1).flat()) }),
      ),
    rule(
      'modules-keep-to-their-folder',
      { path: '^core/modules/([^/]+)/' },
      { path: '^core/modules/([^/]+/|list\\.ts$)', pathNot: '^core/modules/$1/' },
    ),
    rule(
      'only-the-list-gathers-modules',
      { path: '^core/modules/[^/]+$', pathNot: '^core/modules/list\\.ts$' },
      { path: '^core/modules/[^/]+/' },
    ),
    rule(
      'modules-are-reached-through-the-list',
      { pathNot: '^core/modules/' },
      { path: '^core/modules/', pathNot: '^core/modules/list\\.ts$' },
    ),
    rule(
      'only-the-supervisor-starts-programs',
      { pathNot: '^core/platform/(children|run)\\.ts$' },
      { path: '^(node:)?child_process$' },
    ),
    rule('core-has-no-window', { path: '^core/' }, { path: '(^|node_modules/)(electron|svelte)(/|$)|^renderer/' }),
    rule(
      'renderer-knows-only-control',
      { path: '^renderer/' },
      { path: '^(core|electron)/', pathNot: '^core/control/' },
    ),
    rule(
      'renderer-runs-only-the-client',
      { path: '^renderer/' },
      { path: '^core/control/', pathNot: '^core/control/client\\.ts$', dependencyTypesNot: ['type-only'] },
    ),
    rule('no-runtime-cycles', {}, { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'svelte', 'default'] },
  },
};
