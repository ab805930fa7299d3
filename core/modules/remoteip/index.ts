import { serverOrHost, type Directive } from '../../config/directive.ts';
import { setsFlag } from '../../config/keywords.ts';
import type { Line } from '../../config/line.ts';
import { readListFile } from '../../config/list-file.ts';
import type { Origin } from '../../config/problems.ts';
import { defineSettings } from '../../config/settings.ts';
import { splitWords } from '../../config/words.ts';
import { defineModule } from '../../request/module.ts';
import type { Waitable } from '../../request/request.ts';
import { proxyHeaderRules } from '../../request/settings/connection-settings.ts';
import type { Bytes } from '../../text/bytes.ts';
import { followChain, parseProxy, subnetAt, type Proxy } from './proxies.ts';
import { expectsProxyHeader, proxyProtocolSettings } from './proxy-protocol.ts';

interface RemoteIpSettings {
  header: { readonly name: Bytes; readonly origin: Origin } | undefined;
  proxiesHeader: Bytes | undefined;
  /** Without a list, every client counts as a trusted proxy. */
  proxies: Proxy[] | undefined;
}

const settings = defineSettings<RemoteIpSettings>(
  { header: undefined, proxiesHeader: undefined, proxies: undefined },
  (inherited, own) => ({
    ...inherited,
    ...own,
    proxies: own.proxies?.concat(inherited.proxies ?? []) ?? inherited.proxies,
  }),
);

function believeHeader(request: Waitable): void {
  const { header, proxiesHeader, proxies } = request.config.get(settings);
  const { headersIn, trace } = request;
  const list = header && headersIn.get(header.name);
  if (!header || !list) return;
  const { client, rest, passed, doubt } = followChain(request, list, proxies);
  if (doubt) trace?.add('skip', `${header.name}: ${rest} is not believed, because ${doubt}`, header.origin);
  if (rest === list) return;
  trace?.add('change', `${header.name} names the client: ${client}`, header.origin);
  request.clientAddress = client;
  request.clientPort = 0;
  if (rest === '') headersIn.unset(header.name);
  else headersIn.set(header.name, rest);
  if (passed.length === 0) return;
  request.notes.set('remoteip-proxy-ip-list', passed.join(', '));
  if (proxiesHeader !== undefined) headersIn.set(proxiesHeader, passed.join(', '));
}

function findClient(request: Waitable): undefined {
  // After an internal redirect the client is known, and what is left of the header has been judged already.
  if (request.previous) return;
  const { client } = request.connection;
  if (client) {
    request.clientAddress = client.address;
    request.clientPort = client.port;
  } else believeHeader(request);
}

function addProxies(line: Line, texts: readonly Bytes[], internal: boolean): void {
  for (const text of texts) (line.settings(settings).proxies ??= []).push(parseProxy(line, text, internal));
}

const proxyDirective = (internal: boolean, help: string): Directive => ({
  syntax: 'proxy-ip|proxy-ip/subnet|hostname ...',
  contexts: serverOrHost,
  help,
  takes: [1, Infinity],
  apply: (line) => {
    addProxies(line, line.args, internal);
  },
});

const listDirective = (internal: boolean, help: string): Directive => ({
  syntax: 'filename',
  contexts: serverOrHost,
  help,
  takes: 1,
  apply: (line) => {
    for (const { text } of readListFile(line)) addProxies(line, splitWords(text.replace(/\s#.*/s, '')), internal);
  },
});

export const remoteipModule = defineModule({
  name: 'remoteip',
  summary: "Takes the client's address from a proxy or load balancer in front of the server.",
  provides: [proxyHeaderRules.offer('remoteip', expectsProxyHeader)],
  directives: {
    RemoteIPHeader: {
      syntax: 'header-field',
      contexts: serverOrHost,
      help: 'The header in which proxies name the client, such as X-Forwarded-For.',
      takes: 1,
      apply: (line) => {
        line.settings(settings).header = { name: line.arg(), origin: line.origin };
      },
    },
    RemoteIPProxiesHeader: {
      syntax: 'header-field',
      contexts: serverOrHost,
      help: 'A request header to fill with the trusted proxies that the request has passed.',
      takes: 1,
      apply: (line) => {
        line.settings(settings).proxiesHeader = line.arg();
      },
    },
    RemoteIPInternalProxy: proxyDirective(true, 'Proxies that may name any address as the client.'),
    RemoteIPInternalProxyList: listDirective(true, 'A file of addresses for RemoteIPInternalProxy.'),
    RemoteIPTrustedProxy: proxyDirective(false, 'Proxies that may name a public address as the client.'),
    RemoteIPTrustedProxyList: listDirective(false, 'A file of addresses for RemoteIPTrustedProxy.'),
    RemoteIPProxyProtocol: {
      ...setsFlag(proxyProtocolSettings, 'on'),
      contexts: serverOrHost,
      help: "Demands the PROXY protocol's header on every connection to this host's address and port.",
    },
    RemoteIPProxyProtocolExceptions: {
      syntax: 'address|network ...',
      contexts: serverOrHost,
      help: 'Clients that connect without the PROXY protocol.',
      takes: [1, Infinity],
      apply: (line) => {
        (line.mainSettings(proxyProtocolSettings).exceptions ??= []).push(
          ...line.args.map((text) => subnetAt(line, text)),
        );
      },
    },
  },
  hooks: { readRequest: { run: findClient, order: 'early' } },
});
