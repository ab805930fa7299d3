// What the parity cases can't show, since their client has no certificate and doesn't look at the handshake.
import { once } from 'node:events';
import tls from 'node:tls';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { makeCertificate, revoke, type TestCertificate } from '../support/certificates.ts';
import { converse } from '../support/client.ts';
import { parseResponses } from '../support/responses.ts';
import { startHttpd, type Httpd } from '../support/roost.ts';
import { describeWith } from '../support/suites.ts';

const host = (name: string, ...lines: string[]) =>
  ['<VirtualHost *:@PORT@>', `ServerName ${name}.test`, 'SSLEngine on', ...lines, '</VirtualHost>'].join('\n');

const CONFIG = `
SSLCertificateFile server.pem
SSLCACertificateFile authority.crt
SSLPassPhraseDialog exec:passphrase.sh
Protocols h2 http/1.1
Header always set X-Client "expr=%{SSL_CLIENT_VERIFY} %{SSL_CLIENT_S_DN} %{SSL_CLIENT_S_DN_OU_1} %{SSL_CLIENT_SAN_Email_0}"
${host('first')}
${host('own', 'SSLCertificateFile own.pem')}
${host('locked', 'SSLCertificateFile locked.pem')}
${host('slow', 'SSLCertificateFile locked.pem')}
${host('forgotten', 'SSLCertificateFile locked.pem')}
${host('broken', 'SSLCertificateFile authority.crt', 'SSLCertificateKeyFile own.pem')}
${host('old', 'SSLProtocol -all +TLSv1.2', 'SSLCipherSuite ECDHE-ECDSA-AES256-GCM-SHA384', 'Protocols http/1.1')}
${host('new', 'SSLProtocol TLSv1.3', 'SSLCipherSuite TLSv1.3 TLS_CHACHA20_POLY1305_SHA256', 'ProtocolsHonorOrder Off')}
${host('ticketless', 'SSLSessionTickets off')}
${host('required', 'SSLVerifyClient require')}
${host('deep', 'SSLVerifyClient require', 'SSLVerifyDepth 2')}
${host('revoking', 'SSLVerifyClient require', 'SSLCARevocationFile revoked.crl', 'SSLCARevocationCheck chain')}
${host('optional', 'SSLVerifyClient optional')}
${host('generous', 'SSLVerifyClient optional_no_ca')}
${host('section', '<Location /a.txt>', 'SSLVerifyClient require', `SSLRequire "staff" in PeerExtList("1.2.3.4")`, '</Location>')}
${host('login', 'SSLVerifyClient optional', '<Location />', 'SSLOptions +FakeBasicAuth', 'AuthType Basic', 'AuthName staff', 'AuthUserFile users', 'Require valid-user', '</Location>')}
`;

const PASSPHRASE_PROGRAM = `#!/bin/sh
cd @ROOT@
case $1 in
  slow*) echo asked >>asked; until [ -e answer ]; do sleep 0.1; done ;;
  forgotten*) echo the vault is shut >&2; exit 3 ;;
esac
echo open-sesame
`;

const CLIENT_NAME = '/O=Shop, Inc/OU=a/OU=b/CN=client';

describeWith(['openssl'], 'TLS', () => {
  let server: Httpd;
  let clients: Record<'none' | 'known' | 'plain' | 'stranger' | 'distant', Partial<TestCertificate>>;

  beforeAll(async () => {
    const issuer = makeCertificate('/CN=authority');
    const middle = makeCertificate('/CN=middle', { issuer });
    const distant = makeCertificate('/CN=distant', { issuer: middle });
    const plain = makeCertificate('/CN=plain', { issuer });
    const extensions = ['subjectAltName=email:client@shop.test', '1.2.3.4=ASN1:UTF8String:staff'];
    clients = {
      none: {},
      known: makeCertificate(CLIENT_NAME, { issuer, extensions }),
      plain,
      stranger: makeCertificate('/CN=stranger'),
      distant: { ...distant, cert: distant.cert + middle.cert },
    };
    const pem = (name: string, passphrase?: string) =>
      Object.values(makeCertificate(`/CN=${name}`, { passphrase })).join('');
    server = await startHttpd({
      config: CONFIG,
      modules: ['ssl', 'http2', 'headers', 'auth_basic', 'authn_core', 'authn_file', 'authz_user'],
      executable: ['passphrase.sh'],
      files: {
        'www/a.txt': 'text',
        'server.pem': pem('server'),
        'own.pem': pem('own'),
        'locked.pem': pem('locked', 'open-sesame'),
        'authority.crt': issuer.cert,
        'revoked.crl': revoke(plain, issuer),
        'passphrase.sh': PASSPHRASE_PROGRAM,
        asked: '',
        // The manual gives this hash of the word "password".
        users: `${CLIENT_NAME}:xxj31ZMTZzkVA\n`,
      },
    });
  });
  afterAll(() => server.stop());

  const connect = (name: string, options: tls.ConnectionOptions = {}) =>
    tls.connect({
      host: '127.0.0.1',
      port: server.port,
      servername: `${name}.test`,
      rejectUnauthorized: false,
      ...options,
    });

  async function handshake(name: string, options?: tls.ConnectionOptions) {
    const socket = connect(name, options);
    await once(socket, 'secureConnect');
    const facts = {
      name: socket.getPeerCertificate().subject.CN,
      version: socket.getProtocol(),
      cipher: socket.getCipher().name,
      protocol: socket.alpnProtocol,
      ticket: socket.getTLSTicket(),
    };
    socket.destroy();
    return facts;
  }

  async function get(name: string, client: keyof typeof clients, header = '') {
    const { bytes } = await converse(connect(name, clients[client]), [
      `GET /a.txt HTTP/1.0\r\nHost: ${name}.test\r\n${header}\r\n`,
    ]);
    return { status: parseResponses(bytes, ['GET'])[0]?.status, client: /^X-Client: (.*)/m.exec(bytes)?.[1]?.trim() };
  }

  test('other hosts answer while one waits for its passphrase, which is asked for once', async () => {
    const waiting = [handshake('slow'), handshake('slow')];
    await expect.poll(() => server.root.read('asked')).toBe('asked\n');
    expect((await get('first', 'none')).status).toBe(200);
    server.root.write({ answer: '' });
    expect(await Promise.all(waiting)).toMatchObject([{ name: 'locked' }, { name: 'locked' }]);
    expect(server.root.read('asked')).toBe('asked\n');
  });

  test('a passphrase program that fails turns its clients away, and the log says why', async () => {
    await expect(handshake('forgotten')).rejects.toThrow();
    await expect.poll(server.errorLog).toMatch(/AH02561.*passphrase\.sh ended with status 3\. the vault is shut/);
  });

  test.each([
    ['own', 'own'],
    ['OWN', 'own'],
    ['unknown', 'server'],
    ['locked', 'locked'],
  ])('the name %s gets the certificate %s', async (name, expected) => {
    expect((await handshake(name)).name).toBe(expected);
  });

  test("a host whose key doesn't fit is named in the log, and turns away only its own clients", async () => {
    await expect(handshake('broken')).rejects.toThrow();
    await expect.poll(() => server.errorLog()).toMatch(/AH02565: The host broken.test can't use .*line \d+ of/);
  });

  test('each host has its own versions and ciphers', async () => {
    expect(await handshake('old')).toMatchObject({ version: 'TLSv1.2', cipher: 'ECDHE-ECDSA-AES256-GCM-SHA384' });
    expect(await handshake('new')).toMatchObject({ version: 'TLSv1.3', cipher: 'TLS_CHACHA20_POLY1305_SHA256' });
    await expect(handshake('new', { maxVersion: 'TLSv1.2' })).rejects.toThrow();
  });

  test.each([
    ['first', 'h2'],
    ['old', 'http/1.1'],
    ['new', 'http/1.1'],
  ])('a client that prefers HTTP/1.1 gets from %s: %s', async (name, protocol) => {
    expect((await handshake(name, { ALPNProtocols: ['http/1.1', 'h2'] })).protocol).toBe(protocol);
  });

  test('SSLSessionTickets off gives no ticket', async () => {
    expect((await handshake('first', { maxVersion: 'TLSv1.2' })).ticket).toBeDefined();
    expect((await handshake('ticketless', { maxVersion: 'TLSv1.2' })).ticket).toBeUndefined();
  });

  test.each([
    ['required', 'known', 200],
    ['required', 'none', undefined],
    ['required', 'stranger', undefined],
    ['required', 'distant', undefined],
    ['deep', 'distant', 200],
    ['optional', 'none', 200],
    ['optional', 'stranger', undefined],
    ['generous', 'stranger', 200],
    ['section', 'known', 200],
    ['section', 'none', 403],
    ['section', 'stranger', undefined],
    ['revoking', 'known', 200],
    ['revoking', 'plain', undefined],
    ['section', 'plain', 403],
    ['login', 'known', 200],
    ['login', 'plain', 401],
    ['login', 'none', 401],
  ] as const)('the host %s answers the client %s with %s', async (name, client, status) => {
    expect((await get(name, client)).status).toBe(status);
  });

  test("expressions see the client's certificate", async () => {
    expect((await get('optional', 'known')).client).toBe(
      'SUCCESS CN=client,OU=b,OU=a,O=Shop\\, Inc b client@shop.test',
    );
    expect((await get('generous', 'stranger')).client).toBe('GENEROUS CN=stranger');
  });

  test("FakeBasicAuth doesn't let a certificate's name be typed in", async () => {
    expect((await get('login', 'none', `Authorization: Basic ${btoa(`${CLIENT_NAME}:password`)}\r\n`)).status).toBe(
      403,
    );
  });
});
