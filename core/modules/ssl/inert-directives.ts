// The directives for parts of OpenSSL that Node doesn't expose.
import fs from 'node:fs';
import { mainServerOnly, underAuthConfig, type Directive, type Directives } from '../../config/directive.ts';
import { always, checkFlag, inert, isNotOff } from '../../config/inert.ts';
import type { Line } from '../../config/line.ts';
import { leadingInteger } from '../../config/numbers.ts';
import { diskPath } from '../../text/bytes.ts';
import { readPemFile, readPemFolder } from './arguments.ts';

const SMALLEST_CACHE = 8192;
const NO_OCSP = 'Roost asks no OCSP responder.';
const NO_RENEGOTIATION = 'Roost never repeats a handshake.';

const ofOcsp = inert(NO_OCSP);
const ofOcspSwitch = inert(NO_OCSP, isNotOff);
const ofSessions = inert('TLS sessions resume only with SSLSessionTickets On.');
const ofSeeds = inert('OpenSSL seeds itself from the system.');
const ofCaNames = inert('Clients are told the names in SSLCACertificateFile.', always);
const ofSrp = inert("Node doesn't have TLS-SRP.", always);

const notNegative = (line: Line): number => leadingInteger(line, 0);
const once = (directive: Directive): Directive => ({ ...directive, contexts: mainServerOnly });

function checkCache(line: Line): void {
  const [, kind, size] = /^([^:]*)(?::[^(]*(\(.*)?)?$/.exec(line.arg()) ?? [];
  if (kind !== 'shmcb') line.fail(`${line.name} takes shmcb:PATH(SIZE), the only kind of cache that Roost knows.`);
  if (!line.reading.modules.isOn('socache_shmcb'))
    line.fail(`${line.name} shmcb needs mod_socache_shmcb, which is off. Switch on socache_shmcb.`, 'socache_shmcb');
  if (size !== undefined && !(Number(/^\((\d+)\)$/.exec(size)?.[1]) >= SMALLEST_CACHE))
    line.fail(`${line.name} takes a size of 8192 or more in brackets, as in shmcb:cache(512000).`);
}

function checkSessionCache(line: Line): void {
  if (!/^none(?:notnull)?$/i.test(line.arg())) checkCache(line);
}

function checkSeed(line: Line): void {
  line.choice({ startup: true, connect: true });
  if (line.arg(1).toLowerCase() === 'builtin') {
    if (line.args.length > 2) line.fail('SSLRandomSeed takes no number of bytes with builtin.');
    return;
  }
  const source = line.path(line.arg(1).replace(/^(?:file|exec):/, ''));
  if (!fs.existsSync(diskPath(source))) line.fail(`SSLRandomSeed names ${source}, which doesn't exist.`);
  if (line.args.length > 2) leadingInteger(line, 0, 2);
}

function checkOcsp(line: Line): void {
  line.choice({ on: true, leaf: true, off: true });
  if (line.args.length > 1) line.choice({ no_ocsp_for_cert_ok: true }, 1);
}

function checkCompression(line: Line): void {
  if (line.flag()) line.fail("SSLCompression can't be On: it leaks secrets, and OpenSSL is built without it.");
}

export const inertDirectives: Directives = {
  SSLSessionCache: once(
    ofSessions('none|shmcb:path[(size)]', 'Where processes share TLS sessions.', checkSessionCache),
  ),
  SSLRandomSeed: {
    ...once(ofSeeds('startup|connect source [bytes]', 'A source of randomness.', checkSeed)),
    takes: [2, 3],
  },
  SSLCryptoDevice: once(
    inert('Roost uses no hardware engine.')('builtin', 'The engine that does the cryptography.', (line) =>
      line.choice({ builtin: true, dynamic: true }),
    ),
  ),
  SSLFIPS: inert('Node is built without FIPS mode.', isNotOff)('On|Off', 'Keeps to certified algorithms.', checkFlag),
  SSLCompression: inert('It is always off.')('Off', 'Compresses TLS records.', checkCompression),
  SSLInsecureRenegotiation: inert(NO_RENEGOTIATION, isNotOff)(
    'On|Off',
    'Repeats handshakes with unpatched clients.',
    checkFlag,
  ),
  SSLRenegBufferSize: {
    ...inert(NO_RENEGOTIATION)('bytes', 'How much of a body is kept during a second handshake.', notNegative),
    ...underAuthConfig,
  },
  SSLCADNRequestFile: ofCaNames('file', 'The authorities that a client is asked for a certificate from.', readPemFile),
  SSLCADNRequestPath: ofCaNames(
    'folder',
    'A folder of authorities that a client is asked for a certificate from.',
    (line) => readPemFolder(line, /\.\d+$/),
  ),
  SSLSRPVerifierFile: ofSrp('file', 'The users who may log in by TLS-SRP.', readPemFile),
  SSLSRPUnknownUserSeed: ofSrp('secret', 'Hides which TLS-SRP users exist.'),
  SSLOCSPEnable: {
    ...ofOcspSwitch(
      'on|leaf|off [no_ocsp_for_cert_ok]',
      "Asks a responder whether a client's certificate is revoked.",
      checkOcsp,
    ),
    takes: [1, 2],
  },
  SSLOCSPDefaultResponder: ofOcsp('url', 'The responder for certificates that name none.'),
  SSLOCSPOverrideResponder: ofOcsp('On|Off', 'Always asks the default responder.', checkFlag),
  SSLOCSPNoVerify: ofOcsp('On|Off', "Skips checking the responder's certificate.", checkFlag),
  SSLOCSPProxyURL: ofOcsp('url', 'The proxy through which responders are reached.'),
  SSLOCSPResponderCertificateFile: ofOcsp('file', 'The certificates of trusted responders.', readPemFile),
  SSLOCSPResponderTimeout: ofOcsp('seconds', 'How long a responder may take.', notNegative),
  SSLOCSPResponseMaxAge: ofOcsp('seconds', "How old a responder's answer may be.", notNegative),
  SSLOCSPResponseTimeSkew: ofOcsp('seconds', "How far a responder's clock may be off.", notNegative),
  SSLOCSPUseRequestNonce: ofOcsp('On|Off', 'Ties each answer to its question.', checkFlag),
  SSLUseStapling: ofOcspSwitch('On|Off', "Sends clients a responder's word that the certificate is good.", checkFlag),
  SSLStaplingCache: once(ofOcsp('shmcb:path[(size)]', 'Where stapled answers are kept.', checkCache)),
  SSLStaplingErrorCacheTimeout: ofOcsp('seconds', 'How long a failed answer is kept.', notNegative),
  SSLStaplingStandardCacheTimeout: ofOcsp('seconds', 'How long a good answer is kept.', notNegative),
  SSLStaplingFakeTryLater: ofOcsp('On|Off', 'Tells clients to try later when the responder is down.', checkFlag),
  SSLStaplingForceURL: ofOcsp('url', 'The responder to ask for stapling.'),
  SSLStaplingResponderTimeout: ofOcsp('seconds', 'How long the responder for stapling may take.', notNegative),
  SSLStaplingResponseMaxAge: ofOcsp('seconds', 'How old a stapled answer may be.', notNegative),
  SSLStaplingResponseTimeSkew: ofOcsp('seconds', 'How far the clock behind a stapled answer may be off.', notNegative),
  SSLStaplingReturnResponderErrors: ofOcsp('On|Off', "Passes the responder's errors on to clients.", checkFlag),
};
