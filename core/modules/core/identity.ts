// What a host is called, where its files are, and how it refers to itself.
import fs from 'node:fs';
import { anywhere, mainServerOnly, serverOrHost, underAnyOverride, type Directives } from '../../config/directive.ts';
import { setsChoice, setsFlag } from '../../config/keywords.ts';
import type { Line } from '../../config/line.ts';
import { hasWildcard } from '../../regex/wildcard.ts';
import { identitySettings } from '../../request/hosts/virtual-host.ts';
import { directorySettings, serverSettings } from '../../request/settings/core-settings.ts';
import { serverSoftware } from '../../request/software.ts';
import { diskPath } from '../../text/bytes.ts';
import { requireFolder } from './reading.ts';

function setName(line: Line): void {
  if (hasWildcard(line.arg())) line.fail('ServerName takes one plain name. Wildcards go in ServerAlias.');
  const [, scheme, name = '', digits] = /^(?:(.*?):\/\/)?([^:]*)(?::(.*))?$/s.exec(line.arg()) ?? [];
  const port = digits === undefined ? 0 : parseInt(digits, 10);
  if (digits !== undefined && !(port >= 1 && port <= 65535)) line.fail(`The port in ${line.arg()} must be 1 to 65535.`);
  Object.assign(line.settings(identitySettings), { scheme, name, port });
}

function setDocumentRoot(line: Line): void {
  const root = line.path();
  if (line.place.kind === 'server') requireFolder(line, root);
  else if (!fs.existsSync(diskPath(root))) line.warn(`The DocumentRoot ${root} does not exist.`, 'AH00112');
  Object.assign(line.settings(serverSettings), { documentRoot: root, documentRootOrigin: line.origin });
}

export const identityDirectives: Directives = {
  ServerName: {
    syntax: '[scheme://]name[:port]',
    contexts: serverOrHost,
    help: 'The name that picks this host, and by which it refers to itself.',
    takes: 1,
    apply: setName,
  },
  ServerAlias: {
    syntax: 'name ...',
    contexts: ['vhost'],
    help: 'Further names for this host. They may hold the wildcards * and ?.',
    takes: 'raw',
    apply: (line) => void (line.settings(identitySettings).aliases ??= []).push(...line.args),
  },
  ServerPath: {
    syntax: 'URL-path',
    contexts: serverOrHost,
    help: 'Picks this host by the start of the path, for clients that send no host name.',
    takes: 1,
    apply: (line) => (line.settings(identitySettings).path = line.arg()),
  },
  DocumentRoot: {
    syntax: 'directory-path',
    contexts: serverOrHost,
    default: '/var/www/html',
    help: 'The folder whose files are served.',
    takes: 1,
    apply: setDocumentRoot,
  },
  ServerAdmin: {
    syntax: 'email-address|URL',
    contexts: serverOrHost,
    help: 'The contact that scripts and signatures give.',
    takes: 1,
    apply: (line) => (line.settings(serverSettings).admin = line.arg()),
  },
  StrictHostCheck: {
    ...setsFlag(serverSettings, 'strictHostCheck'),
    contexts: serverOrHost,
    help: 'Answers 400 to a name that no host has. The first host of an address decides.',
  },
  UseCanonicalName: {
    ...setsChoice(directorySettings, 'canonicalName', { On: 'on', Off: 'off', DNS: 'dns' }),
    contexts: anywhere,
    help: 'Whether redirects and scripts get ServerName, or the name that the client used.',
  },
  UseCanonicalPhysicalPort: {
    ...setsChoice(directorySettings, 'canonicalPhysicalPort', { On: true, Off: false }),
    contexts: anywhere,
    help: 'Whether redirects and scripts may get the port that the connection really came to.',
  },
  HostnameLookups: {
    ...setsChoice(directorySettings, 'hostnameLookups', { On: 'on', Off: 'off', Double: 'double' }),
    contexts: anywhere,
    help: "Looks up the client's name for logs and scripts. Double checks that the name leads back.",
  },
  ServerSignature: {
    ...setsChoice(directorySettings, 'signature', { On: 'on', Off: 'off', EMail: 'email' }),
    ...underAnyOverride,
    help: 'Adds a footer with the name of the server to the pages that it writes.',
  },
  ServerTokens: {
    syntax: 'Major|Minor|Min[imal]|Prod[uctOnly]|OS|Full',
    contexts: mainServerOnly,
    default: 'Full',
    help: 'How much the Server header tells.',
    takes: 1,
    apply: (line) => {
      const short = { Prod: 'product', Min: 'minimal' } as const;
      const tokens = line.choice({
        ...short,
        ProductOnly: 'product',
        Major: 'major',
        Minor: 'minor',
        Minimal: 'minimal',
        OS: 'os',
        Full: 'full',
      });
      line.settings(serverSettings).software = serverSoftware(tokens);
    },
  },
};
