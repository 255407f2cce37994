import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { HELPERS } from '../../engine/io/export/underworld2/helpers/index.ts';
import type { Answer, Question } from '../answers.ts';

export interface Script {
  text: string;
  /** A folder whose files it may load. It runs in a copy, so it cannot change them. */
  folder?: string;
  /** It is killed halfway through this checkpoint, counting from 0, and then started again. */
  killedAt?: number;
  files?: readonly { name: string; bytes: Uint8Array }[];
}

export interface Reply {
  /** For each question, by name. */
  answers: Partial<Record<string, Answer>>[];
  /** The positions of the particles that questions were answered on. */
  particles: Record<string, number[][]>;
  /** The export's helper functions that ran. */
  helpers: string[];
  printed: string;
  /** The numbers in each file of its last checkpoint, with particles in the order of their positions. */
  checkpoint: Record<string, number[]>;
}

/** Processes that wait for one which has failed would wait for ever. */
const TIMEOUT = 10 * 60_000;

export function run(
  [program, ...args]: readonly string[],
  cwd?: string,
  timeout = TIMEOUT,
): { isDone: boolean; output: string; printed: string } {
  const env = { ...process.env, UW_NO_USAGE_METRICS: '1', MPLBACKEND: 'Agg' };
  const options = { cwd, env, encoding: 'utf8', timeout, maxBuffer: 2 ** 28 } as const;
  const { status, stdout, stderr, error } = spawnSync(program, args, options);
  return { isDone: status === 0, output: error?.message ?? (stderr.trim() || stdout.trim()), printed: stdout };
}

export const succeeds = (...command: string[]): boolean => run(command).isDone;

/** Runs a script by a command that ends in a Python. Particles come in the order that they had in `serial`. */
export function ask(command: readonly string[], script: Script, questions: readonly Question[], serial?: Reply): Reply {
  const folder = mkdtempSync(join(tmpdir(), 'lithograph-underworld-'));
  try {
    if (script.folder) cpSync(script.folder, folder, { recursive: true, filter: (path) => !/\.(py|json)$/.test(path) });
    for (const { name, bytes } of script.files ?? []) writeFileSync(join(folder, name), bytes);
    const [path, jobPath, replyPath] = ['script.py', 'job.json', 'reply.json'].map((name) => join(folder, name));
    const job = {
      script: path,
      questions: questions.map(({ at, on, step, answers }) => ({ at, on, step, names: Object.keys(answers) })),
      particles: serial?.particles ?? {},
      helpers: [...HELPERS.keys()],
    };
    writeFileSync(path, script.text);
    const start = (killedAt?: number): ReturnType<typeof run> => {
      writeFileSync(jobPath, JSON.stringify({ ...job, killedAt }));
      // Run by mpi4py, an exception on one process ends them all.
      return run([...command, '-m', 'mpi4py', join(import.meta.dirname, 'ask.py'), jobPath, replyPath], folder);
    };
    const killed = script.killedAt === undefined ? undefined : start(script.killedAt);
    if (killed?.isDone) throw new Error('the script ended before it could be killed');
    const { isDone, output, printed } = start();
    if (!isDone || !existsSync(replyPath)) throw new Error(`the script failed:\n${output.slice(-2000)}`);
    return { ...JSON.parse(readFileSync(replyPath, 'utf8')), printed: (killed?.printed ?? '') + printed };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
