// Picks the virtual host: first by the address that the client reached, then by name among the hosts that share it.
import { compileWildcard } from '../../regex/wildcard.ts';
import { lowerCase, type Bytes } from '../../text/bytes.ts';
import type { VirtualHost } from './virtual-host.ts';

interface Ranked {
  readonly host: VirtualHost;
  readonly rank: number;
}

/** The hosts of one address and port. The first is the default. */
export class HostGroup {
  readonly first: VirtualHost;
  readonly hosts: VirtualHost[] = [];
  /** Exact names and those of the form `*.name`, which are found without trying each. */
  private readonly plain = new Map<Bytes, Ranked>();
  private hasSubdomains = false;
  private readonly wildcards: (Ranked & { readonly matches: (name: Bytes) => boolean })[] = [];
  /** What `<VirtualHost>` lines have as their address. These count when no name matches. */
  readonly addressNames = new Map<Bytes, VirtualHost>();

  constructor(first: VirtualHost) {
    this.first = first;
  }

  add(host: VirtualHost, addressName: Bytes): void {
    if (!this.addressNames.has(addressName)) this.addressNames.set(addressName, host);
    if (this.hosts.at(-1) === host) return;
    const rank = this.hosts.push(host);
    for (const name of [host.name, ...host.aliases].map(lowerCase)) {
      if (!/[*?]/.test(name.replace(/^\*\./, ''))) {
        if (!this.plain.has(name)) this.plain.set(name, { host, rank });
      } else this.wildcards.push({ host, rank, matches: compileWildcard(name.replace(/[[\\]/g, '\\$&')) });
      this.hasSubdomains ||= name.startsWith('*.');
    }
  }

  /** `name` is in lower case. The earliest host wins, whether it matches exactly or by a wildcard. */
  byName(name: Bytes): VirtualHost | undefined {
    let best = this.plain.get(name);
    for (let dot = this.hasSubdomains ? name.indexOf('.') : -1; dot >= 0; dot = name.indexOf('.', dot + 1)) {
      const found = this.plain.get(`*${name.slice(dot)}`);
      if (found && (!best || found.rank < best.rank)) best = found;
    }
    for (const { host, rank, matches } of this.wildcards) {
      if (best && rank >= best.rank) break;
      if (matches(name)) return host;
    }
    return best?.host ?? this.addressNames.get(name);
  }

  /** ServerPath, for a request that names no host. */
  byPath(uri: Bytes): VirtualHost | undefined {
    return this.hosts.find(({ path }) => path !== undefined && isUnder(uri, path));
  }
}

/** Whether a URL path is `prefix`, or lies below it. */
export const isUnder = (uri: Bytes, prefix: Bytes): boolean =>
  uri.startsWith(prefix) && (prefix.endsWith('/') || uri.length === prefix.length || uri[prefix.length] === '/');

export class HostTable {
  /** By port (0 for any), then by address (`*` for any). */
  readonly groups = new Map<number, Map<string, HostGroup>>();
  private readonly mainGroup: HostGroup;

  constructor(main: VirtualHost, hosts: readonly VirtualHost[]) {
    this.mainGroup = new HostGroup(main);
    this.mainGroup.add(main, lowerCase(main.name));
    for (const host of hosts) {
      for (const { address, port, name } of host.addresses) {
        const byAddress = this.groups.get(port) ?? new Map<string, HostGroup>();
        const group = byAddress.get(address) ?? new HostGroup(host);
        this.groups.set(port, byAddress.set(address, group));
        group.add(host, lowerCase(name));
      }
    }
  }

  at({ localAddress, localPort }: { readonly localAddress: string; readonly localPort: number }): HostGroup {
    const onPort = this.groups.get(localPort);
    const onAnyPort = this.groups.get(0);
    return (
      onPort?.get(localAddress) ??
      onAnyPort?.get(localAddress) ??
      onPort?.get('*') ??
      onAnyPort?.get('*') ??
      this.mainGroup
    );
  }
}
