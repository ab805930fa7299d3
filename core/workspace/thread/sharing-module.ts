// Sharing as a module: one more listener for each shared site, through which other devices reach that site alone.
import type { Configuration } from '../../request/configuration.ts';
import { HostGroup } from '../../request/hosts/host-table.ts';
import type { VirtualHost } from '../../request/hosts/virtual-host.ts';
import { defineModule, type Module, type Outcome } from '../../request/module.ts';
import type { Request } from '../../request/request.ts';
import { serverSettings } from '../../request/settings/core-settings.ts';
import type { State } from '../../request/store.ts';
import { toPath } from './findings.ts';
import type { LoadReport, ShareAddress } from './protocol.ts';

/** Those that are listened on, by port. */
export const openShares: State<Map<number, ShareAddress>, Configuration> = { create: () => new Map() };

/** A host that only redirects to its HTTPS twin has no document root, and would be of no use to a phone. */
const hasRoot = ({ section }: VirtualHost): boolean => section.own(serverSettings)?.documentRoot !== undefined;

function open(configuration: Configuration, share: ShareAddress, owners: LoadReport['files']): void {
  const { hosts, listens, hostTable, main } = configuration;
  const { site, address, port } = share;
  const own = hosts.filter(({ origin }) => origin && owners.get(toPath(origin.file)) === site);
  const host = own.find(hasRoot) ?? own[0];
  if (!host?.origin || listens.some((listen) => listen.port === port)) return;
  const group = new HostGroup(main);
  group.addressNames.set(address, host);
  // Whatever <VirtualHost> lines would match the port.
  hostTable.groups.set(port, new Map([address, '*'].map((key) => [key, group])));
  listens.push({ host: address, port, protocol: undefined, origin: host.origin });
  configuration.state.get(openShares).set(port, share);
}

function refuseOtherNames(request: Request): Outcome {
  const { configuration, connection, host } = request;
  if (host !== configuration.main || !configuration.state.get(openShares).has(connection.localPort)) return undefined;
  const text = 'A shared site answers only to the address that it is shared at.';
  request.because(text);
  request.log('core', 'info', 'AH10156', text);
  return 400;
}

export const sharingModule = (shares: readonly ShareAddress[], owners: LoadReport['files']): Module =>
  defineModule({
    name: 'sharing',
    builtIn: true,
    summary: 'Lets other devices on the network reach a site.',
    check: (configuration) => shares.forEach((share) => open(configuration, share, owners)),
    hooks: { readRequest: { run: refuseOtherNames, order: 'first' } },
  });
