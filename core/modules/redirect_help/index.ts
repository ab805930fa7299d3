import { defineModule } from '../../request/module.ts';
import { holdBackRedirect } from './hold-back.ts';
import { offerRemedyForPath } from './offer.ts';
import { SHOW_PATH, showInWindow } from './show.ts';

/** It has no directive of its own: RoostShowCauses switches it on. */
export const redirectHelpModule = defineModule({
  name: 'redirect_help',
  builtIn: true,
  summary: 'Shows a browser on this machine why a redirect would go wrong, instead of sending it there.',
  hooks: {
    intercept: (request) => (request.uri === SHOW_PATH ? showInWindow(request) : undefined),
    findCause: { run: offerRemedyForPath, order: 'last' },
    respond: { run: holdBackRedirect, order: 'last' },
  },
});
