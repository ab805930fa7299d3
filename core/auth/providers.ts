// What the access modules share: the providers behind `Require` and `AuthBasicProvider`, and the scheme in force.
import { createHash } from 'node:crypto';
import { ExtensionPoint } from '../config/extensions.ts';
import type { Line } from '../config/line.ts';
import type { Origin } from '../config/problems.ts';
import { defineSettings, type Section } from '../config/settings.ts';
import { splitWords, untilEmpty } from '../config/words.ts';
import { lowerCase, type Bytes } from '../text/bytes.ts';
import type { StringExpression } from '../request/expressions/expression.ts';
import type { Request, Waitable } from '../request/request.ts';

/** `needs-user` is a denial that knowing the user could turn. A provider that gives `error` has logged the cause. */
export type Verdict = 'granted' | 'denied' | 'neutral' | 'needs-user' | 'error';

export type Requirement = (request: Waitable) => Verdict;

/** Compiles what follows the provider's name on a `Require` line. */
export type AuthzProvider = (line: Line, text: Bytes) => Requirement;

export const authzProviders = new ExtensionPoint<AuthzProvider>();

export const grantIf = (condition: boolean): Verdict => (condition ? 'granted' : 'denied');

/** The names on a `Require` line. */
export const listedNames = (text: Bytes): readonly Bytes[] => untilEmpty(splitWords(text));

/** What a provider has on a user. */
export interface Account {
  /** For Digest, the MD5 of `user:realm:password`. */
  readonly hash: Bytes;
  readonly origin: Origin;
  /** It may wait, as `request.waitFor` does. */
  hasPassword(password: Bytes): boolean;
}

export const digestHash = (...parts: Bytes[]): string =>
  createHash('md5').update(parts.join(':'), 'latin1').digest('hex');

/** Looks a user up, for Digest within a realm. One that gives `error` has logged the cause. */
export type AuthnProvider = (request: Waitable, user: Bytes, realm?: Bytes) => Account | 'error' | undefined;

export const authnProviders = new ExtensionPoint<AuthnProvider>();

/** By the scheme's name: adds the header that makes a browser ask for a password. */
export const challenges = new ExtensionPoint<(request: Waitable) => void>();

/** mod_authz_owner's answer to which group owns the file. Undefined after it has logged why it can't tell. */
export const fileGroups = new ExtensionPoint<(request: Request) => Bytes | undefined>();

export interface AuthSettings {
  type: { readonly name: StringExpression; readonly origin: Origin } | undefined;
  realm: StringExpression | undefined;
}

export const authSettings = defineSettings<AuthSettings>({ type: undefined, realm: undefined });

/** The AuthType in force, unless it is None. */
export function authTypeOf(request: Waitable): { name: Bytes; origin: Origin } | undefined {
  const { type } = request.config.get(authSettings);
  if (!type) return undefined;
  const name = type.name.expand(request);
  return lowerCase(name) === 'none' ? undefined : { name, origin: type.origin };
}

export const realmOf = (request: Waitable): Bytes | undefined =>
  request.config.get(authSettings).realm?.expand(request);

/** The providers that `<AuthnProviderAlias>` and `<AuthzProviderAlias>` define. Kept in the main server's section. */
export const aliasSettings = defineSettings<{
  authn: Map<Bytes, AuthnProvider>;
  authz: Map<Bytes, AuthzProvider>;
}>({ authn: new Map(), authz: new Map() });

/** Runs an alias's provider under the settings that the alias holds. */
export function withSection<T>(request: Request, section: Section, run: () => T): T {
  const { config } = request;
  request.config = config.with(section);
  try {
    return run();
  } finally {
    request.config = config;
  }
}

function findProvider<T>(line: Line, point: ExtensionPoint<T>, name: Bytes, kind: string): T {
  const { modules } = line.reading;
  const provider = modules.extension(point, name);
  const module = modules.offeredBy(point, name);
  line.use(module);
  const lower = lowerCase(name);
  if (provider && name === lower) return provider;
  const refusal = `Unknown ${kind} provider: ${name}.`;
  if (provider) return line.fail(`${refusal} Write it in lower case: ${lower}.`);
  if (module) return line.fail(`${refusal} It needs mod_${module}, which is off. Switch on ${module}.`, module);
  const absent = /^(ldap|db[dm]|anon|socache)(-|$)/.test(name);
  return line.fail(`${refusal} ${absent ? "Its module is one that Roost doesn't have" : 'No module offers it'}.`);
}

export const findAuthzProvider = (line: Line, name: Bytes): AuthzProvider =>
  line.reading.main.own(aliasSettings)?.authz?.get(name) ?? findProvider(line, authzProviders, name, 'Authz');

export const findAuthnProvider = (line: Line, name: Bytes): AuthnProvider =>
  line.reading.main.own(aliasSettings)?.authn?.get(name) ?? findProvider(line, authnProviders, name, 'Authn');

/** Asks each provider in turn until one knows the user. Without a list, the password file is asked. */
export function findAccount(
  request: Waitable,
  providers: readonly AuthnProvider[] | undefined,
  user: Bytes,
  realm?: Bytes,
): ReturnType<AuthnProvider> | 'no-provider' {
  if (!providers) {
    const file = request.configuration.reading.modules.extension(authnProviders, 'file');
    return file ? file(request, user, realm) : 'no-provider';
  }
  for (const provider of providers) {
    const account = provider(request, user, realm);
    if (account) return account;
  }
  return undefined;
}
