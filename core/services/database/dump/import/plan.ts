// Some things about a dump show only part of the way through it. The import then starts again with another plan.
import type { Bytes } from '../../../../text/bytes.ts';

export interface Plan {
  /** The database to take out of a dump of several. */
  from?: Bytes;
  /** The dump names no character set, and is not UTF-8. */
  latin1?: boolean;
  /** Whether collations are swapped for the one of WordPress. Undefined until the dump shows. */
  wordpress?: boolean;
  /** The tables whose keys clash under the closest collation. */
  exact?: Bytes[] | 'all';
  /** An INSERT is not cut into pieces, as it may need the ON DUPLICATE KEY UPDATE at its end. */
  wholeInserts?: boolean;
  /** CREATE TABLE IF NOT EXISTS replaces a table too, as the dump can't be added to what is there. */
  replaceTables?: boolean;
}

export class StartAgain extends Error {
  readonly change: Plan;

  constructor(change: Plan) {
    super('The import has to start again.');
    this.change = change;
  }
}
