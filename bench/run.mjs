// Builds Lithograph, measures it, and prints Markdown for docs/performance.md. `engine` or `page` measures only that.
import { execSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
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
// In a process of its own: a child inherits its parent's peak memory, which would spoil that measurement.
execSync('npm run build', { cwd: ROOT, stdio: ['ignore', 'ignore', 'inherit'] });

const scratch = mkdtempSync(join(tmpdir(), 'lithograph-bench-'));
try {
  console.log(`Measured on ${cpus().length} cores of ${cpus()[0].model.trim()}, with Node ${process.versions.node}.\n`);
  for (const part of chosen) await PARTS[part](scratch);
} finally {
  rmSync(scratch, { recursive: true });
}
