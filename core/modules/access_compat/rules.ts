// Order, Allow and Deny, as Apache 2.2 had them.
import type { Line } from '../../config/line.ts';
import type { Origin } from '../../config/problems.ts';
import { defineUnmergedSettings } from '../../config/settings.ts';
import { parseSubnet } from '../../expr/subnet.ts';
import { parseEnvTest } from '../../request/expressions/env-test.ts';
import { confirmedClientName, isInDomain } from '../../request/hosts/host-names.ts';
import type { Outcome } from '../../request/module.ts';
import type { Request, Waitable } from '../../request/request.ts';
import { lowerCase, type Bytes } from '../../text/bytes.ts';

/** What one line said, for the methods that it applies to. */
export interface Limited<T> {
  readonly value: T;
  readonly title: Bytes;
  readonly origin: Origin;
  readonly limit: ((method: Bytes) => boolean) | undefined;
}

type Match = (request: Waitable) => boolean;

/** In each list of choices, the last line comes first. */
interface CompatSettings {
  allowsByDefault: Limited<boolean>[];
  satisfyAny: Limited<boolean>[];
  allow: Limited<Match>[];
  deny: Limited<Match>[];
}

const NONE: CompatSettings = { allowsByDefault: [], satisfyAny: [], allow: [], deny: [] };

export const compatSettings = defineUnmergedSettings(NONE);

export function parseClient(line: Line, word: Bytes): Match {
  const hasVariable = parseEnvTest(word);
  if (hasVariable) return hasVariable;
  if (lowerCase(word) === 'all') return () => true;
  const contains = parseSubnet(word);
  if (contains) return ({ clientAddress }) => contains(clientAddress);
  if (/[/:]|^[\d.]+$/.test(word)) line.fail(`"${word}" is not an IP address or a network such as 10.1.0.0/16.`);
  if (word.includes('#')) line.fail(`${line.name} takes no comment on its line.`);
  return (request) => {
    const name = confirmedClientName(request);
    return name !== undefined && isInDomain(name, word);
  };
}

function refuse(request: Request, reason: Bytes, origin: Origin): number {
  const text = `${reason} ${request.clientAddress} access to ${request.mapped.filename || request.uri}.`;
  request.because(text, origin);
  return request.refuse(403, 'access_compat', 'AH01797', `client denied by server configuration: ${text}`, origin);
}

export function checkClient(request: Waitable): Outcome {
  const settings = request.config.get(compatSettings);
  if (settings === NONE) return undefined;
  const applies = ({ limit }: Limited<unknown>): boolean => limit?.(request.method) ?? true;
  const matches = (rule: Limited<Match>): boolean => applies(rule) && rule.value(request);
  request.access.satisfyAny = settings.satisfyAny.find(applies)?.value ?? false;
  const order = settings.allowsByDefault.find(applies);
  const allowed = settings.allow.find(matches);
  const denied = settings.deny.find(matches);
  const isStrict = order?.value === false;
  if (denied && (isStrict || !allowed)) return refuse(request, `${denied.title} denies`, denied.origin);
  if (allowed) request.trace?.add('pass', `${allowed.title} matches`, allowed.origin);
  else if (isStrict) return refuse(request, `${order.title} needs an Allow line, and none gives`, order.origin);
  return undefined;
}
