// Decides whether a line may stand where it does, and says why not.
import { closest, distance } from 'fastest-levenshtein';
import type { Bytes } from '../text/bytes.ts';
import { absentModuleOf } from './absent-modules.ts';
import { overrideClasses, type Arity, type Context } from './directive.ts';
import { listOf, type Line } from './line.ts';
import { directivesOf, type DirectiveEntry, type ModuleSet } from './module-set.ts';
import { contextOf, type Place } from './place.ts';
import { ConfigError, type Origin } from './problems.ts';
import { thirdPartyModuleOf } from './third-party-modules.ts';

export const displayName = (name: Bytes): Bytes => (name.startsWith('<') ? `${name}>` : name);

const guardAdvice = (test: string): Bytes =>
  `Put the line between <IfModule ${test}> and </IfModule>: it then applies on a host that has the module, and is skipped here.`;

/** The error for a name that no module that is on has. It starts with the words that people search the web for. */
export function unknownDirective(name: Bytes, modules: ModuleSet, origin: Origin): ConfigError {
  const refuse = (cause: Bytes, module?: string): ConfigError =>
    new ConfigError(`Invalid command '${name}': ${cause}`, origin, module);
  const key = name.toLowerCase();
  const known = new Map(modules.all.flatMap(directivesOf).map((entry) => [entry.name.toLowerCase(), entry]));
  const owner = known.get(key)?.module.name;
  const absence = owner && modules.absenceOf(owner);
  if (absence) return refuse(absence(key));
  if (owner) return refuse(`it needs mod_${owner}, which is off. Switch on ${owner} to use it.`, owner);
  const absent = absentModuleOf(name);
  if (absent)
    return refuse(
      `it belongs to mod_${absent}, an Apache module that Roost doesn't have. ${guardAdvice(`mod_${absent}.c`)}`,
    );
  const added = thirdPartyModuleOf(name);
  if (added)
    return refuse(`it belongs to ${added.name}, which some hosts have and Roost doesn't. ${guardAdvice(added.test)}`);
  const near = key.length < 60 ? known.get(closest(key, [...known.keys()])) : undefined;
  if (near && distance(key, near.name.toLowerCase()) <= Math.max(2, key.length / 4)) {
    return refuse(`there is no such directive. Did you mean ${displayName(near.name)}?`);
  }
  return refuse('there is no such directive.');
}

const CONTEXT_NAMES: Record<Context, string> = {
  server: 'in the main configuration',
  vhost: 'inside <VirtualHost>',
  directory: 'inside a section such as <Directory> or <Location>',
};

/** Why a directive may not stand in a place, if it may not. */
export function misplaced({ name, directive }: DirectiveEntry, place: Place): Bytes | undefined {
  const refusal = `${displayName(name)} not allowed here:`;
  const where = `it belongs ${listOf(directive.contexts.map((context) => CONTEXT_NAMES[context]))}`;
  const { overrides, onlyClass, tag = '' } = place;
  if (onlyClass && !overrideClasses(directive).includes(onlyClass))
    return `${refusal} <${tag}> takes only directives of the class ${onlyClass}, so move this line out of it.`;
  if (!overrides) return directive.contexts.includes(contextOf(place)) ? undefined : `${refusal} ${where}.`;
  const classes = overrideClasses(directive);
  if (classes.some((one) => overrides.classes.includes(one))) return undefined;
  if (classes.length === 0) return `${refusal} ${where}, and never in a .htaccess file.`;
  if (overrides.list.includes(name.toLowerCase())) return undefined;
  return `${refusal} a .htaccess file can use it only where AllowOverride includes ${listOf(classes)}.`;
}

function countOf(least: number, most: number): string {
  const noun = (most === Infinity ? least : most) === 1 ? 'argument' : 'arguments';
  if (most === 0) return 'no arguments';
  if (least === most) return `${String(least)} ${noun}`;
  return most === Infinity ? `at least ${String(least)} ${noun}` : `${String(least)} to ${String(most)} ${noun}`;
}

export function checkArguments(line: Line, takes: Arity, syntax: string): void {
  if (takes === 'raw') return;
  if (takes === 'flag') return void line.flag();
  const [least, most] = typeof takes === 'number' ? [takes, takes] : takes;
  const { args } = line;
  if (args.length >= least && args.length <= most && !args.slice(0, least).includes('')) return;
  const hint =
    args.length > most && most > 0 && !/ #|\xe2\x80/.test(line.text) ? ' Quote an argument that has spaces.' : '';
  line.fail(`${line.name} takes ${countOf(least, most)}: ${line.name} ${syntax}`.trimEnd() + `.${hint}`);
}

/** Names what people type or paste into a line without seeing that it matters. */
export function typingHint(text: Bytes): Bytes | undefined {
  if (/\xe2\x80[\x98\x99\x9c\x9d]|(?:^|[ \t])[\x91\x93]/.test(text)) {
    return 'This line has curly quotes, which Apache takes as part of the text. Type straight quotes instead.';
  }
  const unquoted = text.replace(/"(?:[^"\\]|\\.)*"|'[^']*'/g, '""');
  if (/(?:^|[ \t])#(?:[ \ta-z]|$)/i.test(unquoted)) {
    return 'Apache has no comments after a directive, so the text from # on counts as arguments. Move it to its own line.';
  }
  return undefined;
}
