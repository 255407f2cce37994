// Node 20 cannot import TypeScript, so Vite does.
import { join } from 'node:path';
import { runnerImport } from 'vite';

await runnerImport(join(import.meta.dirname, 'main.ts'));
