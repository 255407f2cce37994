import react from '@vitejs/plugin-react';
import type { Plugin } from 'vite';
import { defineConfig } from 'vitest/config';

/** Script comes only from the app's own files, and no request goes to another host. Libraries set inline styles. */
const POLICY = [
  "default-src 'self'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self' data:",
  "connect-src 'self' data: blob:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

/** In the page itself, so that it holds on any static host. The development server needs inline script. */
const contentSecurityPolicy: Plugin = {
  name: 'content-security-policy',
  apply: 'build',
  transformIndexHtml: (html) =>
    html.replace(/<meta charset.*/, `$&\n    <meta http-equiv="Content-Security-Policy" content="${POLICY}" />`),
};

const WORKER_URL = '?worker&url';

/** Builds the worker together with the page, where Vite would build it apart, so that the engine is fetched once. */
const workerSharingChunks: Plugin = {
  name: 'worker-sharing-chunks',
  apply: 'build',
  enforce: 'pre',
  load(id) {
    if (!id.endsWith(WORKER_URL)) return undefined;
    const chunk = this.emitFile({ type: 'chunk', id: id.slice(0, -WORKER_URL.length) });
    return `export default import.meta.ROLLUP_FILE_URL_${chunk};`;
  },
};

/** `vite build` makes the app in dist/; `vite build --ssr` makes the command line and the library in lib/. */
export default defineConfig(({ isSsrBuild }) => ({
  base: './',
  plugins: [react(), contentSecurityPolicy, workerSharingChunks],
  // React Flow brings a copy of this for older Reacts.
  resolve: { alias: { 'react-compiler-runtime': 'react/compiler-runtime' } },
  worker: { format: 'es' },
  // Libraries that the development server finds late, as it would the worker's, make it reload the page.
  optimizeDeps: { entries: ['index.html', 'app/worker/worker.ts', 'app/worker/solver.ts'] },
  build: isSsrBuild
    ? {
        outDir: 'lib',
        copyPublicDir: false,
        rolldownOptions: { input: { index: 'engine/index.ts', cli: 'engine/service/cli/main.ts' } },
      }
    : {
        chunkSizeWarningLimit: 6000,
        // React's directives, which libraries carry, mean nothing in a bundle.
        rolldownOptions: { onLog: (level, log, show) => log.code === 'MODULE_LEVEL_DIRECTIVE' || show(level, log) },
        // Preloading for an import() needs a document, which the worker lacks.
        modulePreload: {
          polyfill: false,
          resolveDependencies: (_, files, { hostType }) => (hostType === 'html' ? files : []),
        },
      },
  test: {
    include: ['{app,conformance,engine}/**/*.test.ts'],
    testTimeout: 60_000,
    maxWorkers: 2,
    experimental: { fsModuleCache: true },
  },
}));
