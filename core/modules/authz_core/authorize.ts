// Turns the verdict of the Require rules into an answer. It is asked once without the user, and again with.
import { authTypeOf, challenges } from '../../auth/providers.ts';
import { OK, type Outcome } from '../../request/module.ts';
import type { Request, Waitable } from '../../request/request.ts';
import type { Bytes } from '../../text/bytes.ts';
import { decide, type Decision } from './rules.ts';
import { accessRules, failureSettings } from './settings.ts';

function withoutRules(request: Waitable): Outcome {
  const type = authTypeOf(request);
  if (!type) return OK;
  const text = `AuthType ${type.name} is set, but no Require line says who has access. Add "Require valid-user".`;
  return request.refuse(500, 'authz_core', 'AH01627', text, type.origin);
}

function denial(request: Request, { verdict, rule }: Decision): Bytes {
  const who = request.access.user === undefined ? request.clientAddress : `the user ${request.access.user}`;
  const what = request.mapped.filename || request.uri;
  if (verdict === 'neutral') return `No rule in ${rule.title} grants ${who} access to ${what}.`;
  return `${rule.title} does not give ${who} access to ${what}.`;
}

function challenge(request: Waitable): number {
  request.configuration.reading.modules.extension(challenges, authTypeOf(request)?.name ?? '')?.(request);
  return 401;
}

function refuse(request: Waitable, decision: Decision): number {
  const type = authTypeOf(request);
  const text = denial(request, decision);
  const { origin } = decision.rule;
  request.because(text, origin);
  if (request.access.user === undefined || !type) {
    // These are the words that people search the web for.
    return request.refuse(403, 'authz_core', 'AH01630', `client denied by server configuration: ${text}`, origin);
  }
  request.log('authz_core', 'error', 'AH01631', text, origin);
  if (request.config.get(failureSettings).forbids) return 403;
  return challenge(request);
}

/** An expression about the user says only that another user might pass, even when there is one. */
function askAgain(request: Waitable, decision: Decision): number {
  request.log('authz_core', 'error', 'AH01629', denial(request, decision), decision.rule.origin);
  return challenge(request);
}

export function authorize(request: Waitable, isAuthenticated: boolean): Outcome {
  const root = accessRules.under(request.config).rules[0];
  if (!root) return withoutRules(request);
  const decision = decide(request, root);
  switch (decision.verdict) {
    case 'granted':
      return OK;
    case 'needs-user':
      return isAuthenticated ? askAgain(request, decision) : undefined;
    case 'error':
      return 500;
    case 'denied':
    case 'neutral':
      return refuse(request, decision);
  }
}
