import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

export const workloadPath = (name) => join(ROOT, 'bench/workloads', `${name}.py`);

/** Runs the built command line in a process of its own, and gives what it printed. */
export const lithograph = (args, nodeOptions = []) =>
  execFileSync(process.execPath, [...nodeOptions, join(ROOT, 'lib/cli.js'), ...args], {
    encoding: 'utf8',
    stdio: 'pipe',
  });

/** Imported by a process, this prints its peak memory in kilobytes as it ends. */
export const REPORT_PEAK = 'data:text/javascript,process.on("exit", () => console.log(process.resourceUsage().maxRSS))';

export const rounded = (number) => String(Number(number.toPrecision(3)));

export const verdict = (isMet) => (isMet ? 'met' : '**missed**');

export function printTable(heading, rows) {
  const lines = [heading, heading.map(() => '---'), ...rows];
  console.log(`${lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}\n`);
}
