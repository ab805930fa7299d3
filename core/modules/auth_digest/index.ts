import { serverOrHost, underAuthConfig, type Directive } from '../../config/directive.ts';
import { isNotOff } from '../../config/inert.ts';
import type { Line } from '../../config/line.ts';
import { challenges, findAuthnProvider } from '../../auth/providers.ts';
import { defineModule } from '../../request/module.ts';
import { authenticate, challenge, digestSettings } from './authenticate.ts';

const LEAST_SHARED_BYTES = 200;

const withOneChoice = (choice: string, help: string, takes: Directive['takes']): Directive => ({
  ...underAuthConfig,
  syntax: choice,
  default: choice,
  help,
  takes,
  noEffect: { reason: `${choice} is the only choice, as in Apache.` },
  apply: (line) => {
    for (const index of line.args.keys()) line.choice({ [choice]: true }, index);
  },
});

function checkSharedSize(line: Line): void {
  const [, digits = '0', unit] = /^(\d+)\s*(?:b|([km])b?)?$/i.exec(line.arg()) ?? [];
  if (Number(digits) * (unit ? 1024 : 1) < LEAST_SHARED_BYTES)
    line.fail(`${line.name} takes ${String(LEAST_SHARED_BYTES)} bytes or more, or a size such as 8K or 1M.`);
}

export const authDigestModule = defineModule({
  name: 'auth_digest',
  summary: 'Asks for a password without it being sent: AuthType Digest.',
  requires: ['authn_core', 'authn_file', 'authz_core', 'authz_user'],
  directives: {
    AuthDigestProvider: {
      ...underAuthConfig,
      syntax: 'provider ...',
      default: 'file',
      help: 'Where users are looked up, in order. The file is one that htdigest wrote.',
      takes: [1, Infinity],
      apply: (line) =>
        (line.settings(digestSettings).providers ??= []).push(
          ...line.args.map((name) => findAuthnProvider(line, name)),
        ),
    },
    AuthDigestDomain: {
      ...underAuthConfig,
      syntax: 'URI ...',
      help: 'The addresses for which a browser may use the same password.',
      takes: [1, Infinity],
      apply: (line) => (line.settings(digestSettings).domains ??= []).push(...line.args),
    },
    AuthDigestNonceLifetime: {
      ...underAuthConfig,
      syntax: 'seconds',
      default: '300',
      help: 'How long a challenge stays valid. 0 is for one request, and less than 0 for ever.',
      takes: 1,
      apply: (line) => (line.settings(digestSettings).lifetime = line.integer(Number.MIN_SAFE_INTEGER)),
    },
    AuthDigestAlgorithm: withOneChoice('MD5', 'The hash function.', 1),
    AuthDigestQop: withOneChoice('auth', 'What the digest protects.', [1, Infinity]),
    AuthDigestNcCheck: {
      ...underAuthConfig,
      syntax: 'On|Off',
      help: "Whether a client's count of its requests is checked.",
      takes: 'flag',
      noEffect: { reason: 'A request can be repeated until its nonce expires.', warns: isNotOff },
    },
    AuthDigestShmemSize: {
      syntax: 'size',
      contexts: serverOrHost,
      help: "The memory in which Apache's processes keep track of clients.",
      takes: 1,
      noEffect: { reason: 'Roost is one process.' },
      apply: checkSharedSize,
    },
  },
  provides: [challenges.offer('digest', (request) => void challenge(request))],
  hooks: { authenticate },
});
