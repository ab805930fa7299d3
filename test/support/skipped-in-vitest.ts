// Vitest counts skipped tests without naming them. .ci/run reads these lines.
import type { Reporter, TestModule, Vitest } from 'vitest/node';

export default class SkippedInVitest implements Reporter {
  #isFiltered = false;

  onInit({ config }: Vitest): void {
    this.#isFiltered = config.testNamePattern !== undefined;
  }

  onTestRunEnd(modules: readonly TestModule[]): void {
    if (this.#isFiltered) return;
    const names = modules.flatMap(({ children, relativeModuleId }) =>
      Array.from(children.allTests('skipped'), ({ parent, fullName }) => {
        const isWholeSuite = parent.type === 'suite' && parent.options.mode === 'skip';
        return `${relativeModuleId}: ${isWholeSuite ? parent.fullName : fullName}`;
      }),
    );
    for (const name of new Set(names)) console.log(`Skipped in ${name}`);
  }
}
