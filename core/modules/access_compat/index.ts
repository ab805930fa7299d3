import { inSections, underAuthConfig, type Directive } from '../../config/directive.ts';
import type { Line } from '../../config/line.ts';
import { defineModule } from '../../request/module.ts';
import { lowerCase } from '../../text/bytes.ts';
import { checkClient, compatSettings, parseClient, type Limited } from './rules.ts';

const limited = <T>({ name, text, origin, place }: Line, value: T): Limited<T> => ({
  value,
  title: `"${name} ${text}"`,
  origin,
  limit: place.limit,
});

const clientList = (list: 'allow' | 'deny', help: string): Directive => ({
  syntax: 'from all|host|address|env=[!]variable ...',
  contexts: inSections,
  override: 'Limit',
  help,
  takes: [2, Infinity],
  apply: (line) => {
    if (lowerCase(line.arg()) !== 'from') line.fail(`${line.name} must be followed by "from".`);
    const rules = line.args.slice(1).map((word) => limited(line, parseClient(line, word)));
    (line.settings(compatSettings)[list] ??= []).push(...rules);
  },
});

export const accessCompatModule = defineModule({
  name: 'access_compat',
  summary: 'Access rules in the style of Apache 2.2: Order, Allow, Deny and Satisfy.',
  directives: {
    Allow: clientList('allow', 'Names clients that have access.'),
    Deny: clientList('deny', 'Names clients that have no access.'),
    Order: {
      syntax: 'Deny,Allow|Allow,Deny|Mutual-failure',
      contexts: inSections,
      override: 'Limit',
      default: 'Deny,Allow',
      help: 'The one named last wins when both or neither of Allow and Deny match. No space follows the comma.',
      takes: 1,
      apply: (line) => {
        const allows = line.choice({ 'Deny,Allow': true, 'Allow,Deny': false, 'Mutual-failure': false });
        (line.settings(compatSettings).allowsByDefault ??= []).unshift(limited(line, allows));
      },
    },
    Satisfy: {
      syntax: 'Any|All',
      ...underAuthConfig,
      default: 'All',
      help: 'Whether a client must pass both Allow and Require, or either one.',
      takes: 1,
      apply: (line) => {
        const any = line.choice({ Any: true, All: false });
        (line.settings(compatSettings).satisfyAny ??= []).unshift(limited(line, any));
      },
    },
  },
  hooks: { checkAccess: checkClient },
});
