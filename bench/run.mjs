import { execSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
// Builds Lithograph, measures it, and prints Markdown for docs/performance.md. Naming parts measures only those.
import { parseArgs } from 'node:util';
import { ROOT } from './common.mjs';
import { measureEngine } from './engine.mjs';
import { measurePage } from './page.mjs';
import { measureRuns } from './runs.mjs';

const PARTS = { runs: measureRuns, engine: measureEngine, page: measurePage };
const { values, positionals } = parseArgs({ options: { python: { type: 'string' } }, allowPositionals: true });
const chosen = positionals.length > 0 ? positionals : Object.keys(PARTS);
if (!chosen.every((part) => Object.hasOwn(PARTS, part))) {
  console.error('usage: npm run bench -- [runs] [engine] [page] [--python PATH]');
  process.exit(2);
}

console.error('building');
// In a process of its own: a child inherits its parent's peak memory, which would spoil that measurement.
execSync('npm run build', { cwd: ROOT, stdio: ['ignore', 'ignore', 'inherit'] });

const scratch = mkdtempSync(join(tmpdir(), 'lithograph-bench-'));
try {
  console.log(`Measured on ${cpus().length} cores of ${cpus()[0].model.trim()}, with Node ${process.versions.node}.\n`);
  for (const part of chosen) await PARTS[part](scratch, values);
} finally {
  rmSync(scratch, { recursive: true });
}
