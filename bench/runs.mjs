// Whole runs, through `lithograph run`, with Underworld beside them where a Python that has it is given.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runnerImport } from 'vite';
import { lithograph, printTable, REPORT_PEAK, ROOT, rounded, verdict, workloadPath } from './common.mjs';

/**
 * The last Vrms that Underworld 2.16 gives, which belongs to the last solve inside the loop, and how near ours must be.
 * The slab's particles are not Underworld's, and its Picard iteration stops at a change of 1%.
 */
const RUNS = {
  convection: { step: 99, vrms: 1342.96, tolerance: 1e-4 },
  overturn: { step: 19, vrms: 3.07751e-3, tolerance: 1e-3 },
  slab: { step: 9, vrms: 6.57786e-5, tolerance: 0.1 },
  large: { step: 0, vrms: 1.10669e-3, tolerance: 1e-5 },
};
const ROUNDS = 3;

const scriptOf = (name) => workloadPath(`runs/${name}`);
const ONE_THREAD = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1', UW_NO_USAGE_METRICS: '1' };

function run(path, options = [], nodeOptions = []) {
  const printed = lithograph(['run', path, '--format', 'json', ...options], ['--import', REPORT_PEAK, ...nodeOptions]);
  const end = printed.lastIndexOf('}') + 1;
  return { ...JSON.parse(printed.slice(0, end)), peak: 1024 * Number(printed.slice(end)) };
}

function checkedRun(name) {
  const result = run(scriptOf(name));
  const { step, vrms, tolerance } = RUNS[name];
  const given = result.rows[step].vrms;
  if (!(Math.abs(given / vrms - 1) < tolerance)) throw new Error(`${name} has a Vrms of ${given}, and not ${vrms}`);
  return { ...result, vrms: given };
}

const best = (make) => Array.from({ length: ROUNDS }, make).reduce((a, b) => (b.seconds < a.seconds ? b : a));

/** With MUMPS, and then with its default solver, which is stopped once it cannot be the better. */
function underworldSeconds(python, name) {
  return [['mumps', '1e3'], []].reduce((least, solver) => {
    const timeout = Number.isFinite(least) ? Math.ceil(1000 * (least + 15)) : undefined;
    const args = [scriptOf('time_underworld'), scriptOf(name), ...solver];
    const { stderr, error } = spawnSync(python, args, { encoding: 'utf8', env: ONE_THREAD, timeout, maxBuffer: 1e9 });
    const seconds = Number(/: ([\d.]+) s, vrms/.exec(stderr)?.[1] ?? Infinity);
    if (seconds === Infinity && error?.code !== 'ETIMEDOUT')
      throw new Error(`Underworld could not run ${name}: ${error ?? stderr}`);
    return Math.min(least, seconds);
  }, Infinity);
}

/** Each phase, and functions that mark it. A sample belongs to the innermost on its stack. */
const PHASES = {
  functions: /^(runProgram|firstOutside)/,
  'Voronoi weights': /^(voronoiCells|countingSort)/,
  assembly: /^(integrate|integrationOf|stiffnessMatrices|loadsOf)/,
  factorisation: /^(factorise|analyse|choleskyOn)/,
  iteration: /^solveSaddlePoint/,
  'heat and particles': /^(advectAndDiffuse|rearranged)/,
  lowering: /^lowerCall/,
  'garbage collection': /^\(garbage/,
};

function sharesOf(scratch, name) {
  run(scriptOf(name), [], ['--cpu-prof', `--cpu-prof-dir=${scratch}`, '--cpu-prof-name=profile']);
  const { nodes, samples } = JSON.parse(readFileSync(join(scratch, 'profile'), 'utf8'));
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const phases = new Map();
  (function mark({ id, callFrame: { functionName }, children = [] }, outer) {
    const own = Object.keys(PHASES).find((phase) => PHASES[phase].test(functionName));
    const isCounted = outer !== undefined || own === 'garbage collection';
    const phase =
      isCounted && own && !(outer === 'heat and particles') ? own : functionName === 'rowsOf' ? 'other' : outer;
    phases.set(id, phase);
    for (const child of children) mark(byId.get(child), phase);
  })(nodes[0]);
  const counted = samples.map((id) => phases.get(id)).filter(Boolean);
  return [...Object.keys(PHASES), 'other'].map(
    (phase) => `${Math.round((100 * counted.filter((each) => each === phase).length) / counted.length)}%`,
  );
}

function variant(scratch, name, from, to) {
  const path = join(scratch, 'variant.py');
  writeFileSync(path, readFileSync(scriptOf(name), 'utf8').replace(from, to));
  return path;
}

function growth(scratch) {
  const resized = (side) => best(() => run(variant(scratch, 'large', '(384, 384)', `(${side}, ${side})`))).seconds;
  const solve = Math.log(resized(512) / resized(256)) / Math.log(4);
  const filled = (count) =>
    best(() => run(variant(scratch, 'overturn', 'PerCell=20', `PerCell=${count}`), ['--steps', '5'])).seconds;
  // With this many, the particles take nearly all of the time.
  const particles = Math.log2(filled(160) / filled(80));
  const small = variant(scratch, 'convection', '(64, 64)', '(32, 32)');
  const [short, long] = [1000, 5000].map((steps) => run(small, ['--steps', String(steps)]).peak);
  return [
    [
      'growth of a solve, from 256² to 512² elements',
      'no worse than N^1.5',
      `N^${solve.toFixed(2)}`,
      verdict(solve <= 1.5),
    ],
    [
      'growth of the work on particles, from 80 to 160 a cell',
      'linear',
      `N^${particles.toFixed(2)}`,
      verdict(particles < 1.2),
    ],
    [
      'peak memory over 1,000 and 5,000 steps',
      'level',
      `${rounded(short / 1e6)} and ${rounded(long / 1e6)} MB`,
      verdict(long < 1.15 * short),
    ],
  ];
}

async function factorisation(scratch) {
  const { module } = await runnerImport(join(ROOT, 'bench/factorisation.ts'));
  const paths = ['triplets', 'order'].map((name) => join(scratch, name));
  const { seconds, operations } = module.timeFactorisation(384, ...paths);
  const { status, stdout } = spawnSync('/usr/bin/python3', [scriptOf('time_cholmod'), ...paths], {
    encoding: 'utf8',
    env: ONE_THREAD,
  });
  const peer = status === 0 ? JSON.parse(stdout) : undefined;
  const row = (title, time) => [title, rounded(time), rounded(operations / time / 1e9)];
  printTable(
    [`factorising 384² elements, ${rounded(operations / 1e9)} GFlop`, 's', 'GFlop/s'],
    [
      row('Lithograph', seconds),
      ...(peer
        ? [
            row("native CHOLMOD, with Lithograph's ordering", peer.given),
            ['native CHOLMOD, with its own', rounded(peer.own), ''],
          ]
        : [['CHOLMOD (cvxopt is not installed)', '', '']]),
    ],
  );
}

export async function measureRuns(scratch, { python }) {
  const results = Object.keys(RUNS).map((name) => {
    console.error(`the run ${name}`);
    return { name, ...best(() => checkedRun(name)), theirs: python && underworldSeconds(python, name) };
  });
  printTable(
    [
      'run',
      'last Vrms',
      "Underworld's",
      'Lithograph, s',
      python ? 'Underworld, s' : 'Underworld (no --python)',
      'speed',
    ],
    results.map(({ name, vrms, seconds, theirs }) => [
      `\`${name}\``,
      vrms.toPrecision(6),
      RUNS[name].vrms.toPrecision(6),
      rounded(seconds),
      ...(theirs ? [rounded(theirs), `${rounded(theirs / seconds)} ×`] : ['', '']),
    ]),
  );
  const speeds = results.map(({ seconds, theirs }) => theirs / seconds);
  const [mean, slowest] = [speeds.reduce((a, b) => a * b) ** (1 / speeds.length), Math.min(...speeds)];
  const { peak } = results.find(({ name }) => name === 'large');
  console.error('growth');
  printTable(
    ['measure', 'target', 'result', ''],
    [
      ...(python
        ? [
            ['speed against Underworld, geometric mean', 'at least 10 ×', `${rounded(mean)} ×`, verdict(mean >= 10)],
            ['the slowest of the four', 'at least 4 ×', `${rounded(slowest)} ×`, verdict(slowest >= 4)],
          ]
        : []),
      ['peak memory of `large`', 'under 700 MB', `${rounded(peak / 1e6)} MB`, verdict(peak < 7e8)],
      ...growth(scratch),
    ],
  );
  console.error('phases');
  printTable(
    ['run', ...Object.keys(PHASES), 'other'],
    Object.keys(RUNS).map((name) => [`\`${name}\``, ...sharesOf(scratch, name)]),
  );
  await factorisation(scratch);
}
