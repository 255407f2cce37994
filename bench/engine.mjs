// The engine's targets, through `lithograph time`, with NumPy beside it where that is installed.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lithograph, printTable, REPORT_PEAK, rounded, verdict, workloadPath } from './common.mjs';

/** The sums that Underworld 2.16 gives. */
const SUMS = {
  conductivity: 257288348.3900984,
  pattern: 505448,
  wave: 887161.008623182,
  slabs: 603334,
  rheology: 10466445.40687143,
  deformed: 500663.7966917506,
};
/** The two sides take turns, so that a busy moment on the machine favours neither. */
const ROUNDS = 3;

const MESH = 'elementRes=(250, 250)';
const IN_3D = [MESH, 'elementRes=(25, 25, 25), minCoord=(0., 0., 0.), maxCoord=(1., 1., 1.)'];
const IN_Q2 = ['FeMesh_Cartesian(', 'FeMesh_Cartesian(elementType="Q2/dPc1", '];
const SCATTERED = ['PerCellGaussLayout(swarm, 4)', 'PerCellRandomLayout(swarm, 16)'];
const result = (text) => [/^result = .*/gm, `result = ${text}`];
const STAR =
  '[(0.5 + (0.3 + 0.1 * np.sin(i / 10)) * np.cos(i / 160), 0.5 + 0.4 * np.sin(i / 160)) for i in range(1000)]';

/** Other work of a million particles: a workload, and what to replace in its script. */
const VARIANTS = {
  '`conductivity` on Q2 elements': ['conductivity', IN_Q2],
  '`conductivity` in 3D': ['conductivity', IN_3D],
  '`rheology` on randomly placed particles': ['rheology', SCATTERED],
  '`deformed` on randomly placed particles': ['deformed', SCATTERED],
  '`deformed` on Q2 elements': ['deformed', IN_Q2],
  '`deformed` in 3D': ['deformed', IN_3D],
  'tanh(8x − 4y)': ['wave', result('fn.math.tanh(8. * x - 4. * y)')],
  '(x + y) to the power 0.37': ['wave', result('(x + y) ** 0.37')],
  'a map of 40 keys, in layers': [
    'wave',
    result('fn.branching.map(fn_key=40. * y, mapping={k: 1.5 * k for k in range(40)})'),
  ],
  'a polygon of 1,000 vertices': ['wave', result(`fn.shape.Polygon(np.array(${STAR}))`)],
};

/** What `lithograph time` says of a script, and the peak memory of its process in bytes. */
function time(path) {
  const args = ['time', path, '--node', 'result', '--on', 'swarm', '--format', 'json'];
  const [timing, kilobytes] = lithograph(args, ['--import', REPORT_PEAK]).trim().split('\n');
  return { ...JSON.parse(timing), peak: 1024 * Number(kilobytes) };
}

function timeVariant(scratch, name, ...replacements) {
  const path = join(scratch, 'variant.py');
  const script = readFileSync(workloadPath(name), 'utf8');
  writeFileSync(
    path,
    replacements.reduce((text, [from, to]) => text.replaceAll(from, to), script),
  );
  return time(path);
}

function python(command, args) {
  // These can hold NumPy back from its best instructions.
  const env = { ...process.env, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
  const { status, stdout } = spawnSync(command, args, { encoding: 'utf8', env });
  return status === 0 ? stdout.trim() : undefined;
}

const findNumPy = () =>
  ['/usr/bin/python3', 'python3', 'python']
    .map((command) => ({ command, version: python(command, ['-c', 'import numpy, scipy; print(numpy.__version__)']) }))
    .find(({ version }) => version);

const best = (timings, measure = 'bestMs') => Math.min(...timings.map((timing) => timing[measure]));

function comparisons(ours, theirs) {
  const speeds = Object.keys(theirs).map((name) => theirs[name] / best(ours[name]));
  const mean = speeds.reduce((product, speed) => product * speed) ** (1 / speeds.length);
  const slowest = Math.min(...speeds);
  const first = Math.max(...Object.keys(theirs).map((name) => best(ours[name], 'firstMs') / best(ours[name])));
  const deformed = best(ours.deformed) / theirs.conductivity;
  return [
    ['speed against NumPy, geometric mean of five', 'at least 4 ×', `${rounded(mean)} ×`, verdict(mean >= 4)],
    ['the slowest of the five', 'at least 2.5 ×', `${rounded(slowest)} ×`, verdict(slowest >= 2.5)],
    ['a first run, against the best, at worst', 'at most 4 ×', `${rounded(first)} ×`, verdict(first <= 4)],
    [
      "`deformed`, against NumPy's `conductivity`",
      'at most 4 × the time',
      `${rounded(deformed)} ×`,
      verdict(deformed <= 4),
    ],
  ];
}

function scaling(scratch, millionMs) {
  const withSide = (side) => timeVariant(scratch, 'conductivity', [MESH, `elementRes=(${side}, ${side})`]);
  const side = 791;
  const large = [withSide(side), withSide(side)];
  const ratio = best(large) / millionMs;
  // Two coordinates and one value, for each particle and each node.
  const arrays = 3 * 8 * (16 * side ** 2 + (side + 1) ** 2);
  const used = best(large, 'peak') - withSide(2).peak;
  const memory = `${rounded(used / arrays)} × (${rounded(used / 1e6)} MB)`;
  return [
    ['`conductivity` on ten times the particles', 'at most 12 × the time', `${rounded(ratio)} ×`, verdict(ratio <= 12)],
    ["its peak memory, against the model's arrays", 'at most 2 ×', memory, verdict(used <= 2 * arrays)],
  ];
}

export function measureEngine(scratch) {
  const numPy = findNumPy();
  const ours = Object.fromEntries(Object.keys(SUMS).map((name) => [name, []]));
  const theirs = {};
  for (let round = 1; round <= ROUNDS; round++) {
    console.error(`workloads, round ${round} of ${ROUNDS}`);
    for (const [name, sum] of Object.entries(SUMS)) {
      const timing = time(workloadPath(name));
      if (!(Math.abs(timing.sum / sum - 1) < 1e-12)) throw new Error(`${name} sums to ${timing.sum}, and not ${sum}`);
      ours[name].push(timing);
    }
    const peer = numPy ? JSON.parse(python(numPy.command, [workloadPath('baseline')])) : {};
    for (const [name, { bestMs }] of Object.entries(peer)) theirs[name] = Math.min(bestMs, theirs[name] ?? Infinity);
  }

  printTable(
    ['workload', 'first run, ms', 'best, ms', numPy ? `NumPy ${numPy.version}, ms` : 'NumPy (not installed)', 'speed'],
    Object.entries(ours).map(([name, timings]) => [
      `\`${name}\``,
      rounded(best(timings, 'firstMs')),
      rounded(best(timings)),
      ...(theirs[name] ? [rounded(theirs[name]), `${rounded(theirs[name] / best(timings))} ×`] : ['', '']),
    ]),
  );
  console.error('ten million particles');
  printTable(
    ['measure', 'target', 'result', ''],
    [...(numPy ? comparisons(ours, theirs) : []), ...scaling(scratch, best(ours.conductivity))],
  );
  console.error('variants');
  printTable(
    ['other work on a million particles', 'best, ms'],
    Object.entries(VARIANTS).map(([title, variant]) => [title, rounded(timeVariant(scratch, ...variant).bestMs)]),
  );
}
