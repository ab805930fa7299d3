import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/{unit,integration,parity}/**/*.test.ts'],
    reporters: ['default', './test/support/skipped-in-vitest.ts'],
    // Node parses these at every start, and no test leaves the machine.
    env: { NODE_EXTRA_CA_CERTS: '' },
    // Tests wait on conditions, so these only bound a failure, on however busy a machine.
    testTimeout: 140_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 20_000 } },
    // Parity cases run side by side, and spend part of their time waiting on sockets.
    maxConcurrency: Math.min(availableParallelism() + 2, 12),
  },
});
