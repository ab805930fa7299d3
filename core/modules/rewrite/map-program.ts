// The program behind a `prg:` map. It reads one key a line, and answers each with one line.
import { createInterface } from 'node:readline';
import type { Child, Children } from '../../platform/children.ts';
import { toBuffer, toText, type Bytes } from '../../text/bytes.ts';
import { messageOf } from '../../text/errors.ts';

/** Apache waits for ever, which is what a program that buffers its output needs to hang every request. */
const PATIENCE_MS = 30_000;

export class MapProgram {
  private readonly children: Children;
  private readonly child: Child;
  private readonly waiting: ((answer: Bytes | undefined) => void)[] = [];
  private readonly report: (problem: Bytes) => void;
  private isRunning = true;

  constructor(children: Children, command: readonly Bytes[], report: (problem: Bytes) => void) {
    const [program = '', ...args] = command.map(toText);
    this.report = report;
    this.children = children;
    this.child = children.start({ program, args });
    this.child.stderr.pipe(process.stderr, { end: false });
    this.child.on('error', (error) => this.fail(`can't be run: ${messageOf(error)}`));
    this.child.on('close', () => this.fail('has ended'));
    this.child.stdin.on('error', () => this.fail('has stopped reading keys'));
    createInterface({ input: this.child.stdout.setEncoding('latin1'), crlfDelay: Infinity }).on('line', (line) =>
      this.waiting.shift()?.(line.toUpperCase() === 'NULL' ? undefined : line),
    );
  }

  ask(key: Bytes): Promise<Bytes | undefined> {
    // A line break would make two keys of one, and give every later request the answer to another's.
    if (!this.isRunning || key.includes('\n')) return Promise.resolve(undefined);
    const timer = setTimeout(
      () => this.fail("doesn't answer; it has to flush its output after each line"),
      PATIENCE_MS,
    );
    this.child.stdin.write(toBuffer(`${key}\n`));
    return new Promise<Bytes | undefined>((resolve) => this.waiting.push(resolve)).finally(() => clearTimeout(timer));
  }

  stop(): void {
    this.isRunning = false;
    this.child.stdin.destroy();
    void this.children.end(this.child);
    for (const resolve of this.waiting.splice(0)) resolve(undefined);
  }

  private fail(problem: Bytes): void {
    if (this.isRunning) this.report(problem);
    this.stop();
  }
}
