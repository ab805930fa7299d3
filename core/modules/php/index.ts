import { defineModule } from '../../request/module.ts';
import { handlePhp } from './handler.ts';
import { phpPools } from './pools.ts';
import { reviewPhp } from './review.ts';
import { phpDirectives } from './settings.ts';

export const phpModule = defineModule({
  name: 'php',
  summary: 'Runs PHP scripts, with the PHP on this machine or an embedded one.',
  directives: phpDirectives,
  hooks: { handle: handlePhp },
  review: reviewPhp,
  start: (_, runtime) => {
    runtime.services.peek(phpPools)?.retire();
    return undefined;
  },
});
