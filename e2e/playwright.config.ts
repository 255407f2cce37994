import { defineConfig } from '@playwright/test';
import { launchOptions } from '../.ci/browser.mjs';

const port = Number(process.env.PORT ?? 4173);

export default defineConfig({
  outputDir: '../test-results',
  fullyParallel: true,
  workers: 2,
  timeout: 90_000,
  expect: { timeout: 20_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  use: { baseURL: `http://127.0.0.1:${port}/`, viewport: { width: 1440, height: 900 }, launchOptions },
  webServer: { command: `npx vite preview --host 127.0.0.1 --port ${port} --strictPort`, cwd: '..', port },
});
