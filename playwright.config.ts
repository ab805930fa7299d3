import { defineConfig } from '@playwright/test';
import { findChromium } from './test/support/programs.ts';

export default defineConfig({
  testDir: 'test/e2e',
  // The tests share a display and its tray.
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  forbidOnly: process.env.CI === 'true',
  reporter: [['list'], [`${import.meta.dirname}/test/support/skipped-in-playwright.ts`]],
  use: { launchOptions: { executablePath: findChromium() } },
});
