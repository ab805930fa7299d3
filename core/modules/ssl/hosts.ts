// Which addresses speak TLS, and with which host's certificate.
import { constants, X509Certificate } from 'node:crypto';
import { createSecureContext, type TlsOptions } from 'node:tls';
import type { Connection } from '../../http/exchange.ts';
import type { TlsHost, TlsSettings } from '../../http/settings.ts';
import { run } from '../../platform/run.ts';
import type { Configuration } from '../../request/configuration.ts';
import type { HostGroup } from '../../request/hosts/host-table.ts';
import type { VirtualHost } from '../../request/hosts/virtual-host.ts';
import { protocolSettingsOf } from '../../request/protocols.ts';
import { connectionSettings } from '../../request/settings/connection-settings.ts';
import type { State } from '../../request/store.ts';
import { lowerCase, toText, type Bytes } from '../../text/bytes.ts';
import { messageOf } from '../../text/errors.ts';
import { checkCertificate, contextOptions } from './context.ts';
import { handshakeSettings, serverEnd } from './settings.ts';

const PASSPHRASE_PATIENCE_MS = 10_000;

const tlsHosts: State<Map<VirtualHost, Promise<TlsHost>>, Configuration> = { create: () => new Map() };

/** Without SSLEngine, a host takes the protocol of the Listen line that has its very address. */
function speaksTls({ listens }: Configuration, { config, addresses }: VirtualHost): boolean {
  const { engine, certificates } = config.get(serverEnd);
  if (engine !== undefined || certificates.length === 0) return engine ?? false;
  const listen = listens.find(({ host = '*', port }) =>
    addresses.some((own) => own.address === host && own.port === port),
  );
  const named = config.get(connectionSettings).listenProtocol ?? listen?.protocol;
  return named === undefined ? listen?.port === 443 : named === 'https';
}

function serverOptions({ config }: VirtualHost): TlsOptions {
  const end = config.get(serverEnd);
  const handshake = config.get(handshakeSettings);
  return {
    ...contextOptions(end),
    ...handshake.library,
    honorCipherOrder: handshake.honorCipherOrder,
    secureOptions: handshake.tickets ? 0 : constants.SSL_OP_NO_TICKET,
    ticketKeys: handshake.ticketKeys,
    sessionTimeout: handshake.sessionSeconds,
    requestCert: end.verify !== 'none' || handshake.sectionVerify !== 'none',
    rejectUnauthorized: end.verify === 'require',
  };
}

function hasEncryptedKey({ config }: VirtualHost): boolean {
  const { certificates, keys } = config.get(serverEnd);
  return [...certificates, ...keys].some(({ content }) => content.includes('ENCRYPTED'));
}

async function askPassphrase(host: VirtualHost): Promise<string | undefined> {
  const program = host.config.get(handshakeSettings).passphraseProgram;
  if (program === undefined || !hasEncryptedKey(host)) return undefined;
  const args = [`${host.name}:${String(host.port || 443)}`, 'RSA'];
  const { failure, stdout, stderr } = await run(
    { program: toText(program), args },
    { timeoutMs: PASSPHRASE_PATIENCE_MS },
  );
  if (failure) throw new Error(`the passphrase program ${toText(program)} ${failure.message}. ${stderr}`.trim());
  return stdout.split(/\r?\n/)[0];
}

async function prepare(configuration: Configuration, host: VirtualHost): Promise<TlsHost> {
  const end = host.config.get(serverEnd);
  const { sectionVerify, sectionDepth } = host.config.get(handshakeSettings);
  const demands =
    end.verify === 'none' ? { verify: sectionVerify, verifyDepth: Math.max(end.verifyDepth, sectionDepth) } : end;
  return {
    options: { ...serverOptions(host), passphrase: await askPassphrase(host) },
    settings: protocolSettingsOf(configuration, host),
    checkClient: (socket) => checkCertificate(socket, demands),
  };
}

/** The passphrase program runs once, however many clients wait for it, and even if it fails. */
function tlsHostOf(configuration: Configuration, host: VirtualHost): Promise<TlsHost> | undefined {
  const known = configuration.state.get(tlsHosts);
  if (!known.has(host) && host.config.get(serverEnd).certificates.length > 0)
    known.set(host, prepare(configuration, host));
  return known.get(host);
}

/** The host whose settings a handshake for this name goes by. */
export const handshakeHost = (group: HostGroup, serverName: Bytes | undefined): VirtualHost =>
  (serverName === undefined ? undefined : group.byName(lowerCase(serverName))) ?? group.first;

export function tlsAt(configuration: Configuration, connection: Connection): TlsSettings | undefined {
  const group = configuration.hostTable.at(connection);
  if (!speaksTls(configuration, group.first)) return undefined;
  return {
    select: (serverName) => {
      const host = handshakeHost(group, serverName);
      return tlsHostOf(configuration, speaksTls(configuration, host) ? host : group.first);
    },
  };
}

function findTrouble(host: VirtualHost): { readonly code?: string; readonly text: Bytes } | undefined {
  const [certificate] = host.config.get(serverEnd).certificates;
  if (!certificate) return { code: 'AH02572', text: 'has no SSLCertificateFile, so its HTTPS clients are turned away' };
  try {
    if (!hasEncryptedKey(host)) createSecureContext(serverOptions(host));
    else if (host.config.get(handshakeSettings).passphraseProgram === undefined)
      throw new Error('its key is encrypted, which needs SSLPassPhraseDialog exec:PROGRAM');
    const { validTo } = new X509Certificate(certificate.content);
    return Date.parse(validTo) < Date.now() ? { text: `has a certificate that ran out on ${validTo}` } : undefined;
  } catch (error) {
    return {
      code: 'AH02565',
      text: `can't use its certificate, key or ciphers, so its HTTPS clients are turned away: ${messageOf(error)}`,
    };
  }
}

/** Apache would not start. Roost warns, so that one site's certificate doesn't take down the others. */
export function checkHosts(configuration: Configuration): void {
  for (const host of [configuration.main, ...configuration.hosts]) {
    const trouble = speaksTls(configuration, host) ? findTrouble(host) : undefined;
    if (!trouble) continue;
    const origin = host.config.get(serverEnd).certificates[0]?.origin ?? host.origin;
    configuration.reading.warnings.push({
      message: `The host ${host.name} ${trouble.text}.`,
      origin,
      code: trouble.code,
    });
  }
}
