// Require all, env, method and expr.
import { splitWords } from '../../config/words.ts';
import { authzProviders, grantIf, type AuthzProvider } from '../../auth/providers.ts';
import { parseCondition } from '../../request/expressions/expression.ts';
import { asGet, knownMethods } from '../../request/methods.ts';

const all: AuthzProvider = (line, text) => {
  if (!/^(granted|denied)$/i.test(text)) line.fail(`"Require all" takes granted or denied, not "${text}".`);
  const verdict = grantIf(/^g/i.test(text));
  return () => verdict;
};

const env: AuthzProvider = (_line, text) => {
  const names = splitWords(text);
  return (request) => grantIf(names.some((name) => request.env.has(name)));
};

const method: AuthzProvider = (line, text) => {
  const methods = knownMethods(line, splitWords(text));
  return (request) => grantIf(methods.includes(asGet(request.method)));
};

const expr: AuthzProvider = (line, text) => {
  const condition = parseCondition(line, text.replace(/^"(.*)"$/s, '$1'), {
    module: 'authz_core',
    failureCode: 'AH02320',
  });
  const namesUser = /%\{REMOTE_USER\}/i.test(text);
  return (request) => {
    const { value } = condition.evaluate(request);
    if (value !== false) return value ? 'granted' : 'error';
    return namesUser ? 'needs-user' : 'denied';
  };
};

export const providers = Object.entries({ all, env, method, expr }).map(([name, provider]) =>
  authzProviders.offer(name, provider),
);
