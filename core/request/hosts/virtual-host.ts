import type { Origin } from '../../config/problems.ts';
import { defineSettings, type Config, type Section } from '../../config/settings.ts';
import type { Bytes } from '../../text/bytes.ts';
import { DirectorySections } from '../settings/directory-sections.ts';
import { sectionSettings } from '../settings/sections.ts';

export interface HostAddress {
  /** An IP address, or `*`. */
  readonly address: string;
  /** 0 for any. */
  readonly port: number;
  /** As written, without the port. */
  readonly name: Bytes;
}

/** What makes a host this host. None of it is inherited, so it is read from the host's own section. */
export interface Identity {
  name: Bytes;
  port: number;
  scheme: Bytes | undefined;
  aliases: Bytes[];
  path: Bytes | undefined;
}

/** What a host goes by, to be read. */
export type Names = Pick<VirtualHost, keyof Identity>;

export const identitySettings = defineSettings<Identity>({
  name: '',
  port: 0,
  scheme: undefined,
  aliases: [],
  path: undefined,
});

export interface HostDeclaration {
  readonly section: Section;
  readonly addresses: readonly HostAddress[];
  /** Missing for the main server. */
  readonly origin: Origin | undefined;
}

export interface ListenAddress {
  /** Missing for every address. */
  readonly host: string | undefined;
  readonly port: number;
  readonly protocol: string | undefined;
  readonly origin: Origin;
}

/** Kept in the main server's section. */
export const topologySettings = defineSettings<{ hosts: HostDeclaration[]; listens: ListenAddress[] }>({
  hosts: [],
  listens: [],
});

/** A `<VirtualHost>`, or the main server. */
export class VirtualHost {
  /** What was written in this host itself. */
  readonly section: Section;
  readonly config: Config;
  readonly addresses: readonly HostAddress[];
  readonly origin: Origin | undefined;
  readonly name: Bytes;
  /** 0 if neither ServerName nor the address gives one. */
  readonly port: number;
  readonly scheme: Bytes | undefined;
  readonly aliases: readonly Bytes[];
  readonly path: Bytes | undefined;
  private index: DirectorySections | undefined;

  constructor(
    { section, addresses, origin }: HostDeclaration,
    config: Config,
    fallback: { name: Bytes; port: number },
  ) {
    const own = section.own(identitySettings) ?? {};
    const [first] = addresses;
    this.section = section;
    this.config = config;
    this.addresses = addresses;
    this.origin = origin;
    this.name = own.name ?? (first && first.address !== '*' ? first.name : fallback.name);
    this.port = own.port ?? (first?.port ? first.port : fallback.port);
    this.scheme = own.scheme;
    this.aliases = own.aliases ?? [];
    this.path = own.path;
  }

  get directories(): DirectorySections {
    return (this.index ??= new DirectorySections(this.config.get(sectionSettings).directories));
  }
}
