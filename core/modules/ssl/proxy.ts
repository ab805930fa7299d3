import { X509Certificate } from 'node:crypto';
import { isIP } from 'node:net';
import { createSecureContext, type SecureContext, type TLSSocket } from 'node:tls';
import { anywhere, type Directive, type Directives } from '../../config/directive.ts';
import { leadingInteger } from '../../config/numbers.ts';
import type { BackendTls } from '../../gateway/backend/tls-provider.ts';
import type { Configuration } from '../../request/configuration.ts';
import type { Request } from '../../request/request.ts';
import type { State } from '../../request/store.ts';
import type { Bytes } from '../../text/bytes.ts';
import { readPemFile, readPemFolder, verifyLevel } from './arguments.ts';
import { checkCertificate, contextOptions, peerChain } from './context.ts';
import { checkProxyPlace, directiveFor, endDirectives } from './end-directives.ts';
import { peerChecks, proxyEnd, type EndSettings } from './settings.ts';

const contexts: State<WeakMap<EndSettings, SecureContext>, Configuration> = { create: () => new WeakMap() };

const entry = directiveFor(proxyEnd, true);

const peerCheck = (field: keyof typeof peerChecks.defaults, help: string): Directive => ({
  syntax: 'On|Off',
  contexts: anywhere,
  default: 'On',
  help,
  takes: 'flag',
  apply: (line) => {
    checkProxyPlace(line);
    line.settings(peerChecks)[field] = line.flag();
  },
});

export const proxyDirectives: Directives = {
  ...endDirectives('SSLProxy', proxyEnd, 'backends'),
  SSLProxyEngine: entry('On|Off', 'Lets the proxy reach https and wss backends.', (line) => ({ engine: line.flag() }), {
    default: 'Off',
  }),
  SSLProxyVerify: entry(
    'none|optional|require|optional_no_ca',
    "Whether a backend's certificate must come from a known authority.",
    (line) => ({ verify: verifyLevel(line) }),
    { default: 'none' },
  ),
  SSLProxyVerifyDepth: entry(
    'number',
    "How many authorities may stand above a backend's certificate.",
    (line) => ({ verifyDepth: leadingInteger(line, 0) }),
    { default: '1' },
  ),
  SSLProxyMachineCertificateFile: entry(
    'file',
    'The certificate and key that the proxy shows to backends.',
    (line) => ({ certificates: [readPemFile(line)] }),
  ),
  SSLProxyMachineCertificatePath: entry(
    'folder',
    'A folder whose first file is the certificate and key for backends.',
    (line) => ({ certificates: readPemFolder(line, /^[^.]/).slice(0, 1) }),
  ),
  SSLProxyMachineCertificateChainFile: entry('file', "The authorities above the proxy's certificate.", (line) => ({
    chain: [readPemFile(line)],
  })),
  SSLProxyCheckPeerName: peerCheck('name', 'Refuses a backend whose certificate is for another name.'),
  SSLProxyCheckPeerCN: peerCheck(
    'commonName',
    'The older form of SSLProxyCheckPeerName: switching either off ends the check.',
  ),
  SSLProxyCheckPeerExpire: peerCheck('expiry', 'Refuses a backend whose certificate has run out.'),
};

function checkIdentity(socket: TLSSocket, hostname: Bytes, checks: typeof peerChecks.defaults): Bytes | undefined {
  const [raw] = peerChain(socket);
  if (!raw) return undefined;
  const certificate = new X509Certificate(raw);
  const now = Date.now();
  if (checks.expiry && (now < Date.parse(certificate.validFrom) || now > Date.parse(certificate.validTo))) {
    return `the certificate is valid only from ${certificate.validFrom} to ${certificate.validTo}`;
  }
  const fits =
    (isIP(hostname) ? certificate.checkIP(hostname) : undefined) ??
    certificate.checkHost(hostname, { subject: 'always' });
  return fits !== undefined || !checks.name || !checks.commonName
    ? undefined
    : `the certificate is not for ${hostname}`;
}

export function tlsForBackend({ config, configuration }: Request, hostname: Bytes): BackendTls | undefined {
  const end = config.get(proxyEnd);
  if (!end.engine) return undefined;
  const known = configuration.state.get(contexts);
  const secureContext = known.get(end) ?? createSecureContext(contextOptions(end));
  known.set(end, secureContext);
  return {
    secureContext,
    servername: isIP(hostname) ? undefined : hostname,
    // Apache checks the authority, the name and the dates each by its own switch.
    rejectUnauthorized: false,
    checkServerIdentity: () => undefined,
    checkPeer: (socket) => checkCertificate(socket, end) ?? checkIdentity(socket, hostname, config.get(peerChecks)),
  };
}
