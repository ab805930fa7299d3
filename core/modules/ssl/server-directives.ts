import fs from 'node:fs';
import { mainServerOnly, serverOrHost, type Directive, type Directives } from '../../config/directive.ts';
import { always, tellNoEffect } from '../../config/inert.ts';
import { setsChoice, setsFlag } from '../../config/keywords.ts';
import type { Line } from '../../config/line.ts';
import { leadingInteger } from '../../config/numbers.ts';
import { diskPath } from '../../text/bytes.ts';
import { readPemFile, warnInDesktopApp } from './arguments.ts';
import { directiveFor, endDirectives } from './end-directives.ts';
import { handshakeSettings, serverEnd, type EndSettings } from './settings.ts';

const TICKET_KEY_BYTES = 48;

/** The commands of OpenSSL's that Node has an option for, and those that it doesn't. */
const LIBRARY_OPTIONS = {
  Curves: 'ecdhCurve',
  Groups: 'ecdhCurve',
  ECDHParameters: 'ecdhCurve',
  SignatureAlgorithms: 'sigalgs',
  DHParameters: 'dhparam',
} as const;
const OTHER_COMMANDS =
  /^(?:Options|(?:Min|Max)?Protocol|CipherString|Ciphersuites|ClientSignatureAlgorithms|Certificate|PrivateKey|ServerInfoFile|VerifyMode|RecordPadding|NumTickets|(?:Chain|Verify|Request|Client)CA(?:File|Path|Store))$/i;

const entry = directiveFor(serverEnd, false);

const onOff = (field: 'honorCipherOrder' | 'tickets' | 'strictSni', help: string): Directive => ({
  ...setsFlag(handshakeSettings, field),
  contexts: serverOrHost,
  help,
});

function engine(line: Line): Partial<EndSettings> {
  if (line.arg().toLowerCase() !== 'optional') return { engine: line.flag() };
  line.warn('SSLEngine optional is no longer supported by Apache, and acts as Off.', 'AH10510');
  return { engine: false };
}

const another =
  (field: 'certificates' | 'keys') =>
  (line: Line): Partial<EndSettings> => ({
    [field]: [...(line.settings(serverEnd)[field] ?? []), readPemFile(line)],
  });

function setTicketKeys(line: Line): void {
  const { content } = readPemFile(line);
  if (content.length < TICKET_KEY_BYTES) line.fail('SSLSessionTicketKeyFile needs a file of 48 random bytes.');
  line.settings(handshakeSettings).ticketKeys = content.subarray(0, TICKET_KEY_BYTES);
}

function setLibraryOption(line: Line): void {
  if (OTHER_COMMANDS.test(line.arg())) {
    tellNoEffect(line, `${line.name} ${line.arg()}`, { reason: "Node doesn't pass it on to OpenSSL.", warns: always });
    return;
  }
  const option = line.choice(LIBRARY_OPTIONS);
  if (option === 'dhparam') warnInDesktopApp(line, 'DHParameters');
  const value =
    option === 'dhparam' ? readPemFile(line, line.arg(1)).content : line.arg(1).replace(/^automatic$/i, 'auto');
  const own = line.settings(handshakeSettings);
  own.library = { ...own.library, [option]: value };
}

function setPassphraseDialog(line: Line): void {
  const dialog = line.arg();
  const program = dialog.startsWith('exec:') ? line.path(dialog.slice('exec:'.length)) : undefined;
  if (program !== undefined && !fs.existsSync(diskPath(program)))
    line.fail(`SSLPassPhraseDialog names ${program}, which doesn't exist.`);
  if (dialog.startsWith('|'))
    line.warn("Roost doesn't hold a dialog over a pipe. Use SSLPassPhraseDialog exec:PROGRAM.");
  else if (program === undefined) line.choice({ builtin: true });
  line.settings(handshakeSettings).passphraseProgram = program;
}

export const serverDirectives: Directives = {
  ...endDirectives('SSL', serverEnd, 'clients'),
  SSLEngine: entry('On|Off', 'Speaks HTTPS on the addresses of this host.', engine, { default: 'Off' }),
  SSLCertificateFile: entry(
    'file',
    "The host's certificate, which its chain and key may follow.",
    another('certificates'),
  ),
  SSLCertificateKeyFile: entry('file', "The private key of the host's certificate.", another('keys')),
  SSLCertificateChainFile: entry('file', "The certificates between the host's and a trusted authority.", (line) => ({
    chain: [readPemFile(line)],
  })),
  SSLHonorCipherOrder: onOff('honorCipherOrder', "Picks the cipher by the server's order, not the client's."),
  SSLSessionTickets: onOff('tickets', 'Lets a client resume its session with a ticket.'),
  SSLStrictSNIVHostCheck: onOff('strictSni', 'Refuses clients that name no host in the handshake.'),
  SSLSessionTicketKeyFile: {
    syntax: 'file',
    contexts: serverOrHost,
    help: 'The secret that protects session tickets.',
    takes: 1,
    apply: setTicketKeys,
  },
  SSLSessionCacheTimeout: {
    syntax: 'seconds',
    contexts: serverOrHost,
    default: '300',
    help: 'How long a session can be resumed.',
    takes: 1,
    apply: (line) => (line.settings(handshakeSettings).sessionSeconds = Math.min(leadingInteger(line, 0), 2 ** 31 - 1)),
  },
  SSLOpenSSLConfCmd: {
    syntax: 'command value',
    contexts: serverOrHost,
    help: "Sets OpenSSL's Curves, Groups, ECDHParameters, SignatureAlgorithms or DHParameters.",
    takes: 2,
    apply: setLibraryOption,
  },
  SSLPassPhraseDialog: {
    syntax: 'builtin|exec:program',
    contexts: mainServerOnly,
    default: 'builtin',
    help: 'A program that prints the passphrase of an encrypted key.',
    takes: 1,
    apply: setPassphraseDialog,
  },
  SSLVHostSNIPolicy: {
    ...setsChoice(handshakeSettings, 'sniPolicy', {
      strict: 'strict',
      secure: 'secure',
      authonly: 'authonly',
      insecure: 'insecure',
    }),
    contexts: mainServerOnly,
    help: 'How far the host of a request may differ from that of its handshake before the answer is 421.',
  },
};
