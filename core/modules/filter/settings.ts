import type { Origin } from '../../config/problems.ts';
import { defineSettings } from '../../config/settings.ts';
import type { Waitable } from '../../request/request.ts';
import type { OutputFilter } from '../../request/response/filters.ts';
import type { Bytes } from '../../text/bytes.ts';

export interface Provider {
  readonly filter: OutputFilter;
  readonly applies: (request: Waitable) => boolean;
  readonly origin: Origin;
  /** The flags of FilterProtocol, in lower case. */
  protocol: readonly Bytes[];
}

/** A filter that picks one of its providers once the response is known. */
export interface SmartFilter {
  readonly name: Bytes;
  readonly rank: number;
  /** The last one written comes first. */
  readonly providers: Provider[];
  traced: boolean;
}

export interface Link {
  readonly name: Bytes;
  readonly origin: Origin;
}

interface FilterSettings {
  declared: Map<Bytes, SmartFilter>;
  chain: Link[];
  /** Whether the section drops the chain that it inherits. */
  startsAfresh: boolean;
}

/** A section's filter replaces one of the same name, but its chain is added, so that a filter can run twice. */
export const filterSettings = defineSettings<FilterSettings>(
  { declared: new Map(), chain: [], startsAfresh: false },
  (inherited, { declared = [], chain = [], startsAfresh = false }) => ({
    declared: new Map([...inherited.declared, ...declared]),
    chain: startsAfresh ? chain : [...inherited.chain, ...chain],
    startsAfresh,
  }),
);
