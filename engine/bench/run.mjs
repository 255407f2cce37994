// Builds Lithograph, measures it, and prints Markdown for docs/performance.md. `engine` or `page` measures only that.
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'vite';
import { ROOT } from './common.mjs';
import { measureEngine } from './engine.mjs';
import { measurePage } from './page.mjs';

const PARTS = { engine: measureEngine, page: measurePage };
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (!chosen.every((part) => Object.hasOwn(PARTS, part))) {
  console.error('usage: npm run bench [engine] [page]');
  process.exit(2);
}

console.error('building');
await build({ root: ROOT, logLevel: 'error', build: { ssr: true } });
if (chosen.includes('page')) await build({ root: ROOT, logLevel: 'error' });

const scratch = mkdtempSync(join(tmpdir(), 'lithograph-bench-'));
try {
  console.log(`Measured on ${cpus().length} cores of ${cpus()[0].model.trim()}, with Node ${process.versions.node}.\n`);
  for (const part of chosen) await PARTS[part](scratch);
} finally {
  rmSync(scratch, { recursive: true });
}
