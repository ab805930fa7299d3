/** What is wrong with a dump, in words for the user. The message names the file and, if there is one, the line. */
export class DumpError extends Error {
  readonly line: number | undefined;
  /** Of a dump that has several, when none was asked for. */
  readonly databases: readonly string[] | undefined;

  constructor(message: string, line?: number, databases?: readonly string[]) {
    super(message);
    this.line = line;
    this.databases = databases;
  }
}
