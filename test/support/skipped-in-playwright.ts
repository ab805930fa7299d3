// Playwright doesn't say why it skips a test. .ci/run reads these lines.
import path from 'node:path';
import type { Reporter, TestCase, TestResult } from '@playwright/test/reporter';

export default class SkippedInPlaywright implements Reporter {
  readonly #counts = new Map<string, number>();

  onTestEnd({ location, annotations }: TestCase, { status }: TestResult): void {
    if (status !== 'skipped') return;
    const why = annotations.find(({ type }) => type === 'skip')?.description ?? 'no reason given';
    const name = `${path.relative('.', location.file)}: ${why}`;
    this.#counts.set(name, (this.#counts.get(name) ?? 0) + 1);
  }

  onEnd(): void {
    for (const [name, count] of this.#counts) console.log(`Skipped in ${name} (${count} of its tests)`);
  }
}
