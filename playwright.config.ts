import { defineConfig } from '@playwright/test'
import { browserOptions } from './build/chromium'

export default defineConfig({
  testDir: 'test/e2e',
  testMatch: '*.e2e.ts',
  timeout: 180_000,
  expect: { timeout: 20_000 },
  workers: 2,
  reporter: 'list',
  globalSetup: './test/support/empty-scratch.ts',
  projects: [{ name: 'browser' }, { name: 'electron', testMatch: /(journey|workbench)\.e2e\.ts/ }],
  use: {
    viewport: { width: 1280, height: 720 },
    launchOptions: await browserOptions(),
    actionTimeout: 30_000,
  },
})
