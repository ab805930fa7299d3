// The directives that exist twice: as SSL... for the server, and as SSLProxy... for its connections to backends.
import { anywhere, serverOrHost, type Directive, type Directives } from '../../config/directive.ts';
import { always, tellNoEffect } from '../../config/inert.ts';
import type { Line } from '../../config/line.ts';
import type { Settings } from '../../config/settings.ts';
import { protocolVersions, readPemFile, readPemFolder, warnInDesktopApp } from './arguments.ts';
import type { EndSettings } from './settings.ts';

/** OpenSSL finds certificates and revocation lists in a folder by these names only. */
const HASHED_CERTIFICATE = /^[0-9a-f]{8}\.\d+$/;
const HASHED_LIST = /^[0-9a-f]{8}\.r\d+$/;

type Change = (line: Line) => Partial<EndSettings>;

/** Makes entries that write to one end's settings. */
export const directiveFor =
  (end: Settings<EndSettings>, inProxySections: boolean) =>
  (syntax: string, help: string, change: Change, more: Partial<Directive> = {}): Directive => ({
    syntax,
    contexts: inProxySections ? anywhere : serverOrHost,
    help,
    takes: 1,
    ...more,
    apply: (line) => {
      if (inProxySections) checkProxyPlace(line);
      Object.assign(line.settings(end), change(line));
    },
  });

export function checkProxyPlace(line: Line): void {
  if (line.inDirectory && !/^proxy/i.test(line.place.tag ?? ''))
    line.fail(`${line.name} not allowed here: of sections, it may stand only in <Proxy>.`);
}

function cipherSuite(line: Line): Partial<EndSettings> {
  const field = line.args.length === 1 ? 'ciphers' : line.choice({ SSL: 'ciphers', 'TLSv1.3': 'tls13Ciphers' });
  if (line.inDirectory && line.name === 'SSLCipherSuite') {
    const reason = "Roost can't repeat a handshake. Set it for the host.";
    tellNoEffect(line, 'SSLCipherSuite inside a section', { reason, warns: always });
  }
  if (field === 'tls13Ciphers') warnInDesktopApp(line, 'the ciphers of TLS 1.3');
  return { [field]: line.args.at(-1) };
}

function revocationCheck(line: Line): Partial<EndSettings> {
  const extent = line.choice({ chain: 'chain', leaf: 'leaf', none: 'none' });
  for (let index = 1; index < line.args.length; index++) line.choice({ no_crl_for_cert_ok: true }, index);
  if (extent === 'leaf' || line.args.length > 1)
    line.warn(`${line.name} acts as "chain" in Roost: each authority in a chain needs its revocation list.`);
  return { checksRevocation: extent !== 'none' };
}

/** `peer` names the other end, for the help. */
export function endDirectives(prefix: 'SSL' | 'SSLProxy', end: Settings<EndSettings>, peer: string): Directives {
  const entry = directiveFor(end, prefix === 'SSLProxy');
  const alsoInSections: Partial<Directive> = prefix === 'SSL' ? { contexts: anywhere, override: 'AuthConfig' } : {};
  return {
    [`${prefix}Protocol`]: entry(
      '[+|-]protocol ...',
      `The versions of TLS that are spoken with ${peer}.`,
      (line) => ({ versions: protocolVersions(line) }),
      { takes: 'raw', default: 'all -SSLv3' },
    ),
    [`${prefix}CipherSuite`]: entry(
      '[SSL|TLSv1.3] cipher-spec',
      `The ciphers that are used with ${peer}, in OpenSSL's notation.`,
      cipherSuite,
      { takes: [1, 2], ...alsoInSections },
    ),
    [`${prefix}CACertificateFile`]: entry('file', `The authorities that may vouch for ${peer}.`, (line) => ({
      caFile: [readPemFile(line)],
    })),
    [`${prefix}CACertificatePath`]: entry(
      'folder',
      `A folder of authorities that may vouch for ${peer}, named by their hashes.`,
      (line) => ({ caPath: readPemFolder(line, HASHED_CERTIFICATE) }),
    ),
    [`${prefix}CARevocationFile`]: entry('file', `Lists of the revoked certificates of ${peer}.`, (line) => ({
      crlFile: [readPemFile(line)],
    })),
    [`${prefix}CARevocationPath`]: entry('folder', 'A folder of revocation lists, named by their hashes.', (line) => ({
      crlPath: readPemFolder(line, HASHED_LIST),
    })),
    [`${prefix}CARevocationCheck`]: entry(
      'chain|leaf|none [no_crl_for_cert_ok]',
      `Refuses ${peer} whose certificates are revoked.`,
      revocationCheck,
      { takes: [1, Infinity], default: 'none' },
    ),
  };
}
