// Chooses the stand-ins for a dump's collations. The first choice is the one that joins with most of the tables that are
// made later. If two keys clash under it, the import starts again with a stricter one.
import type { Bytes } from '../../../../text/bytes.ts';
import { MYSQL_DEFAULT } from '../../default-collation.ts';
import { standIn, stateCollation, swapCollations, type Fit, type Swap } from '../dialect/collations.ts';
import { DUPLICATE_ROW, MISMATCHED_FOREIGN_KEY } from '../server/errors.ts';
import type { Server } from '../server/facts.ts';
import { failedWith, type Session } from '../server/session.ts';
import { quoteText } from '../sql/quote.ts';
import { keyAt, namesIn, type Token } from '../sql/tokens.ts';
import { StartAgain, type Plan } from './plan.ts';

const WORDPRESS_COLUMNS = [
  ['option_name', 'autoload'],
  ['comment_id', 'meta_key'],
  ['post_content', 'post_type'],
];
/** What `CHARSET=utf8mb4` alone meant before MySQL 8 and MariaDB 11.5. */
const OLD_DEFAULT = 'utf8mb4_general_ci';

export class CollationChoice {
  readonly #server: Server;
  readonly #plan: Plan;
  #wordpress: boolean | undefined;
  readonly #swaps = new Map<string, Swap>();
  /** The tables that compare otherwise than on the host, or may. */
  readonly #swapped = new Set<Bytes>();
  readonly #unstated = new Set<Bytes>();
  #stated: string | undefined;

  constructor(server: Server, plan: Plan) {
    this.#server = server;
    this.#plan = plan;
    this.#wordpress = plan.wordpress;
  }

  get swaps(): Swap[] {
    return [...this.#swaps.values()];
  }

  get #fit(): Fit {
    return this.#wordpress ? 'wordpress' : 'closest';
  }

  #isExact(table: Bytes): boolean {
    return this.#plan.exact === 'all' || this.#plan.exact?.includes(table) === true;
  }

  #record(swaps: Swap[]): void {
    for (const swap of swaps) this.#swaps.set(`${swap.from} ${swap.to}`, swap);
  }

  /** For a session's setting, which no table keeps. */
  nameFor(collation: string): string {
    return standIn(this.#server, collation, this.#fit)?.to ?? collation;
  }

  /** The dump gives its database this default. Returns the one to use. */
  state(collation: string): string {
    this.#stated = collation;
    const swap = standIn(this.#server, collation, this.#fit);
    if (swap) this.#record([swap]);
    return swap?.to ?? collation;
  }

  apply(tokens: Token[], table?: Bytes): void {
    if (table !== undefined) this.#lookForWordpress(tokens);
    const exact = table !== undefined && this.#isExact(table);
    const fit = exact ? 'exact' : this.#fit;
    const swaps = swapCollations(tokens, this.#server, fit);
    this.#record(swaps);
    // In a dump of MySQL 8, a routine's result or a cast that names only utf8mb4 has that server's default.
    const fromMysql = this.swaps.some((swap) => swap.from === MYSQL_DEFAULT);
    const implied = fromMysql ? standIn(this.#server, MYSQL_DEFAULT, fit)?.to : undefined;
    if (implied) stateCollation(tokens, implied);
    if (table === undefined) return;
    const inherits = this.#stated !== undefined && this.nameFor(this.#stated) !== this.#stated;
    if (swaps.length > 0 || inherits) this.#swapped.add(table);
    if (implied || this.#server.defaultCollation === OLD_DEFAULT) return;
    if (tokens.some((token, at) => token.key === 'UTF8MB4' && keyAt(tokens, at + 1) !== 'COLLATE'))
      this.#unstated.add(table);
    if (exact) stateCollation(tokens, OLD_DEFAULT);
  }

  #lookForWordpress(tokens: Token[]): void {
    if (this.#wordpress !== undefined) return;
    const names = namesIn(tokens);
    if (!WORDPRESS_COLUMNS.some((columns) => columns.every((column) => names.includes(column)))) return;
    if (this.#swaps.size > 0) throw new StartAgain({ wordpress: true });
    this.#wordpress = true;
  }

  /** INSERT IGNORE and REPLACE would lose one of two keys that clash, without a word. */
  beforeLenientInsert(table: Bytes): void {
    if (this.#wordpress && this.#swapped.has(table)) throw new StartAgain({ wordpress: false });
  }

  /** The plan under which this error would not come, if a collation may have caused it. */
  stricterPlan(error: unknown, table: Bytes): Plan | undefined {
    const { exact = [] } = this.#plan;
    if (exact === 'all') return undefined;
    if (exact.length > 0 && failedWith(error, MISMATCHED_FOREIGN_KEY)) return { exact: 'all' };
    if (!failedWith(error, DUPLICATE_ROW) || /entry '[\d-]+' for/.test(error.message)) return undefined;
    if (this.#wordpress && this.#swapped.has(table)) return { wordpress: false };
    const suspect = this.#swapped.has(table) || this.#unstated.has(table);
    return suspect && !exact.includes(table) ? { exact: [...exact, table] } : undefined;
  }

  /**
   * The default for the site's database, which a table that names no collation gets. Undefined to leave it as it is.
   * Only utf8mb4 counts: it joins with every other character set.
   */
  async databaseDefault(admin: Session, staging: Bytes, wasEmpty: boolean): Promise<string | undefined> {
    const rows = await admin.texts(
      `SELECT collation_name FROM information_schema.columns WHERE table_schema = ${quoteText(staging)}
       AND character_set_name = 'utf8mb4' GROUP BY 1 ORDER BY COUNT(*) DESC, 1`,
    );
    const used = rows.flat().filter((name) => !name.endsWith('_bin'));
    const stated = this.#stated && this.nameFor(this.#stated);
    const standIns = used.filter((name) => this.swaps.some((swap) => swap.to === name));
    if (stated && standIns.includes(stated)) return stated;
    if (stated !== this.#stated) return standIns[0] ?? used[0] ?? stated;
    return standIns[0] ?? stated ?? (wasEmpty ? used[0] : undefined);
  }
}
