import { anywhere, underAuthConfig, underOptions, type Directives } from '../../config/directive.ts';
import { tellNoEffect } from '../../config/inert.ts';
import { listOf, type Line } from '../../config/line.ts';
import { leadingInteger } from '../../config/numbers.ts';
import { parseCondition } from '../../request/expressions/expression.ts';
import { verifyLevel } from './arguments.ts';
import { accessSettings, handshakeSettings, serverEnd, sslOptions } from './settings.ts';

/** SSLRequire is older than ap_expr: its `eq` compares text, and its `<` numbers. */
const OPERATORS: Readonly<Record<string, string>> = {
  eq: '==',
  ne: '!=',
  lt: '-lt',
  le: '-le',
  gt: '-gt',
  ge: '-ge',
  '<': '-lt',
  '<=': '-le',
  '>': '-gt',
  '>=': '-ge',
};
const LITERAL_OR_OPERATOR =
  /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|%\{[^}]*\}|~\s*m?([/#|!,]).*?\1|(?<![\w-])(?:eq|ne|[lg][te])\b|[<>]=?/g;

function addRequirement(line: Line): void {
  const source = line.text.replace(LITERAL_OR_OPERATOR, (token) =>
    token in OPERATORS ? ` ${OPERATORS[token] ?? ''} ` : token,
  );
  const condition = parseCondition(line, source, { vary: false, module: 'ssl', failureCode: 'AH02265' });
  (line.settings(accessSettings).requirements ??= []).push({ condition, origin: line.origin });
}

function setOptions(line: Line): void {
  const own = line.settings(sslOptions);
  const names = Object.keys(sslOptions.defaults);
  for (const [index, word] of line.args.entries()) {
    const name = names.find((known) => known.toLowerCase() === word.replace(/^[+-]/, '').toLowerCase());
    if (name === undefined) line.fail(`SSLOptions takes ${listOf(names)}, not "${word}".`);
    if (index === 0 && !/^[+-]/.test(word)) Object.assign(own, sslOptions.defaults);
    Object.assign(own, { [name]: !word.startsWith('-') });
    if (name === 'OptRenegotiate') tellNoEffect(line, name, { reason: 'Roost never repeats a handshake.' });
  }
}

function setVerifyClient(line: Line): void {
  const level = verifyLevel(line);
  if (!line.inDirectory) {
    line.settings(serverEnd).verify = level;
    return;
  }
  line.settings(accessSettings).verify = { level, origin: line.origin };
  if (level === 'none') return;
  if (line.place.overrides) {
    line.warn("Roost can't ask for a certificate after the handshake. Add SSLVerifyClient optional to the host.");
    return;
  }
  const host = line.serverSettings(handshakeSettings);
  if (host.sectionVerify !== 'optional_no_ca') host.sectionVerify = level === 'require' ? 'optional' : level;
  line.warn("Roost can't ask for a certificate after the handshake, so it asks every client of this host for one.");
}

function setVerifyDepth(line: Line): void {
  const depth = leadingInteger(line, 0);
  line.settings(serverEnd).verifyDepth = depth;
  if (!line.inDirectory || line.place.overrides) return;
  const host = line.serverSettings(handshakeSettings);
  host.sectionDepth = Math.max(host.sectionDepth ?? 0, depth);
}

export const accessDirectives: Directives = {
  SSLVerifyDepth: {
    syntax: 'number',
    contexts: anywhere,
    override: 'AuthConfig',
    default: '1',
    help: "How many authorities may stand above a client's certificate.",
    takes: 1,
    apply: setVerifyDepth,
  },
  SSLOptions: {
    syntax: '[+|-]option ...',
    ...underOptions,
    help: 'StdEnvVars and ExportCertData tell scripts about the connection; FakeBasicAuth and StrictRequire govern access.',
    takes: 'raw',
    apply: setOptions,
  },
  SSLRequireSSL: {
    syntax: '',
    ...underAuthConfig,
    help: 'Denies requests that come without HTTPS.',
    takes: 'raw',
    apply: (line) => (line.settings(accessSettings).needsTls = line.origin),
  },
  SSLRequire: {
    syntax: 'expression',
    ...underAuthConfig,
    help: "Denies HTTPS requests for which a condition doesn't hold.",
    takes: 'raw',
    apply: addRequirement,
  },
  SSLUserName: {
    syntax: 'variable',
    contexts: anywhere,
    override: 'AuthConfig',
    help: "The variable that gives the user's name, such as SSL_CLIENT_S_DN_CN.",
    takes: 1,
    apply: (line) => (line.settings(accessSettings).userVariable = line.arg()),
  },
  SSLVerifyClient: {
    syntax: 'none|optional|require|optional_no_ca',
    contexts: anywhere,
    override: 'AuthConfig',
    default: 'none',
    help: 'Whether a client must show a certificate.',
    takes: 1,
    apply: setVerifyClient,
  },
};
