export interface ImportProgress {
  /** How much of the file has been read. It goes back to 0 if the import has to start again. */
  bytes: number;
  totalBytes: number;
  statements: number;
  /** The table that is being filled. */
  table: string | undefined;
}

export interface ImportReport {
  /** The tables that the dump made or changed. */
  tables: string[];
  /** The tables that were there before, and that the dump left alone. */
  keptTables: string[];
  statements: number;
  swappedCollations: { from: string; to: string }[];
  /** A sentence for each thing that was swapped or left out, the collations included. */
  notes: string[];
}
