// Which of Apache's modules some configuration needs.
import { moduleName } from '../../config/foreign-modules.ts';
import type { DirectiveInfo } from '../model/configuration.ts';
import { isNamed, type Entry } from './entries.ts';

/** Modules that are called for by an argument, and not by a directive of their own. */
const BY_ARGUMENT: Readonly<Record<string, RegExp>> = {
  authz_groupfile: /^Require (?:not )?(?:group|file-group)\b/i,
  authz_host: /^Require (?:not )?(?:ip|host|local|forward-dns)\b/i,
  authz_owner: /^Require (?:not )?file-/i,
  authz_user: /^Require (?:not )?(?:valid-)?user\b/i,
  auth_basic: /^AuthType "?Basic/i,
  auth_digest: /^AuthType "?Digest/i,
  brotli: /^\w*Filter\w* .*\bBROTLI_COMPRESS\b/i,
  deflate: /^\w*Filter\w* .*\b[DI][EN]FLATE\b/i,
  include: /^\w*Filter\w* .*\bINCLUDES\b/i,
  substitute: /^\w*Filter\w* .*\bSUBSTITUTE\b/i,
  cgi: /^(?:ScriptAlias|\w+Handler "?cgi-script)/i,
  proxy_fcgi: /^(?:ProxyPass\w*|SetHandler|RewriteRule) .*\bfcgi:/i,
  proxy_http: /^(?:ProxyPass(?:Match)? .*\b(?:http|ws)s?:|RewriteRule .*[[,](?:P|proxy)[,\]])/i,
  ssl: /^ProxyPass(?:Match)? .*\b(?:https|wss):/i,
  status: /^SetHandler "?server-status/i,
  asis: /^\w+Handler "?send-as-is/i,
};

export interface Need {
  readonly module: string;
  /** Whether the line stands inside `<IfModule>` for that module, so that Apache starts without it. */
  readonly isGuarded: boolean;
}

export function needsOf(entries: readonly Entry[], directives: readonly DirectiveInfo[]): Need[] {
  const owners = new Map(directives.map(({ name, module }) => [name.toLowerCase(), module]));
  const walk = (entry: Entry, guards: readonly string[]): Need[] => {
    const isGuard = isNamed(entry, 'IfModule');
    if (entry.name === '' || (isGuard && entry.args.startsWith('!'))) return [];
    const line = `${entry.name} ${entry.args}`.replace(/\s+/g, ' ');
    const implied = Object.keys(BY_ARGUMENT).filter((module) => BY_ARGUMENT[module]?.test(line));
    const modules = [owners.get(entry.name.toLowerCase()) ?? [], implied].flat();
    const inner = isGuard ? [...guards, moduleName(entry.args)] : guards;
    return [
      ...modules.map((module) => ({ module, isGuarded: guards.includes(module) })),
      ...(entry.children ?? []).flatMap((child) => walk(child, inner)),
    ];
  };
  return entries.flatMap((entry) => walk(entry, []));
}
