// Shorthand for the tests of commands.
import { Writable } from 'node:stream';
import { run } from './run.ts';

/** Runs the command line, and gives what it printed. */
export async function command(...args: string[]): Promise<{ status: number; out: string; err: string }> {
  const texts = { out: '', err: '' };
  const collect = (name: 'out' | 'err'): Writable =>
    new Writable({
      write(chunk, _, done) {
        texts[name] += chunk;
        done();
      },
    });
  const status = await run(args, { out: collect('out'), err: collect('err') });
  // A busy machine may make any work slow enough to show progress.
  return { status, out: texts.out, err: texts.err.replace(/^.*%\n/gm, '') };
}
