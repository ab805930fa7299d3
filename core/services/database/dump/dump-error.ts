/** What is wrong with a dump, in words for the user. The message names the file and, if there is one, the line. */
export class DumpError extends Error {
  readonly line: number | undefined;

  constructor(message: string, line?: number) {
    super(message);
    this.line = line;
  }
}
