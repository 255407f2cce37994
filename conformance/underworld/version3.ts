// Puts exports to a real Underworld 3. Its elements are others, so only functions of position agree to rounding.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { tryOrUndefined } from '../../engine/base/model/problem.ts';
import type { Model } from '../../engine/base/model/types.ts';
import { groupedBy } from '../../engine/base/util/lists.ts';
import type { Mesh } from '../../engine/compute/mesh/mesh.ts';
import { need } from '../../engine/compute/runtime/resource.ts';
import { Session } from '../../engine/graph/lowering/session.ts';
import { socketsOf } from '../../engine/graph/lowering/sockets.ts';
import { Simulation } from '../../engine/graph/simulation/simulation.ts';
import { writeScript } from '../../engine/io/export/index.ts';
import { underworld3 } from '../../engine/io/export/underworld3/index.ts';
import { answerOf, snapped, type Answer, type Question } from '../answers.ts';
import { run } from './python.ts';
import { compare, logOf, previewOf } from './runs.ts';
import type { Subject } from './subjects.ts';

const TOLERANCES = { position: 1e-10, solution: 0.03, vrms: 0.1 };
const STEPS = 10;
const TIMEOUT = 60 * 60_000;

export interface Verdicts {
  agree(): void;
  fail(where: string, why: string): void;
}

type Rows = Exclude<Answer, 'refused'>['values'];

interface Reply {
  failure?: string;
  /** Null for a name that is not of position alone. */
  answers: Partial<Record<string, Rows | null>>[];
  printed: string;
  /** Seconds of processor time until the first step is logged. */
  startUp?: number;
}

interface Job {
  name: string;
  model: Model;
  dimension?: number;
  solves: boolean;
  questions: { at: number[][]; names: string[] }[];
  /** It may ask for another job. */
  judge(reply: Reply, where: string, verdicts: Verdicts): Job | void;
}

function pointsOf(session: Session, { at, on }: Question): number[][] {
  if (!on) return at ?? [[0]];
  const { dimension, coordinates, rows } = session.place(on);
  const all = session.runtime.run(need(coordinates));
  const chosen = rows
    ? [...session.runtime.run(need(rows))]
    : Array.from({ length: all.length / dimension }, (_, i) => i);
  return chosen.map((row) => [...all.subarray(row * dimension, (row + 1) * dimension)]);
}

/** The functions of the set-up, against their recorded answers. */
function functionJobs(name: string, model: Model, all: readonly Question[]): Job[] {
  const session = new Session(model);
  const askable = all.flatMap((question) => {
    const at = question.step === undefined && !question.results && tryOrUndefined(() => pointsOf(session, question));
    const names = Object.keys(question.answers).filter((key) => question.answers[key] !== 'refused');
    return at && at.length > 0 ? { question, at, names } : [];
  });
  return groupedBy(askable, ({ at }) => at[0].length).map((asked) => ({
    name,
    model,
    dimension: asked[0].at[0].length,
    solves: false,
    questions: asked.map(({ at, names }) => ({ at, names })),
    judge({ answers }, where, { agree, fail }) {
      const { cautions } = writeScript(model, { target: 'underworld3', dimension: asked[0].at[0].length });
      asked.forEach(({ question }, i) => {
        const tolerance = Math.max(TOLERANCES.position, question.tolerance ?? 0);
        for (const [key, values] of Object.entries(answers[i])) {
          const wanted = question.answers[key];
          if (!values || wanted === 'refused') continue;
          const got = snapped({ ...wanted, values }, wanted, { ...question, tolerance }) as typeof wanted;
          // SymPy cancels x/x, and so has a number in some places where Underworld 2 has NaN.
          const isAlike = (numbers: Rows[number], k: number): boolean =>
            numbers.length === got.values[k].length &&
            numbers.every((one, j) => one === 'NaN' || one === got.values[k][j]);
          const row = wanted.values.findIndex((numbers, k) => !isAlike(numbers, k));
          if (row < 0) agree();
          else if (cautions.some(({ nodes }) => nodes.includes(key)))
            console.log(`${where}: ${key} differs, with a caution`);
          else fail(where, `${key}: row ${row} is ${got.values[row]}, not ${wanted.values[row]}`);
        }
      });
    },
  }));
}

const normOf = (numbers: readonly number[]): number => Math.sqrt(numbers.reduce((sum, one) => sum + one ** 2, 0));

function refined(model: Model): Model {
  const session = new Session(model);
  const nodes = model.nodes.map((node) => {
    const place = 'resolution' in node.inputs ? session.place(node.name) : undefined;
    const resolution = (place as Mesh | undefined)?.grid.resolution.map((count) => 2 * count);
    return resolution ? { ...node, inputs: { ...node.inputs, resolution: `(${resolution})` } } : node;
  });
  return { ...model, nodes };
}

/** Each system's velocity or scalar, against the preview's. Beyond the tolerance, a finer mesh must bring them closer. */
function solutionJob(name: string, model: Model, before?: number): Job {
  const simulation = new Simulation(model);
  const session = simulation.sessionIn(simulation.runtime.run(simulation.end()));
  const unknowns = simulation.plan.systems.flatMap(({ value }) => value?.unknowns[0] ?? []);
  const questions = unknowns.map(({ identity, mesh }) => ({
    names: [identity],
    at: pointsOf(session, { on: mesh.family, answers: {} }),
  }));
  return {
    name,
    model,
    solves: true,
    questions,
    judge({ answers }, where, { agree, fail }) {
      const differences = questions.flatMap(({ names: [key], at }, i) => {
        const [got, own] = [answers[i][key]?.flat().map(Number), answerOf(session, key, { at, answers: {} })];
        const wanted = own === 'refused' ? [] : own.values.flat().map(Number);
        return got ? normOf(wanted.map((one, k) => one - got[k])) / normOf(wanted) : [];
      });
      const worst = differences.length > 0 ? Math.max(...differences) : NaN;
      const finding = `its solution differs by ${(100 * worst).toPrecision(2)}%${before ? ' on a mesh twice as fine' : ''}`;
      console.log(`${where}: ${finding}`);
      if (worst <= TOLERANCES.solution || worst < 0.6 * (before ?? 0)) return agree();
      return before || Number.isNaN(worst) ? fail(where, finding) : solutionJob(name, refined(model), worst);
    },
  };
}

/** Some steps of a run, against the preview's. */
function runJob(name: string, whole: Model, node: string): Job {
  const nodes = whole.nodes.map((one) => {
    if (one.name !== node) return one;
    const inputs = Object.fromEntries(Object.entries(one.inputs).filter(([socket]) => socket !== 'until'));
    return { ...one, inputs: { ...inputs, steps: STEPS }, settings: { ...one.settings, finalSolve: true } };
  });
  const model = { ...whole, nodes };
  return {
    name,
    model,
    solves: true,
    questions: [],
    judge(reply, where, { agree, fail }) {
      const log = logOf(reply);
      const { difference, column } = compare(log, previewOf(model, [log.vrms ? 'vrms' : 'time']));
      const finding = `over ${STEPS} steps ${column} differs by ${(100 * difference).toPrecision(2)}%`;
      console.log(`${where}: ${finding}, and the first took ${reply.startUp?.toFixed(0)} s`);
      return difference <= TOLERANCES.vrms ? agree() : fail(where, finding);
    },
  };
}

async function jobsOf(subject: Subject): Promise<Job[]> {
  const { name } = subject;
  const { model, questions } = await subject.load();
  const whole = subject.open?.() ?? model;
  const { leftOut } = writeScript(whole, { target: 'underworld3' });
  if (leftOut.length > 0) console.log(`${name}: it leaves out ${leftOut.map(({ node }) => node).join(', ')}`);
  const { plan } = new Simulation(whole);
  const loop = whole.nodes.find((node) => socketsOf(node, whole).outputs[0]?.kind === 'run');
  const jobs = functionJobs(name, model, questions);
  if (leftOut.length > 0) return jobs;
  if (loop) return subject.script ? jobs : [...jobs, runJob(name, whole, loop.name)];
  return plan.systems.length > 0 ? [...jobs, solutionJob(name, whole)] : jobs;
}

/** The script's own functions, for the names of one that has no need of them. */
function helperText(): string {
  const { library } = underworld3;
  const aliases = library.aliases(['evaluate(uw)'], String);
  const defined = [...library.definitions].filter(([word]) => aliases.has(word));
  return [...library.imports(aliases), ...defined.flatMap(([, lines]) => lines)].join('\n');
}

function runAll(command: readonly string[], jobs: readonly Job[], how: string, verdicts: Verdicts): Job[] {
  const root = mkdtempSync(join(tmpdir(), 'lithograph-underworld-'));
  try {
    const given = jobs.map(({ model, dimension, solves, questions }, i) => {
      const [folder, { text, files }] = [
        join(root, String(i)),
        writeScript(model, { target: 'underworld3', dimension }),
      ];
      mkdirSync(folder);
      writeFileSync(join(folder, 'script.py'), text);
      for (const { name, bytes } of files) writeFileSync(join(folder, name), bytes);
      return { folder, solves, questions };
    });
    writeFileSync(join(root, 'jobs.json'), JSON.stringify({ jobs: given, helpers: helperText() }));
    const { output } = run(
      [...command, '-m', 'mpi4py', join(import.meta.dirname, 'ask3.py'), 'jobs.json'],
      root,
      TIMEOUT,
    );
    return jobs.flatMap((job, i) => {
      const [path, where] = [join(given[i].folder, 'reply.json'), `${job.name}, ${how}`];
      const reply: Reply = existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : { failure: output.slice(-1500) };
      if (reply.failure !== undefined) verdicts.fail(where, `the script failed:\n${reply.failure}`);
      return (reply.failure === undefined && job.judge(reply, where, verdicts)) || [];
    });
  } finally {
    rmSync(root, { recursive: true });
  }
}

/** With a launcher of MPI, all is run on two processes instead of in serial. */
export async function checkVersion3(
  subjects: readonly Subject[],
  python: string,
  mpirun: string | undefined,
  verdicts: Verdicts,
): Promise<void> {
  const command = mpirun ? [mpirun, '-n', '2', python] : [python];
  let jobs: Job[] = [];
  for (const subject of subjects) jobs.push(...(await jobsOf(subject)));
  while (jobs.length > 0) jobs = runAll(command, jobs, mpirun ? 'on two processes' : 'in serial', verdicts);
}
