// The parts of a directive's entry that follow from its setting one field by a keyword.
import type { Directive } from './directive.ts';
import type { Settings } from './settings.ts';

type Setter = Pick<Directive, 'syntax' | 'default' | 'takes' | 'apply'>;

/** The syntax lists the keywords, and the default is the one that stands for the field's own. */
export const setsChoice = <T extends object, Field extends keyof T>(
  settings: Settings<T>,
  field: Field,
  choices: Readonly<Record<string, T[Field]>>,
): Setter => ({
  syntax: Object.keys(choices).join('|'),
  default: Object.keys(choices).find((keyword) => choices[keyword] === settings.defaults[field]),
  takes: 1,
  apply: (line) => (line.settings(settings)[field] = line.choice(choices)),
});

export const setsFlag = <Field extends string>(
  settings: Settings<Record<NoInfer<Field>, boolean | undefined>>,
  field: Field,
): Setter => ({ ...setsChoice(settings, field, { On: true, Off: false }), takes: 'flag' });
