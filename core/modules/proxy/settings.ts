import type { Origin } from '../../config/problems.ts';
import { defineSettings } from '../../config/settings.ts';
import type { Pattern } from '../../regex/pattern.ts';
import type { Remote, WorkerOptions } from '../../gateway/backend/target.ts';
import type { MatchedSection } from '../../request/settings/sections.ts';
import type { Bytes } from '../../text/bytes.ts';

/** One ProxyPass or ProxyPassMatch. */
export interface Mapping {
  readonly path: Bytes;
  readonly pattern: Pattern | undefined;
  /** `!` keeps the path from being proxied. */
  readonly url: Bytes;
  readonly noCanon: boolean;
  readonly interpolate: boolean;
  readonly form: 'decoded' | 'encoded' | 'servlet';
  readonly origin: Origin;
}

/** A backend with parameters and connections of its own. It serves the URLs that start with its name. */
export interface Worker {
  readonly name: Bytes;
  /** Set if the name holds `$1` or its like. */
  readonly wildcard: RegExp | undefined;
  readonly socket: Bytes | undefined;
  readonly options: WorkerOptions;
}

export interface RemoteRule {
  readonly matches: (url: Bytes) => boolean;
  readonly remote: Remote;
}

interface ProxySettings {
  mappings: Mapping[];
  /** The one in the last `<Location>` that applies. */
  located: Mapping | undefined;
  workers: Worker[];
  /** The names of those that a server's own lines declare. */
  balancers: Bytes[];
  sections: MatchedSection[];
  remotes: RemoteRule[];
  direct: ((host: Bytes) => boolean)[];
  blocked: Bytes[];
  maxForwards: number;
  inheritsRemotes: boolean;
}

export const proxySettings = defineSettings<ProxySettings>(
  {
    mappings: [],
    located: undefined,
    workers: [],
    balancers: [],
    sections: [],
    remotes: [],
    direct: [],
    blocked: [],
    maxForwards: -1,
    inheritsRemotes: true,
  },
  (inherited, own) => {
    const inherits = own.inheritsRemotes ?? inherited.inheritsRemotes;
    return {
      ...inherited,
      ...own,
      mappings: [...inherited.mappings, ...(own.mappings ?? [])],
      workers: [...inherited.workers, ...(own.workers ?? [])],
      sections: [...inherited.sections, ...(own.sections ?? [])],
      remotes: [...(inherits ? inherited.remotes : []), ...(own.remotes ?? [])],
      direct: [...inherited.direct, ...(own.direct ?? [])],
      blocked: [...inherited.blocked, ...(own.blocked ?? [])],
    };
  },
);
