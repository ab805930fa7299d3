// What Roost checks and then does nothing with. `tellNoEffect` is the one place that says so.
import { serverOrHost, type Directive, type NoEffect } from './directive.ts';
import { listOf, type Line } from './line.ts';

/** `subject` is the directive, or the part of it that has no effect. */
export function tellNoEffect(line: Line, subject: string, { reason, warns, code }: NoEffect): void {
  const sentence = (subjects: readonly string[]): string =>
    `${listOf(subjects, 'and')} ${subjects.length > 1 ? 'have' : 'has'} no effect in Roost. ${reason}`;
  if (warns?.(line)) {
    line.warn(sentence([subject]), code);
    return;
  }
  // Stock files tune a dozen things that Roost lacks, so those of one file that have one reason share a notice.
  const { notes, noEffects } = line.reading;
  const key = `${line.origin.file}\n${reason}`;
  const group = noEffects.get(key) ?? { at: notes.length, origin: line.origin, subjects: new Set() };
  noEffects.set(key, group);
  notes[group.at] = { message: sentence([...group.subjects.add(subject)]), origin: group.origin };
}

/** Makes entries for directives that have no effect, all for one reason. */
export const inert =
  (reason: string, warns?: NoEffect['warns']) =>
  (syntax: string, help: string, check?: (line: Line) => unknown): Directive => ({
    syntax,
    contexts: serverOrHost,
    help,
    takes: 1,
    noEffect: { reason, warns },
    apply: check,
  });

export const always = (): boolean => true;

export const isNotOff = (line: Line): boolean => !/^(?:off|0)$/i.test(line.arg());

export const checkFlag = (line: Line): boolean => line.flag();
