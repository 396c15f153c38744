import { defineConfig } from '@playwright/test'

export default defineConfig({
  testDir: 'e2e',
  workers: 2,
  fullyParallel: true,
  timeout: 180_000,
  expect: { timeout: 30_000 },
  reporter: 'list',
  forbidOnly: true,
  projects: [
    { name: 'electron', grepInvert: process.env.STAGGERFLOW_THOROUGH === '1' ? undefined : /@thorough/ },
    // The main path, which `npm run test:current` takes in a current Chromium too.
    { name: 'chromium', grep: /@main-path/ },
  ],
})
