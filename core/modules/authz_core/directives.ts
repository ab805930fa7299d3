import { mainServerOnly, underAuthConfig, type Directive, type Directives } from '../../config/directive.ts';
import { setsFlag } from '../../config/keywords.ts';
import type { Line } from '../../config/line.ts';
import { Section } from '../../config/settings.ts';
import { takeWord } from '../../config/words.ts';
import { aliasSettings, findAuthzProvider, withSection } from '../../auth/providers.ts';
import { lowerCase } from '../../text/bytes.ts';
import type { Logic, Rule } from './rules.ts';
import { accessRules, failureSettings } from './settings.ts';

/** The nearest container around a line, within the section that the line writes to. */
function containerOf({ place: start }: Line): string | undefined {
  for (let place: typeof start | undefined = start; place?.section === start.section; place = place.parent) {
    if (place.tag?.startsWith('Require')) return place.tag;
  }
  return undefined;
}

function add(line: Line, rule: Rule): void {
  if (rule.negated && containerOf(line) !== 'RequireAll') {
    line.fail(
      `${rule.title} can only deny, so it has no effect here. Put it in <RequireAll> beside a rule that grants.`,
    );
  }
  accessRules.at(line).rules.push(rule);
}

function requireLine(line: Line): void {
  const [first, afterFirst] = takeWord(line.text);
  const negated = lowerCase(first) === 'not';
  const [name, text] = negated ? takeWord(afterFirst) : [first, afterFirst];
  if (name === '') line.fail('Require needs to say what it requires, as in "Require all granted".');
  const requirement = findAuthzProvider(line, name)(line, text);
  add(line, { title: `"Require ${line.text}"`, origin: line.origin, negated, requirement, limit: line.place.limit });
}

function enterContainer(line: Line, logic: Logic, negated: boolean): void {
  const title = `<${line.name}>`;
  // Other directives inside a container belong to the section around it, so only the list of rules is swapped.
  const written = accessRules.at(line);
  const outer = written.rules;
  const rules: Rule[] = (written.rules = []);
  // A container counts as a <Limit> for every method, so sections such as <Files> can't stand in it.
  line.enter({ onlyClass: 'AuthConfig', limit: (method) => line.place.limit?.(method) ?? true });
  written.rules = outer;
  if (rules.length === 0) line.fail(`${title} has no Require line in it.`);
  if (!line.place.overrides && rules.every((rule) => rule.negated))
    line.fail(`${title} has only rules that deny, so nobody can pass. Add one such as "Require all granted".`);
  add(line, { title, origin: line.origin, negated, logic, rules });
}

function defineAlias(line: Line): void {
  const requirement = findAuthzProvider(line, line.arg(0))(line, line.arg(2));
  if (line.args.length > 3) line.warn('Only one argument follows the alias. Quote them all as one.', 'AH10142');
  const section = new Section();
  line.enter({ kind: 'directory', section, onlyClass: 'AuthConfig' });
  const aliases = line.mainSettings(aliasSettings);
  aliases.authz ??= new Map();
  aliases.authz.set(line.arg(1), () => (request) => withSection(request, section, () => requirement(request)));
}

const container = (help: string, logic: Logic, negated = false): Directive => ({
  syntax: '',
  ...underAuthConfig,
  help,
  takes: 0,
  apply: (line) => {
    enterContainer(line, logic, negated);
  },
});

export const directives: Directives = {
  Require: {
    syntax: '[not] provider [argument] ...',
    ...underAuthConfig,
    help: 'Says who has access. Of several lines in one section, any one is enough.',
    takes: 'raw',
    apply: requireLine,
  },
  '<RequireAll': container('Grants access if one rule inside does and none denies it.', 'all'),
  '<RequireAny': container('Grants access if any rule inside does.', 'any'),
  '<RequireNone': container('Denies access if any rule inside is met.', 'any', true),
  AuthMerging: {
    syntax: 'Off|And|Or',
    ...underAuthConfig,
    default: 'Off',
    help: "Whether this section's Require lines replace the inherited ones or join them.",
    takes: 1,
    apply: (line) => (accessRules.at(line).merging = line.choice({ Off: 'off', And: 'all', Or: 'any' })),
  },
  AuthzSendForbiddenOnFailure: {
    ...setsFlag(failureSettings, 'forbids'),
    ...underAuthConfig,
    help: 'Answers 403, not 401, to a user who has the right password but no access.',
  },
  '<AuthzProviderAlias': {
    syntax: 'provider alias [arguments]',
    contexts: mainServerOnly,
    help: 'Gives a name to a Require provider with its arguments and settings.',
    takes: [2, Infinity],
    apply: defineAlias,
  },
};
