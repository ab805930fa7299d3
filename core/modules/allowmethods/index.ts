import { inSections } from '../../config/directive.ts';
import type { Origin } from '../../config/problems.ts';
import { defineSettings } from '../../config/settings.ts';
import { asGet, knownMethods } from '../../request/methods.ts';
import { defineModule, type Outcome } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';

const settings = defineSettings<{ allowed: { methods: readonly Bytes[]; origin: Origin } | undefined }>({
  allowed: undefined,
});

function checkMethod(request: Request): Outcome {
  const { allowed } = request.config.get(settings);
  if (!allowed) return undefined;
  if (allowed.methods.includes(asGet(request.method))) {
    request.trace?.add('pass', `AllowMethods lists ${request.method}`, allowed.origin);
    return undefined;
  }
  const text = `AllowMethods admits only ${allowed.methods.join(', ')} to ${request.mapped.filename}, not ${request.method}.`;
  return request.refuse(405, 'allowmethods', 'AH01623', text, allowed.origin);
}

export const allowmethodsModule = defineModule({
  name: 'allowmethods',
  summary: 'Limits the HTTP methods that a folder or location accepts.',
  directives: {
    AllowMethods: {
      syntax: 'reset|HTTP-method [HTTP-method] ...',
      contexts: inSections,
      default: 'reset',
      help: 'Answers 405 to any other method. GET covers HEAD, and reset lifts the limit.',
      takes: [1, Infinity],
      apply: (line) => {
        const resets = line.args.length === 1 && line.arg().toLowerCase() === 'reset';
        const own = line.settings(settings);
        const earlier = own.allowed?.methods ?? [];
        own.allowed = resets
          ? undefined
          : { methods: [...earlier, ...knownMethods(line, line.args)], origin: line.origin };
      },
    },
  },
  hooks: {
    checkAccess: { run: checkMethod, order: 'first' },
    // Access isn't checked again for a subrequest or redirect under the same settings, yet its method may differ.
    findType: { run: (request) => (request.initial === request ? undefined : checkMethod(request)), order: 'first' },
  },
});
