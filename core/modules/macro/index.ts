import { underAnyOverride } from '../../config/directive.ts';
import type { Line } from '../../config/line.ts';
import { defineSettings } from '../../config/settings.ts';
import { eachLine, parseSyntax } from '../../config/syntax.ts';
import { defineModule } from '../../request/module.ts';
import { defineMacro, describeMacro, expandMacro, placeOf, type Macro } from './macro.ts';

interface Macros {
  /** By name in lower case. */
  readonly defined: Map<string, Macro>;
  /** Those whose lines are being read. */
  readonly expanding: Set<Macro>;
}

const settings = defineSettings<{ macros: Macros | undefined }>({ macros: undefined });

/** A .htaccess file starts with the macros of the configuration, and keeps its own to itself. */
const macrosAt = (line: Line): Macros =>
  (line.settings(settings).macros ??= {
    defined: new Map(line.reading.main.own(settings)?.macros?.defined),
    expanding: new Set(),
  });

const namedMacro = (line: Line): Macro =>
  macrosAt(line).defined.get(line.arg().toLowerCase()) ??
  line.fail(`No macro is named ${line.arg()}. Its <Macro> section must come before this line.`);

function use(line: Line): void {
  const { expanding } = macrosAt(line);
  const macro = namedMacro(line);
  const values = line.args.slice(1);
  if (expanding.has(macro)) line.fail(`The macro ${macro.name} uses itself.`);
  if (values.length !== macro.parameters.length)
    line.fail(
      `The ${describeMacro(macro)} takes ${macro.parameters.join(' ') || 'no values'}, but gets ${String(values.length)}.`,
    );
  if (values.includes('')) line.warn(`A value for the macro ${macro.name} is empty.`, 'AH02798');
  const nodes = parseSyntax(expandMacro(macro, values));
  // The expanded lines stand in no file, so each counts as the Use line.
  const via = `The faulty line is in the ${describeMacro(macro)} as used on ${placeOf(line.origin)}`;
  for (const node of eachLine(nodes)) Object.assign(node, { firstLine: line.origin.line, line: line.origin.line, via });
  expanding.add(macro);
  line.inner.insert(nodes);
  expanding.delete(macro);
}

const everywhere = { ...underAnyOverride, whileReading: true };

export const macroModule = defineModule({
  name: 'macro',
  summary: 'Repeats blocks of configuration with different values.',
  directives: {
    '<Macro': {
      ...everywhere,
      syntax: 'name [parameter] ...',
      help: 'Defines lines for Use to repeat. Start parameters with $ or %, or with @ to have their values quoted.',
      takes: [1, Infinity],
      apply: (line) => {
        const { defined } = macrosAt(line);
        const key = line.arg().toLowerCase();
        const earlier = defined.get(key);
        if (line.place.overrides)
          line.warn('Roost keeps this macro to this file. Apache also leaves it defined for later requests.');
        if (earlier) line.warn(`This replaces the ${describeMacro(earlier)}.`, 'AH02802');
        defined.set(key, defineMacro(line));
      },
    },
    Use: {
      ...everywhere,
      syntax: 'name [value] ...',
      help: "Puts a macro's lines here, with values for its parameters.",
      takes: [1, Infinity],
      apply: use,
    },
    UndefMacro: {
      ...everywhere,
      syntax: 'name',
      help: 'Forgets a macro.',
      takes: 1,
      apply: (line) => {
        macrosAt(line).defined.delete(namedMacro(line).name.toLowerCase());
      },
    },
  },
});
