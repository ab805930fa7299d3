// ProxyFCGISetEnvIf, which holds for whatever is reached as PHP-FPM is.
import { defineSettings } from '../../config/settings.ts';
import type { Condition, StringExpression } from '../../request/expressions/expression.ts';
import type { Waitable } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';

interface Fixup {
  readonly condition: Condition;
  readonly name: Bytes;
  /** `unset` removes the variable, and nothing empties it. */
  readonly value: StringExpression | 'unset' | undefined;
}

export const fcgiSettings = defineSettings<{ generic: boolean; fixups: Fixup[] }>(
  { generic: false, fixups: [] },
  (inherited, own) => ({ ...inherited, ...own, fixups: [...inherited.fixups, ...(own.fixups ?? [])] }),
);

export function applyFixups(request: Waitable): void {
  for (const { condition, name, value } of request.config.get(fcgiSettings).fixups) {
    const { value: holds, captures } = condition.evaluate(request);
    if (!holds) continue;
    if (value === 'unset') request.env.unset(name);
    else request.env.set(name, value?.evaluate(request, captures).value ?? '');
  }
}
