import react from '@vitejs/plugin-react';
import { defineConfig } from 'vitest/config';

/** `vite build` makes the app in dist/; `vite build --ssr` makes the command line and the library in lib/. */
export default defineConfig(({ isSsrBuild }) => ({
  base: './',
  plugins: [react()],
  worker: { format: 'es' },
  build: isSsrBuild
    ? {
        outDir: 'lib',
        copyPublicDir: false,
        rolldownOptions: { input: { index: 'engine/index.ts', cli: 'engine/cli/main.ts' } },
      }
    : { chunkSizeWarningLimit: 6000 },
  test: { include: ['{app,engine}/**/*.test.ts'], testTimeout: 60_000 },
}));
